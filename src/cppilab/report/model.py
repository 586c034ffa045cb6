"""What a report is made of. All text is plain Unicode: the renderers escape it."""

from typing import Literal, NamedTuple

from cppilab.core.spec import Spec
from cppilab.core.text import UNEXPLAINED
from cppilab.report.brief import Brief

Status = Literal["agrees", "differs", "no_data"]
Verdict = Literal["holds", "mixed", "fails", "no_data", "answer"]
Worth = Literal["digit", "sampling", "noisy", "fitted"]
"""What an agreement shows: to the digit, within sampling error, too noisy to tell, or fitted to the print."""


class Printed(Spec):
    """A number printed in a paper, and how ours compares with it."""

    exhibit: str
    cell: str
    text: str
    """As the paper prints it, such as "-3.23%"."""
    value: float
    status: Status
    note: str = ""
    """Why it differs, or why there is no data."""
    scored: bool = True
    """Whether it counts in the scorecard. Cells of the `described` reading are only shown."""
    worth: Worth | None = None
    """Only for an agreement."""
    quantity: str = ""
    """Shared by the cells of a paper that print one and the same quantity. Empty if it is printed once."""

    @property
    def reason(self) -> str:
        """The note, which for a scored difference is never empty."""
        return self.note or (UNEXPLAINED if self.scored and self.status == "differs" else "")


class JointTest(NamedTuple):
    """Whether a table's differences from the print are, taken together, sampling error."""

    statistic: float
    cells: int
    """The degrees of freedom of the chi-square statistic."""
    p_value: float

    @property
    def passes(self) -> bool:
        """At the 1% level."""
        return self.p_value > 0.01


class Cell(Spec):
    """A table cell: a number, or else text. With neither it is blank, or "no data" if printed."""

    value: float | None = None
    """In plain units: 5% is 0.05."""
    error: float | None = None
    """The standard error of a simulated value."""
    interval: tuple[float, float] | None = None
    """A 95% confidence interval, shown in place of the standard error."""
    format: str = ".2f"
    """A Python format for the value, such as ".2%", ".0f" or ".3e"."""
    text: str = ""
    """Shown instead of the formatted value, such as a date or "< 0.03%"."""
    printed: Printed | None = None


class Row(Spec):
    """A labelled row. Consecutive rows that share a group stand under one heading."""

    label: str
    cells: list[Cell]
    group: str = ""


class Column(Spec):
    """A column heading. Consecutive columns that share a group stand under one heading."""

    label: str
    group: str = ""


class Panel(Spec):
    """One grid of a table. Most tables have one; a wide one is cut into several."""

    columns: list[Column]
    rows: list[Row]
    title: str = ""
    corner: str = ""
    """The heading of the row labels."""


class Exhibit(Spec):
    """What tables and figures share."""

    key: str
    """Unique in its chapter, and safe as a file name and an anchor, such as "table-7-described"."""
    label: str
    """The paper's own number, such as "Table 7", or a short name where it has none."""
    title: str
    caption: str
    """What to see in it."""
    reading: Literal["published", "described"] | None = None
    notes: list[str] = []
    """Sources, partial coverage, and parameters that we had to choose. A paper's chapter says each once."""
    missing: str = ""
    """If there is no data for some or all of it: what is lacking and how to supply it. A report says it once."""


class Table(Exhibit):
    """A table. It has no panels if there is nothing to show."""

    panels: list[Panel] = []

    @property
    def cells(self) -> list[Cell]:
        """The cells of all panels, row by row."""
        return [cell for panel in self.panels for row in panel.rows for cell in row.cells]


class Figure(Exhibit):
    """A figure, whose images are stored beside the chapter under its key."""

    drawn: bool = True
    """False if there is nothing to show."""


class Finding(Spec):
    """A conclusion generated from the results."""

    claim: str
    verdict: Verdict
    """For a paper's claim, whether it holds. "answer" marks a result of a user's study."""
    evidence: str
    section: str = ""
    """Where the paper makes the claim, such as "section 4.2"."""
    ours: bool = False
    """A question of our own, which is listed and tallied apart from the paper's conclusions."""


class Section(Spec):
    """Paragraphs, then the exhibits with the given keys."""

    title: str
    text: list[str] = []
    exhibits: list[str] = []
    appendix: bool = False
    """Our own checks: they follow the paper's exhibits on its page, and all the papers in the PDF."""


class Abstract(Spec):
    """Three sentences on a paper, with which the report opens."""

    reproduces: str
    wrong: str
    survives: str


class Chapter(Spec):
    """One page of the report: a paper, or a user's study."""

    key: str
    kind: Literal["paper", "study"]
    title: str
    """Short, such as "Pluzanski and Prigent (2023)"."""
    subtitle: str
    summary: str
    """One sentence for the entry page: what was reproduced or studied."""
    abstract: Abstract | None = None
    brief: Brief | None = None
    """The screen that a study opens with."""
    departures: list[str] = []
    """Each way in which the conventions behind a paper's printed numbers depart from its text."""
    joint_tests: dict[str, JointTest] = {}
    """Of each simulated table that a paper prints, by its label."""
    findings: list[Finding] = []
    sections: list[Section]
    tables: list[Table] = []
    figures: list[Figure] = []


class Provenance(Spec):
    """What a report was made from."""

    versions: dict[str, str]
    seed: int
    data: list[dict[str, str]]
    """One entry a sample or rate series, with keys `name`, `source`, `period` and `hash`."""
    configuration: str
    """The whole validated configuration, as YAML."""

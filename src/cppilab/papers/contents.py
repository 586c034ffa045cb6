"""How a paper's chapter is put together from its topics.

A topic's module marks functions with `@table` or `@figure`. The paper's `chapter.py` lists them in `Part`s.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from matplotlib.figure import Figure as Canvas

from cppilab.papers.claims import Claim, findings, survival
from cppilab.papers.readings import READINGS, Reading
from cppilab.report.drawing import Drawing
from cppilab.report.model import Abstract, Chapter, Exhibit, Figure, Panel, Section, Table
from cppilab.report.scorecard import scored_cells
from cppilab.studies.results import Results, StudyResults


class Body(NamedTuple):
    """A table's panels or a figure's picture, its notes, and a caption if that depends on the results."""

    content: Sequence[Panel] | Canvas | None
    notes: Iterable[str] = ()
    caption: str = ""


@dataclass(frozen=True)
class Entry:
    """An exhibit's heading, and the function of the results that makes its body.

    `data` names the samples or studies behind it, whose sources become notes. If none of them has data, the
    function is not called, unless the exhibit is `printed`: then its cells must say what they lack.
    """

    heading: Exhibit
    make: Callable[..., Body]
    data: Sequence[str]
    printed: bool

    def read(self, reading: Reading, *data: str) -> "Entry":
        """The exhibit in one reading, which the function takes as `reading`."""
        heading = self.heading.model_copy(update={"key": f"{self.heading.key}-{reading}", "reading": reading})
        return replace(
            self, heading=heading, make=partial(self.make, reading=reading), data=data or self.data
        )

    def both(self) -> list["Entry"]:
        """The exhibit in each reading."""
        return [self.read(reading) for reading in READINGS]

    def filled(self, results: Results) -> tuple[dict[str, Any], Any]:
        """The exhibit's fields, and its panels or picture."""
        lacking = self.data and all(results.missing(name) for name in self.data)
        body = Body(None) if lacking and not self.printed else self.make(results)
        return self.heading.model_dump() | {
            "caption": body.caption or self.heading.caption,
            "notes": list(dict.fromkeys(filter(None, [*body.notes, *results.notes(*self.data)]))),
            "missing": results.missing(*self.data),
        }, body.content


def _marker(
    kind: type[Exhibit],
    label: str,
    title: str,
    caption: str = "",
    *,
    key: str = "",
    data: Sequence[str] = (),
    printed: bool = False,
) -> Callable[[Callable[..., Body]], Entry]:
    heading = kind(key=key or label.lower().replace(" ", "-"), label=label, title=title, caption=caption)
    return lambda make: Entry(heading, make, data, printed)


table, figure = partial(_marker, Table), partial(_marker, Figure)


def simulated(results: Results, study: str) -> StudyResults:
    """A study's results, for an exhibit that names it as its `data`."""
    if (found := results.study(study)) is None:
        raise KeyError(study)
    return found


class Part(NamedTuple):
    """A section: its paragraphs, then its exhibits."""

    title: str
    text: Sequence[str] = ()
    exhibits: Sequence[Entry] = ()
    appendix: bool = False


class Contents:
    """A chapter's parts, in order."""

    def __init__(self, *parts: Part) -> None:
        self.parts = parts

    def chapter(self, results: Results, **front: Any) -> Chapter:
        """The chapter with its tables. `front` has its title, abstract, findings and so on."""
        sections = [
            Section(
                title=title, text=list(text), exhibits=[each.heading.key for each in entries], appendix=last
            )
            for title, text, entries, last in self.parts
        ]
        tables = [
            Table(**fields | {"panels": [each for each in panels or () if each.rows]})
            for fields, panels in self._filled(Table, results)
        ]
        return Chapter(key=results.inputs.key, kind="paper", sections=sections, tables=tables, **front)

    def figures(self, results: Results) -> Iterator[Drawing]:
        """Its figures, drawn one at a time."""
        return (Drawing(Figure(**fields), canvas) for fields, canvas in self._filled(Figure, results))

    def _filled(self, kind: type[Exhibit], results: Results) -> Iterator[tuple[dict[str, Any], Any]]:
        entries = (each for part in self.parts for each in part.exhibits)
        return (each.filled(results) for each in entries if isinstance(each.heading, kind))


def summed_up(
    chapter: Chapter, results: Results, claims: Sequence[Claim], reproduces: str, wrong: str
) -> Chapter:
    """The chapter with the verdicts on its claims, and its three sentences.

    In `reproduces`, "{agree}" and "{printed}" stand for the counts of its scored cells.
    """
    found, statuses = findings(claims, results), [printed.status for _, _, printed in scored_cells(chapter)]
    reproduces = reproduces.format(agree=statuses.count("agrees"), printed=len(statuses))
    abstract = Abstract(reproduces=reproduces, wrong=wrong, survives=survival(claims, found))
    return chapter.model_copy(update={"abstract": abstract, "findings": found})

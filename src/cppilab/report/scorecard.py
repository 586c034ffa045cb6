"""The verdict on every number that the papers print."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from cppilab.core.files import write_text
from cppilab.core.text import UNEXPLAINED, counted, listed
from cppilab.report.model import Cell, Chapter, Printed, Status, Table, Worth
from cppilab.report.sheets import csv_text

GRADES = {
    "digit": "to the digit",
    "sampling": "within sampling error",
    "noisy": "too noisy to tell",
    "fitted": "fitted to the print",
    "explained": "differs, for a known reason",
    "unexplained": "differs, unexplained",
    "no_data": "no data",
}
"""What a comparison with the print shows, from the best to the worst."""


class ScorecardRow(NamedTuple):
    """A printed number and ours, in plain units. The fields are the scorecard's columns."""

    paper: str
    exhibit: str
    cell: str
    printed: float
    reproduced: float | None
    standard_error: float | None
    status: Status
    note: str
    worth: Worth | None
    quantity: str
    """The same in all rows of a paper that print one and the same quantity."""

    @property
    def grade(self) -> str:
        """One of `GRADES`."""
        if self.status == "differs":
            return "unexplained" if UNEXPLAINED in self.note.lower() else "explained"
        return "no_data" if self.status == "no_data" else self.worth or "sampling"


class Totals(NamedTuple):
    """How many printed numbers have each status."""

    agrees: int
    differs: int
    no_data: int


def scored_cells(chapter: Chapter) -> Iterator[tuple[Table, Cell, Printed]]:
    """Each printed number that counts, once, where it is first shown."""
    seen = set()
    for table in chapter.tables:
        for cell in table.cells:
            if (printed := cell.printed) and printed.scored and (printed.exhibit, printed.cell) not in seen:
                seen.add((printed.exhibit, printed.cell))
                yield table, cell, printed


def scorecard_rows(chapters: list[Chapter]) -> list[ScorecardRow]:
    """One row for each printed number, in the order of the report."""
    return [
        ScorecardRow(
            paper=chapter.key,
            exhibit=printed.exhibit,
            cell=printed.cell,
            printed=printed.value,
            reproduced=cell.value,
            standard_error=cell.error,
            status=printed.status,
            note=printed.reason,
            worth=printed.worth,
            quantity=printed.quantity or f"{printed.exhibit}/{printed.cell}",
        )
        for chapter in chapters
        for _, cell, printed in scored_cells(chapter)
    ]


def write_scorecard(chapters: list[Chapter], path: Path) -> None:
    """Write the scorecard as CSV. Without papers it has a header only."""
    write_text(path, csv_text(ScorecardRow._fields, scorecard_rows(chapters)))


def totals(chapters: list[Chapter]) -> dict[str, Totals]:
    """The totals of each paper, by its key. A paper that prints no numbers has zeros."""
    result = {}
    for chapter in chapters:
        if chapter.kind == "paper":
            counts = Counter(printed.status for _, _, printed in scored_cells(chapter))
            result[chapter.key] = Totals(counts["agrees"], counts["differs"], counts["no_data"])
    return result


def distinct(rows: Iterable[ScorecardRow]) -> list[ScorecardRow]:
    """One row for each quantity: the one that shows least, where a paper prints it more than once."""
    order = list(GRADES)
    worst: dict[tuple[str, str], ScorecardRow] = {}
    for row in rows:
        known = worst.setdefault((row.paper, row.quantity), row)
        if order.index(row.grade) > order.index(known.grade):
            worst[row.paper, row.quantity] = row
    return list(worst.values())


def headline(chapters: list[Chapter]) -> list[str]:
    """Sentences on what the scorecard shows, and no more. There are none if no number is printed."""
    if not (rows := scorecard_rows(chapters)):
        return []
    grades = Counter(row.grade for row in distinct(rows))
    same = f", which are {grades.total():,} distinct quantities" if grades.total() < len(rows) else ""
    parts = [
        f"{counted(grades[grade], one, many)} {GRADES[grade]}"
        for grade, one, many in [
            ("digit", "agrees", "agree"),
            ("sampling", "agrees", "agree"),
            ("noisy", "is", "are"),
            ("fitted", "is", "are"),
        ]
        if grades[grade]
    ]
    if differing := grades["explained"] + grades["unexplained"]:
        why = f"({grades['unexplained']:,} unexplained)" if grades["unexplained"] else "for a known reason"
        parts.append(f"{counted(differing, 'differs', 'differ')} {why}")
    if grades["no_data"]:
        parts.append(f"{counted(grades['no_data'], 'has', 'have')} no data")
    return [
        f"We check {counted(len(rows), 'printed number')}{same}: {listed(parts)}.",
        *_jointly(chapters),
        "Agreement needs conventions that we inferred from the printed numbers; the authors have not confirmed them.",
    ]


def _jointly(chapters: list[Chapter]) -> list[str]:
    tests = {
        label + f" of {chapter.title}" * (len(chapters) > 1): test
        for chapter in chapters
        for label, test in chapter.joint_tests.items()
    }
    if not tests:
        return []
    failing = [name for name, test in tests.items() if not test.passes]
    whole = "Tested whole, with the correlations of"
    if len(tests) == 1:
        return [f"{whole} its cells, {next(iter(tests))} {'fails' if failing else 'passes'}."]
    which = f": {listed(failing)} {'does' if len(failing) == 1 else 'do'} not" if failing else ""
    passing = len(tests) - len(failing)
    return [
        f"{whole} their cells, {passing} of {len(tests)} simulated tables "
        f"{'passes' if passing == 1 else 'pass'}{which}."
    ]

"""The verdict on every number that the papers print."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from cppilab.core.files import write_text
from cppilab.report.model import Cell, Chapter, Printed, Status, Table, Worth
from cppilab.report.sheets import csv_text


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

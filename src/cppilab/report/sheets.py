"""CSV text that a spreadsheet opens without running any of it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from cppilab.report.model import Cell, Table

Field = str | float | None

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?%?")
_TABLE_COLUMNS = (
    *("panel", "row_group", "row", "column_group", "column"),
    *("ours", "text", "standard_error", "interval_low", "interval_high"),
    *("printed", "status", "scored", "note"),
)


def csv_text(header: Sequence[str], rows: Iterable[Iterable[Field]]) -> str:
    """CSV in which text that would start a formula follows an apostrophe. Numbers stay numbers."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([inert(field) for field in row] for row in rows)
    return stream.getvalue()


def table_csv(table: Table) -> str:
    """One line for each cell that is not blank, in plain units."""
    rows = [
        [panel.title, row.group, row.label, column.group, column.label, *_fields(cell)]
        for panel in table.panels
        for row in panel.rows
        for column, cell in zip(panel.columns, row.cells, strict=True)
        if cell.value is not None or cell.text or cell.printed or cell.interval
    ]
    # Without the byte order mark, Excel garbles the Greek letters of the headings.
    return "\ufeff" + csv_text(_TABLE_COLUMNS, rows)


def _fields(cell: Cell) -> list[Field]:
    ours: list[Field] = [cell.value, cell.text, cell.error, *(cell.interval or (None, None))]
    if not (printed := cell.printed):
        return [*ours, None, None, None, None]
    return [*ours, printed.value, printed.status, "yes" if printed.scored else "no", printed.reason]


def inert(field: Field) -> Field:
    """A field that no spreadsheet runs."""
    if not isinstance(field, str):
        return field
    formula = _FORMULA.match(field) and not _NUMBER.fullmatch(field)
    # A bare carriage return is not quoted by the writer, yet would start a new row.
    return ("'" if formula else "") + re.sub(r"\r\n?", "\n", field)

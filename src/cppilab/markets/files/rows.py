"""Which rows of a table are data, and what their cells hold."""

import re
from collections import Counter
from dataclasses import dataclass

from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.markets.advice import option
from cppilab.markets.files.date_forms import is_date
from cppilab.markets.files.dates import Dates, parse_dates
from cppilab.markets.files.layout import Column, Layout
from cppilab.markets.files.numbers import Numbers, is_number, parse_numbers
from cppilab.markets.files.table import Cell, cell, is_formula_error, shown
from cppilab.markets.spec import ReadOptions


@dataclass(frozen=True)
class Rows:
    """The dated rows of a table, with an account of those that were left out."""

    layout: Layout
    dated: Column
    positions: list[int]
    notes: list[str]
    warnings: list[str]

    def cells(self, column: Column) -> list[Cell]:
        rows = self.layout.table.rows
        return [cell(rows[at], column.position) for at in self.positions]

    def place(self, at: int) -> str:
        return self.layout.table.place(self.positions[at])

    def dates(self, options: ReadOptions) -> Dates:
        return parse_dates(self.cells(self.dated), self.place, options)

    def numbers(self, column: Column, options: ReadOptions) -> Numbers:
        neighbours = (value for each in self.layout.columns if not each.holds_dates for value in each.sample)
        comma_separated = self.layout.table.separator == ","
        return parse_numbers(self.cells(column), self.place, options.decimal, neighbours, comma_separated)


def data_rows(layout: Layout, dated: Column, column: Column) -> Rows:
    """Part the data from comments and footers. A value whose date cannot be read is never dropped in silence."""
    table = layout.table
    numeric = 2 * sum(map(is_number, dated.sample)) > len(dated.sample)
    rows: list[int] = []
    undated: list[int] = []
    for at in layout.body:
        (rows if is_date(cell(table.rows[at], dated.position), numeric) else undated).append(at)
    if not rows:
        raise InputError(
            f"column {dated.label} holds no dates. Choose one with {option('date_column', 'NAME')}."
        )
    lost = _lost_values(layout, dated, column, undated, rows[-1])
    notes, warnings = [], []
    if len(layout.titles) > 1:
        notes.append(f"Skipped {counted(len(layout.titles), 'row')} of titles and headings.")
    if remarks := sorted(set(undated) - set(lost)):
        example = shown(" ".join(map(shown, table.rows[remarks[0]])))
        notes.append(
            f"Skipped {counted(len(remarks), 'row')} with no date, from {table.place(remarks[0])}: {example!r}."
        )
    if lost:
        found = f"{counted(len(lost), 'row')} with a formula's error for a date, from {table.place(lost[0])}"
        if len(lost) > max(2, len(rows) / 10):
            raise InputError(f"there are {found}. Mend the formula, and save the dates as values.")
        warnings.append(f"Skipped {found}.")
    if len(rows) > 2 and _is_cut_short(layout, rows):
        warnings.append(f"The file ends in the middle of {table.place(rows.pop())}, which was skipped.")
    _require_alignment(layout, rows, column)
    return Rows(layout, dated, rows, notes, warnings)


def _lost_values(layout: Layout, dated: Column, column: Column, undated: list[int], last: int) -> list[int]:
    """The rows with a value whose date is a formula's error. Any other bad date beside a value is refused."""
    table, lost, is_next_table = layout.table, [], False
    for at in undated:
        day, value = shown(cell(table.rows[at], dated.position)), cell(table.rows[at], column.position)
        # Below the data, new headings begin a table of another kind, such as one of years.
        is_next_table |= at > last and not day[:1].isdigit() and value != "" and not is_number(value)
        is_footer = at > last and (is_next_table or not day[:1].isdigit())
        if is_number(value) and is_formula_error(day):
            lost.append(at)
        elif is_number(value) and not is_footer and not day.startswith("#"):
            cause = f"{day!r} is not a date" if day else "the date is missing"
            raise InputError(f"{table.place(at)}: {cause}. Correct the row or remove it.")
        if len(table.rows[at]) == 1 and is_date(re.split(r"[,;\t|]", day)[0]) and re.search(r"[,;\t|]", day):
            raise InputError(f"{table.place(at)}: {day!r} has another separator than the other rows.")
    return lost


def _is_cut_short(layout: Layout, rows: list[int]) -> bool:
    lines = layout.table.rows
    is_last = layout.table.ends_abruptly and rows[-1] == len(lines) - 1
    return is_last and len(lines[rows[-1]]) < min(len(lines[at]) for at in rows[-20:-1])


def _require_alignment(layout: Layout, rows: list[int], column: Column) -> None:
    """Refuse a row whose cells have shifted, as when an unquoted 1,234.5 falls into two cells."""
    table = layout.table
    if table.separator is None:
        return
    usual = Counter(len(table.rows[at]) for at in rows).most_common(1)[0][0]
    width = layout.header_width or usual
    for at in rows:
        row = table.rows[at]
        extra: list[Cell] = [value for each in range(width, len(row)) if (value := cell(row, each)) != ""]
        shifted = len(row) > max(width, usual) and row[-1] != ""
        if any(map(is_number, extra)) or (shifted and column.position < width - 1):
            raise InputError(
                f"{table.place(at)} has {len(row)} cells where {width} are expected. If a number holds the "
                "separator, as 1,234.5 does, put it in quotation marks or save the file with semicolons."
            )
        if table.separator.strip(" ") == "" and 1 < len(row) < usual:
            raise InputError(
                f"{table.place(at)} has {len(row)} cells where {usual} are expected, and spaces do not show "
                "which is missing. Save the file with commas, semicolons or tabs."
            )

"""One dated column of a file, with an account of how it was read. Prices and rates both come through here."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.markets.calendar import spacing
from cppilab.markets.files.columns import Chooser, date_column, named, value_column
from cppilab.markets.files.dates import is_date, parse_dates
from cppilab.markets.files.formats import read_tables
from cppilab.markets.files.layout import Column, Layout, find_layout
from cppilab.markets.files.numbers import is_number, parse_numbers
from cppilab.markets.files.table import Cell, cell, shown
from cppilab.markets.files.vocabulary import SYMBOL
from cppilab.markets.spec import ReadOptions, option


@dataclass(frozen=True)
class Reading:
    """A column's numbers in the file's own order, not yet checked."""

    series: pd.Series
    layout: Layout
    column: Column
    per_cent: bool
    notes: list[str]
    warnings: list[str]

    def summary(self, checked: pd.Series) -> list[str]:
        """The notes, completed by what sorting and checking did."""
        notes = list(self.notes)
        dates = self.series.index
        if not dates.is_monotonic_increasing:
            order = "newest first" if dates.is_monotonic_decreasing else "out of order"
            notes.append(f"The rows were {order} and have been sorted.")
        if repeats := len(dates) - len(checked):
            notes.append(f"Skipped {counted(repeats, 'row')} repeating a date with the same value.")
        first, last = checked.index[0], checked.index[-1]
        found = f"{len(checked):,} {spacing(checked.index)} values from {first:%Y-%m-%d} to {last:%Y-%m-%d}."
        return [*notes, found]


def read_series(path: Path, options: ReadOptions, likeliest: Chooser) -> Reading:
    """Read the column that the options name, or else the likeliest. Every refusal names the file."""
    try:
        return _read(_only_layout(path, options), options, likeliest)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _only_layout(path: Path, options: ReadOptions) -> Layout:
    tables = read_tables(path, options)
    layouts = {
        name: found for name, table in tables.items() if (found := find_layout(table, options.date_column))
    }
    if not layouts:
        raise InputError(
            "found no rows with a date and a number. The file needs a column of dates, such as 2024-01-31, "
            f"and a column of values. If it has them, name the dates with {option('date_column', 'NAME')}."
        )
    if options.column is not None:
        layouts = {
            name: each for name, each in layouts.items() if named(each.columns, options.column)
        } or layouts
    layouts = {name: each for name, each in layouts.items() if len(each.body) > 1} or layouts
    if len(layouts) > 1:
        names = ", ".join(map(repr, layouts))
        raise InputError(
            f"several sheets hold dated rows: {names}. Choose one with {option('sheet', 'NAME')}."
        )
    return next(iter(layouts.values()))


def _read(layout: Layout, options: ReadOptions, likeliest: Chooser) -> Reading:
    table = layout.table
    layout, symbol = _one_symbol(layout, options.column)
    column = value_column(layout, None if symbol else options.column, likeliest)
    dated = date_column(layout, options.date_column, column)
    rows, undated = _dated_rows(layout, dated, column)
    warnings = []
    if len(rows) > 2 and _is_cut_short(layout, rows):
        warnings.append(f"The file ends in the middle of {table.place(rows.pop())}, which was skipped.")
    _require_alignment(layout, rows, column)

    cells = [cell(table.rows[at], column.position) for at in rows]
    neighbours = (value for each in layout.columns if not each.holds_dates for value in each.sample)
    numbers = parse_numbers(
        cells, lambda at: table.place(rows[at]), options.decimal, neighbours, table.separator == ","
    )
    present = ~np.isnan(numbers.values)
    if not present.any():
        raise InputError(
            f"column {column.label} holds no numbers. Choose one with {option('column', 'NAME')}."
        )
    dates = parse_dates(
        [cell(table.rows[at], dated.position) for at in rows], lambda at: table.place(rows[at]), options
    )

    mark = {".": ", with a decimal point", ",": ", with a decimal comma", None: ""}[numbers.decimal]
    notes = [
        f"Read {table.description}.",
        f"Values: column {column.label}{f' for {symbol!r}' if symbol else ''}{mark}.",
        f"Dates: column {dated.label}, {dates.description}.",
    ]
    if len(layout.titles) > 1:
        notes.append(f"Skipped {counted(len(layout.titles), 'row')} of titles and headings.")
    if undated:
        example = shown(" ".join(map(shown, table.rows[undated[0]])))
        notes.append(
            f"Skipped {counted(len(undated), 'row')} with no date, from {table.place(undated[0])}: {example!r}."
        )
    if not present.all():
        marks = Counter(shown(cells[at]) for at in np.flatnonzero(~present))
        examples = ", ".join(repr(text) if text else "empty" for text, _ in marks.most_common(3))
        notes.append(f"Skipped {counted(marks.total(), 'row')} with no value ({examples}).")
    series = pd.Series(numbers.values[present], index=dates.stamps[present])
    return Reading(series, layout, column, numbers.per_cent, notes, warnings)


def _one_symbol(layout: Layout, wanted: str | int | None) -> tuple[Layout, str | None]:
    """In a file that stacks several tickers, keep the rows of the one that `column` names."""
    rows = layout.table.rows
    for column in layout.columns:
        if column.headings and column.words <= SYMBOL and column.words - {"name", "code"}:
            full = [at for at in layout.body if any(map(is_date, rows[at]))]
            symbols = {at: shown(cell(rows[at], column.position)) for at in full}
            found = sorted(set(symbols.values()) - {""})
            for symbol in found:
                if symbol.casefold() == str(wanted).casefold():
                    return replace(layout, body=[at for at in full if symbols[at] == symbol]), symbol
            if len(found) > 1:
                raise InputError(
                    f"column {column.label} stacks several series: {', '.join(map(repr, found[:20]))}. "
                    f"Choose one with {option('column', 'NAME')}."
                )
    return layout, None


def _dated_rows(layout: Layout, dated: Column, column: Column) -> tuple[list[int], list[int]]:
    """Part the data from comments and footers. A value whose date cannot be read is never dropped."""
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
    for at in undated:
        day = shown(cell(table.rows[at], dated.position))
        is_remark = day.startswith("#") and not re.match(r"#(#|[A-Z/0]+[!?]?$)", day)
        is_footer = at > rows[-1] and not day[:1].isdigit()
        if is_number(cell(table.rows[at], column.position)) and not is_footer and not is_remark:
            cause = f"{day!r} is not a date" if day else "the date is missing"
            raise InputError(f"{table.place(at)}: {cause}. Correct the row or remove it.")
        if len(table.rows[at]) == 1 and is_date(re.split(r"[,;\t|]", day)[0]) and re.search(r"[,;\t|]", day):
            raise InputError(f"{table.place(at)}: {day!r} has another separator than the other rows.")
    return rows, undated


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

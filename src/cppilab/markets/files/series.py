"""One dated column of a file, with an account of how it was read. Prices and rates both come through here."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import compress
from pathlib import Path

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.markets.advice import option
from cppilab.markets.calendar import spacing
from cppilab.markets.files.columns import Chooser, date_column, named, value_column
from cppilab.markets.files.dates import Dates
from cppilab.markets.files.formats import read_tables
from cppilab.markets.files.layout import Column, Layout, find_layout
from cppilab.markets.files.numbers import Numbers
from cppilab.markets.files.rows import Rows, data_rows
from cppilab.markets.files.stacks import one_series, refuse_stack
from cppilab.markets.files.table import shown
from cppilab.markets.spec import ReadOptions


@dataclass(frozen=True)
class Reading:
    """A column's numbers in the file's own order, not yet checked."""

    series: pd.Series
    empty: pd.DatetimeIndex
    """The dates with no value."""
    rows: Rows
    column: Column
    is_sum: bool
    per_cent: bool
    notes: list[str]
    warnings: list[str]

    @property
    def layout(self) -> Layout:
        return self.rows.layout

    def summary(self, checked: pd.Series) -> list[str]:
        """The notes, completed by what sorting and checking did."""
        notes = list(self.notes)
        dates = self.series.index
        if not dates.is_monotonic_increasing:
            order = "newest first" if dates.is_monotonic_decreasing else "out of order"
            notes.append(f"The rows were {order} and have been sorted.")
        if repeats := int(dates.duplicated().sum()):
            notes.append(f"Skipped {counted(repeats, 'row')} repeating a date with the same value.")
        first, last = checked.index[0], checked.index[-1]
        found = f"{len(checked):,} {spacing(checked.index)} values from {first:%Y-%m-%d} to {last:%Y-%m-%d}."
        return [*notes, found]


def read_series(path: Path, options: ReadOptions, likeliest: Chooser) -> Reading:
    """Read the column that the options name, or else the likeliest. Every refusal names the file."""
    with naming(path):
        return _read(only_layout(path, options), options, likeliest)


@contextmanager
def naming(path: str | Path) -> Iterator[None]:
    """Put a file's name before any refusal in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def only_layout(path: Path, options: ReadOptions) -> Layout:
    """The one table in a file that has dated rows."""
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


def account(rows: Rows, values: str, numbers: Numbers, dates: Dates) -> list[str]:
    """The notes on a file's format, its columns and the rows that were skipped."""
    mark = {".": ", with a decimal point", ",": ", with a decimal comma", None: ""}[numbers.decimal]
    return [
        f"Read {rows.layout.table.description}.",
        f"Values: {values}{mark}.",
        f"Dates: column {rows.dated.label}, {dates.description}.",
        *rows.notes,
    ]


def _read(layout: Layout, options: ReadOptions, likeliest: Chooser) -> Reading:
    layout, options = one_series(layout, options)
    column, *added = [value_column(layout, each, likeliest) for each in _summands(layout, options)]
    rows = data_rows(layout, date_column(layout, options.date_column, column), column)
    numbers = rows.numbers(column, options)
    values = numbers.values + sum(rows.numbers(each, options).values for each in added)
    present = ~np.isnan(values)
    if not present.any():
        raise InputError(
            f"column {column.label} holds no numbers. Choose one with {option('column', 'NAME')}."
        )
    dates = rows.dates(options)
    if dates.stamps.has_duplicates:
        refuse_stack(rows, column, [rows.dated])
    labels = " plus ".join(each.label for each in (column, *added))
    symbol = "" if options.series is None else f" for {str(options.series)!r}"
    notes = account(rows, f"column {labels}{symbol}", numbers, dates)
    if not present.all():
        marks = Counter(shown(value) for value in compress(rows.cells(column), ~present))
        examples = ", ".join(repr(text) if text else "empty" for text, _ in marks.most_common(3))
        notes.append(f"Skipped {counted(marks.total(), 'row')} with no value ({examples}).")
    series = pd.Series(values[present], index=dates.stamps[present])
    warnings = rows.warnings + dates.warnings
    return Reading(
        series, dates.stamps[~present], rows, column, bool(added), numbers.per_cent, notes, warnings
    )


def _summands(layout: Layout, options: ReadOptions) -> list[str | int | None]:
    """Returns may be the sum of columns, as in "Mkt-RF + RF"."""
    wanted = options.column
    if (
        options.returns
        and isinstance(wanted, str)
        and not any(wanted in each.headings for each in layout.columns)
    ):
        return [each.strip() for each in wanted.split("+")]
    return [wanted]

"""Files that hold several series, one below the other or side by side."""

from collections import Counter
from dataclasses import replace
from itertools import islice

from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.files.columns import named
from cppilab.markets.files.layout import Column, Layout
from cppilab.markets.files.numbers import is_number, is_placeholder
from cppilab.markets.files.rows import Rows
from cppilab.markets.files.table import cell, shown
from cppilab.markets.files.vocabulary import LOOSE_SYMBOL, SYMBOL
from cppilab.markets.spec import ReadOptions


def one_series(layout: Layout, options: ReadOptions) -> tuple[Layout, ReadOptions]:
    """Keep only the series that `series` names. `column` may name a ticker too, and then becomes `series`."""
    symbols = [each for each in layout.columns if _holds_symbols(each)]
    if options.series is not None:
        return chosen(layout, options.series), options
    for column in symbols:
        found = _rows_by_name(layout, column)
        if options.column is not None and _key(str(options.column)) in map(_key, found):
            options = options.model_copy(update={"series": options.column, "column": None})
            return one_series(layout, options)
    for column in symbols:
        if column.words - LOOSE_SYMBOL and len(found := _rows_by_name(layout, column)) > 1:
            raise stacked(column, list(found))
    return layout, options


def chosen(layout: Layout, wanted: str | int) -> Layout:
    """The rows that have a name in one of their cells, or else the columns that have it in their heading."""
    others = [each for each in layout.columns if not each.holds_dates]
    choices: list[str] = []
    for column in sorted(filter(_could_name, others), key=lambda each: not _holds_symbols(each)):
        found = _rows_by_name(layout, column)
        if body := sorted(
            at for name, rows in found.items() if _key(name) == _key(str(wanted)) for at in rows
        ):
            return layout.keeping(body, without=column)
        choices = choices or (list(found) if len(found) < len(layout.body) else [])
    if beside := named([each for each in others if each.holds_numbers], wanted, by_position=False):
        return replace(
            layout, columns=[each for each in layout.columns if each.holds_dates or each in beside]
        )
    known = (
        f"Choose from {_listed(choices)}" if choices else f"Choose a column with {option('column', 'NAME')}"
    )
    raise InputError(f"there is no series {wanted!r}. {known}.")


def refuse_stack(rows: Rows, values: Column, keys: list[Column]) -> None:
    """Where the cells of `keys` repeat, look for a column that tells several series apart, and name it."""
    repeated = list(zip(*map(rows.cells, keys), strict=True))
    most = max(Counter(repeated).values())
    if len(set(zip(repeated, rows.cells(values), strict=True))) == len(set(repeated)):
        return
    for column in sorted(rows.layout.columns, key=lambda each: not _holds_symbols(each)):
        if column.holds_dates or column == values or not _could_name(column):
            continue
        names = list(map(shown, rows.cells(column)))
        is_few = len(set(names)) <= min(4 * most, len(names) / 2)
        if is_few and len(set(zip(repeated, names, strict=True))) >= 0.99 * len(names):
            raise stacked(column, names)


def stacked(column: Column, names: list[str]) -> InputError:
    return InputError(
        f"column {column.label} stacks several series: {_listed(names)}. "
        f"Choose one with {option('series', 'NAME')}."
    )


def _holds_symbols(column: Column) -> bool:
    return bool(column.headings) and column.words <= SYMBOL | LOOSE_SYMBOL and not column.holds_dates


def _could_name(column: Column) -> bool:
    """Text or whole numbers, but no times of day."""
    texts = list(map(shown, column.sample))
    is_clock = any(text[:1].isdigit() and ":" in text for text in texts)
    return not is_clock and all(text.isdecimal() or not is_number(text) for text in texts)


def _rows_by_name(layout: Layout, column: Column) -> dict[str, list[int]]:
    """Repeated headings and footers have no digit where the dates are, and name nothing."""
    dated = next(each for each in layout.columns if each.holds_dates)
    found: dict[str | float, list[int]] = {}
    for at in layout.body:
        row = layout.table.rows[at]
        if not is_placeholder(str(cell(row, dated.position))):
            found.setdefault(cell(row, column.position), []).append(at)
    names: dict[str, list[int]] = {}
    for value, rows in found.items():
        names.setdefault(shown(value), []).extend(rows)
    names.pop("", None)
    return names


def _key(name: str) -> str:
    """YAML and spreadsheets drop the leading zeros of an identifier."""
    name = name.strip().casefold()
    return name.lstrip("0") if name.isdecimal() else name


def _listed(names: list[str]) -> str:
    distinct = sorted(set(names))
    more = f" and {len(distinct) - 20:,} more" if len(distinct) > 20 else ""
    return ", ".join(map(repr, islice(distinct, 20))) + more

"""The quotes in a file of yield curves: a column for each maturity, or a row for each date and maturity."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.checks import local_dates
from cppilab.markets.files.columns import date_column, likeliest_rates, named, value_column
from cppilab.markets.files.layout import Column, Layout
from cppilab.markets.files.rows import Rows, data_rows
from cppilab.markets.files.series import account
from cppilab.markets.files.stacks import chosen, refuse_stack
from cppilab.markets.files.table import cell, shown
from cppilab.markets.files.terms import PER_YEAR, TREASURY, Term, term
from cppilab.markets.files.vocabulary import MATURITY
from cppilab.markets.spec import Quote, ReadOptions

_ENOUGH_MATURITIES = 5
"""With fewer zero rates than this, Svensson's parameters say more."""


@dataclass(frozen=True)
class Quotes:
    """Numbers as the file has them, by date and by the key of each term."""

    frame: pd.DataFrame
    terms: list[Term]
    rows: Rows
    column: Column
    """One column of the values, whose heading may state their unit."""
    per_cent: bool
    notes: list[str]
    warnings: list[str]


def read_quotes(layout: Layout, options: ReadOptions) -> Quotes:
    """Of several kinds of quote in one file, those that `quote` names, or else the nearest to zero rates."""
    if options.series is not None:
        layout = chosen(layout, options.series)
    others = [each for each in layout.columns if not each.holds_dates]
    headed = {each: found for each in others if (found := _headed_term(layout, each))}
    if len(headed) < 2 and (labels := _label_column(layout, others)):
        return _long(layout, labels, options)
    if options.column is not None:
        headed = {each: headed[each] for each in named(list(headed), options.column)}
    if not headed:
        which = "" if options.column is None else f" {options.column!r} that"
        raise InputError(
            f"no column{which} is headed by a maturity, such as 3M, 5Y or 10, or by one of Svensson's "
            "parameters, beta0 to tau2, and none is headed Maturity and lists them."
        )
    wanted = _preferred(list(headed.values()), options.quote)
    return _wide(layout, {column: each for column, each in headed.items() if each in wanted}, options)


def _wide(layout: Layout, headed: dict[Column, Term], options: ReadOptions) -> Quotes:
    columns, keys = list(headed), [each.key for each in headed.values()]
    for column, key in zip(columns, keys, strict=True):
        if (first := columns[keys.index(key)]) is not column:
            raise InputError(
                f"columns {first.label} and {column.label} are for the same maturity. Choose the curve by a "
                f"word of its headings, with {option('series', 'NAME')}."
            )
    dated = {date_column(layout, options.date_column, each) for each in columns}
    fullest = max(columns, key=lambda each: len(each.sample))
    if len(dated) > 1:
        raise InputError("the maturities have columns of dates of their own. Put them beside one column.")
    rows = data_rows(layout, dated.pop(), fullest)
    refuse_stack(rows, fullest, [rows.dated])
    if options.date_order is None and _is_one_treasury_month(rows, columns):
        options = options.model_copy(update={"date_order": "mdy"})
    numbers, dates = [rows.numbers(each, options) for each in columns], rows.dates(options)
    frame = pd.DataFrame(np.column_stack([each.values for each in numbers]), dates.stamps, keys)
    frame.index = local_dates(frame.index, "dates")
    span = f"columns {columns[0].label} to {columns[-1].label}" if columns[1:] else f"column {fullest.label}"
    notes = account(rows, span, numbers[columns.index(fullest)], dates)
    per_cent = any(each.per_cent for each in numbers)
    return Quotes(
        frame, list(headed.values()), rows, fullest, per_cent, notes, rows.warnings + dates.warnings
    )


def _is_one_treasury_month(rows: Rows, columns: list[Column]) -> bool:
    """Until the 13th, no date in the Treasury's file of the month shows that the month comes first."""
    if not all(TREASURY.fullmatch(" ".join(each.headings)) for each in columns):
        return False
    days = pd.to_datetime(list(map(shown, rows.cells(rows.dated))), format="%m/%d/%Y", errors="coerce")
    return len(days) > 1 and bool(((days.day_of_week < 5) & (days.month == days.month[0])).all())


def _long(layout: Layout, labels: Column, options: ReadOptions) -> Quotes:
    per_year = next((PER_YEAR[word] for word in sorted(labels.words) if word in PER_YEAR), 1.0)
    rest = replace(layout, columns=[each for each in layout.columns if each != labels])
    column = value_column(rest, options.column, likeliest_rates)
    rows = data_rows(layout, date_column(layout, options.date_column, column), column)
    found = [term(each if isinstance(each, str) else shown(each), per_year) for each in rows.cells(labels)]
    wanted = _preferred([each for each in dict.fromkeys(found) if each], options.quote)
    kept = {at: each for at, each in zip(rows.positions, found, strict=True) if each and each in wanted}
    if not kept:
        raise InputError(f"column {labels.label} holds no maturity beside a date.")
    skipped = [shown(cell(layout.table.rows[at], labels.position)) for at in rows.positions if at not in kept]
    rows = replace(rows, positions=list(kept))
    refuse_stack(rows, column, [rows.dated, labels])
    numbers, dates = rows.numbers(column, options), rows.dates(options)
    index = pd.MultiIndex.from_arrays(
        [local_dates(dates.stamps, "dates"), [each.key for each in kept.values()]]
    )
    groups = pd.Series(numbers.values, index).groupby(level=[0, 1])
    if (conflicts := groups.nunique() > 1).any():
        day, key = conflicts[conflicts].index[0]
        raise InputError(f"{day:%Y-%m-%d} has two different values for the maturity {key}. Keep one.")
    notes = account(rows, f"column {column.label}, by {labels.label}", numbers, dates)
    if skipped:
        notes.append(f"Rows of other series left out: {len(skipped):,}, such as {skipped[0]!r}.")
    frame = groups.first().unstack()
    return Quotes(frame, list(wanted), rows, column, numbers.per_cent, notes, rows.warnings + dates.warnings)


def _headed_term(layout: Layout, column: Column) -> Term | None:
    """A provider's code may stand some rows above the heading."""
    captions = [each if isinstance(each, str) else shown(each) for each in layout.captions(column)]
    if not column.headings or not (column.holds_numbers or not column.sample):
        return None
    own = term(" ".join(captions[-len(column.headings) :])) or term(captions[-1])
    if own and own.is_published:
        return own
    above = (found for each in captions[:-1] if " " not in each and (found := term(each)))
    return next((each for each in above if each.is_published), own)


def _label_column(layout: Layout, columns: list[Column]) -> Column | None:
    """The column that says what each row's value is, in a long file."""
    rows = [layout.table.rows[at] for at in layout.body[:: 1 + len(layout.body) // 499]]
    for column in sorted(columns, key=lambda each: each.words.isdisjoint(MATURITY)):
        if column.holds_numbers and column.words.isdisjoint(MATURITY):
            continue
        texts = {shown(cell(row, column.position)) for row in rows}
        if sum(term(text) is not None for text in texts) > len(texts) / 4:
            return column
    return None


def _preferred(terms: list[Term], wanted: Quote | None) -> set[Term]:
    kinds = {each.quote: {other for other in terms if other.quote == each.quote} for each in terms}
    if wanted in kinds:
        return kinds[wanted] | (kinds.get(None, set()) if wanted != "svensson" else set())
    zeros = kinds.get("zero", set()) | kinds.get(None, set())
    if len(kinds.get("svensson", ())) >= 4 and len(zeros) < _ENOUGH_MATURITIES:
        return kinds["svensson"]
    # Beside "1 Mo" and "2 Yr", a heading such as "6 Wk" is a par yield too.
    if "par" in kinds and "zero" not in kinds:
        return kinds["par"] | zeros
    return zeros or set(terms)

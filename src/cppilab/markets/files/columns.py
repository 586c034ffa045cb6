"""Which column holds the values, and which their dates."""

import re
from collections.abc import Callable

from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.checks import returns_advice
from cppilab.markets.files import vocabulary
from cppilab.markets.files.layout import Column, Layout
from cppilab.markets.files.table import cell, shown
from cppilab.markets.files.vocabulary import words

Chooser = Callable[[list[Column]], list[Column]]
"""Narrows numeric columns to the likeliest."""

_PRICE_WORDS = vocabulary.CLOSE | vocabulary.LAST | vocabulary.PRICE
_PLAIN_WORDS = _PRICE_WORDS | vocabulary.ADJUSTED | vocabulary.QUALIFIERS
_IN_NAMES = re.compile(
    r"\b(?:(?:industrial|transportation|utility|composite|stock) average|high (?:yield|dividend|beta)"
    r"|(?:low|min) (?:vol|volatility|beta)|dividend (?:aristocrats|growth)|select dividend)\b"
)
"""Parts of the names of indices, whose words would otherwise mark a column as no close."""


def likeliest_prices(columns: list[Column]) -> list[Column]:
    """Prefer a close to an adjusted close, that to a last price, and that to a price or value."""
    usable = [each for each in columns if not _is_change(each) and not _is_other_quote(each)]
    if not usable:
        if changes := [each for each in columns if _is_change(each)]:
            raise InputError(f"column {changes[0].label} holds returns, not prices. {returns_advice()}")
        raise InputError(f"no column is named like a close. {_choose_from(columns)}")
    unadjusted = [each for each in usable if each.words.isdisjoint(vocabulary.ADJUSTED)]
    unknown = [each for each in usable if each.words.isdisjoint(_PRICE_WORDS)]
    for names in (vocabulary.CLOSE, vocabulary.LAST, vocabulary.PRICE):
        for group in (unadjusted, usable):
            found = [each for each in group if each.words & names]
            # "Gold price" is no likelier than "SPX", but a bare "Price" is.
            bare = any(_PLAIN_WORDS.issuperset(words(heading)) for each in found for heading in each.headings)
            if found and (bare or not unknown):
                return _unqualified(found)
    return usable


def _unqualified(columns: list[Column]) -> list[Column]:
    """A "close" is likelier than a "close_time", but not than a "Close.1" or a "Close EUR"."""
    closes = [each for each in columns if each.words <= vocabulary.CLOSE]
    alike = [each for each in columns if all(word.isdigit() for word in each.words - _PLAIN_WORDS)]
    return alike if closes else columns


def likeliest_rates(columns: list[Column]) -> list[Column]:
    """Prefer a column named as a rate, or failing that as a close."""
    usable = [each for each in columns if not _is_other_quote(each) and "percentile" not in each.words]
    for names in (vocabulary.RATE, _PRICE_WORDS):
        bare = names | vocabulary.PER_CENT | vocabulary.QUALIFIERS
        if found := [each for each in usable if each.words & names and each.words <= bare]:
            return found
    return usable or columns


def named(columns: list[Column], wanted: str | int, by_position: bool = True) -> list[Column]:
    """The columns that a name or a position from 1 picks out."""
    text, parts = shown(str(wanted)), words(str(wanted))
    tests: list[Callable[[Column], bool]] = [
        lambda each: " ".join(each.headings) == text,
        lambda each: bool(parts) and words(" ".join(each.headings)) == parts,
        lambda each: bool(parts) and parts in map(words, each.headings),
        lambda each: by_position and str(each.position + 1) == text,
        lambda each: bool(parts) and each.words.issuperset(parts),
    ]
    return next((found for test in tests if (found := list(filter(test, columns)))), [])


def value_column(layout: Layout, wanted: str | int | None, likeliest: Chooser) -> Column:
    """The column that the user named, or else the only likely one."""
    numeric = [each for each in layout.columns if each.holds_numbers and not _counts_rows(each, layout)]
    if wanted is not None:
        found = named([each for each in layout.columns if not each.holds_dates], wanted)
        if not found:
            raise InputError(f"there is no column {wanted!r}. {_choose_from(numeric)}")
        found = found if len(found) == 1 else likeliest(found)
    else:
        # A close column that is empty or garbled must be reported, not passed over for another.
        numeric += [each for each in layout.columns if _is_named_close(each) and each not in numeric]
        if not numeric:
            raise InputError(f"no column holds numbers (first row of data: {_first_row(layout)!r}).")
        found = likeliest(numeric)
    if not all_alike(layout, found):
        raise InputError(
            f"several columns could hold the values: {_listed(found)}. "
            f"Choose one by name or position with {option('column', 'NAME')}."
        )
    return found[0]


def date_column(layout: Layout, wanted: str | int | None, values: Column) -> Column:
    """The column that the user named, or else the dates that belong to the values."""
    dated = [each for each in layout.columns if each.holds_dates]
    found = dated if wanted is None else named(dated, wanted)
    if not found:
        raise InputError(
            f"there is no column of dates {wanted!r}. "
            f"Choose from {_listed(dated)} with {option('date_column', 'NAME')}."
        )
    if len({each.headings[-1:] for each in found}) == 1 or _are_side_by_side(layout, found):
        found = [each for each in found if each.position < values.position][-1:] or found
    found = [each for each in found if each.words and each.words <= vocabulary.DATE] or found
    if not all_alike(layout, found):
        raise InputError(
            f"several columns hold dates: {_listed(found)}. Choose one with {option('date_column', 'NAME')}."
        )
    return found[0]


def all_alike(layout: Layout, columns: list[Column]) -> bool:
    """Whether the columns have the same cell in every row of data."""
    rows = (layout.table.rows[at] for at in layout.body)
    return len(columns) == 1 or all(len({cell(row, each.position) for each in columns}) == 1 for row in rows)


def _are_side_by_side(layout: Layout, dated: list[Column]) -> bool:
    """Whether each column of dates is directly followed by values of its own."""
    numeric = {each.position for each in layout.columns if each.holds_numbers}
    return all(each.position + 1 in numeric for each in dated)


def _is_change(column: Column) -> bool:
    """A total return may be an index or a return. Prices are checked for looking like returns later."""
    if column.words & (vocabulary.CHANGE - vocabulary.RETURN):
        return True
    is_index = column.words & (vocabulary.INDEX | {"total", "tot", "net", "gross", "price"})
    return bool(column.words & vocabulary.RETURN) and not is_index


def _is_other_quote(column: Column) -> bool:
    """An open, a high or a volume. "Low Volatility Index" and the ticker LOW above "Close" are none."""
    heading = _IN_NAMES.sub("", " ".join(words(" ".join(column.headings))))
    others = vocabulary.NOT_CLOSE.intersection(heading.split())
    if column.words & vocabulary.RETURN:
        others -= {"dividend", "dividends"}
    return bool(others) and "index" not in column.words and not _is_named_close(column)


def _is_named_close(column: Column) -> bool:
    headings = (set(words(heading)) for heading in column.headings)
    return not column.holds_dates and any(
        each & vocabulary.CLOSE and each <= _PLAIN_WORDS for each in headings
    )


def _counts_rows(column: Column, layout: Layout) -> bool:
    """A data frame's row numbers."""
    first = [shown(cell(layout.table.rows[at], column.position)) for at in layout.body[:3]]
    is_unnamed = column.words <= {"index", "id", "no", "nr", "row"}
    return column.position == 0 and is_unnamed and all(text.isdecimal() for text in first)


def _first_row(layout: Layout) -> str:
    return shown(" | ".join(map(shown, layout.table.rows[layout.body[0]])))


def _choose_from(columns: list[Column]) -> str:
    return f"Choose from {_listed(columns)} with {option('column', 'NAME')}."


def _listed(columns: list[Column]) -> str:
    labels = [each.label for each in columns]
    if len(set(labels)) < len(labels):
        labels = [f"{each.label} (position {each.position + 1})" for each in columns]
    return ", ".join(labels[:20]) + (f" and {len(labels) - 20} more" if len(labels) > 20 else "")

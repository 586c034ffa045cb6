"""Files of accounts: a row for each, under headings that say what its cells are."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.files.date_forms import is_date
from cppilab.markets.files.dates import parse_dates
from cppilab.markets.files.formats import read_tables
from cppilab.markets.files.numbers import Numbers, parse_numbers
from cppilab.markets.files.table import Cell, Table, shown
from cppilab.markets.files.vocabulary import words
from cppilab.markets.spec import ReadOptions

DATES = ("start", "maturity")
_SYNONYMS = {
    "account": "id name account_id account_name account_number account_no",
    "start": "start_date launch launch_date",
    "maturity": "maturity_date",
    "held": "holding",
    "paid_in": "capital",
    "owed": "amount_owed",
    "peak": "highest highest_value high_water_mark",
}
_KEYS = {word: key for key, others in _SYNONYMS.items() for word in others.split()}
_TOTALS = frozenset(words("total totals sum summe gesamt somme totale totaal suma summa 合计 合計 합계"))
_SAMPLE = 500
_GUARDED = re.compile(r"^'(?=\s*[=+\-@])")
"""The apostrophe that keeps a name from being a formula in an order file."""


def column_keys(headings: Collection[object]) -> list[str]:
    """What each heading stands for, in any case and with spaces or underscores. A key's own name wins."""
    plain = [re.sub(r"[\s_-]+", "_", str(heading).strip().casefold()) for heading in headings]
    keys: list[str] = []
    for word in plain:
        meant = _KEYS.get(word, word)
        keys.append(word if meant in plain or (meant == "account" and meant in keys) else meant)
    for key in keys:
        if key and keys.count(key) > 1:
            raise InputError(f"two columns are both the {key}. Keep one.")
    return keys


def read_accounts(path: str | Path, is_amount: Callable[[str], bool], options: ReadOptions) -> pd.DataFrame:
    """The accounts, by their place in the file. Empty cells are NaN.

    Amounts and `DATES` are read as such, and other columns are left as they stand.
    """
    try:
        table, top = _table(read_tables(Path(path), options))
        keys = column_keys(table.rows[top])
        kept = [
            at for at in range(top + 1, len(table.rows)) if table.rows[at].count("") < len(table.rows[at])
        ]
        rows, width = [table.rows[at] for at in kept], len(keys)

        def place(at: int) -> str:
            return table.place(kept[at])

        for at, row in enumerate(rows):
            if len(row) != width and (len(row) < width - (not keys[-1]) or set(row[width:]) - {""}):
                raise InputError(
                    f"{place(at)}: has {len(row)} cells under {width} headings. Check its separators."
                )
        cells = {key: [row[at] for row in rows] for at, key in enumerate(keys) if key}
        amounts = [each for key in cells if is_amount(key) for each in cells[key][:_SAMPLE]]
        columns: dict[str, object] = {}
        for key, column in cells.items():
            within = _naming(place, key)
            if key == "account":
                columns[key] = [_name(each) for each in column]
            elif key in DATES:
                columns[key] = _dates(column, within, options)
            elif is_amount(key):
                columns[key] = _numbers(column, within, options, amounts, table.separator)
            else:
                columns[key] = [None if each == "" else each for each in column]
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    accounts = pd.DataFrame(columns, index=[table.place(at) for at in kept])
    notes = [f"{path}: the last line has no line break. Check that the file is whole."]
    notes = notes if table.ends_abruptly else []
    if _ends_in_total(accounts):
        notes.append(f"{path}: skipped {accounts.index[-1]}, which is the total of the accounts above it.")
        accounts = accounts.iloc[:-1]
    accounts.attrs = {"source": str(path), "notes": notes}
    return accounts


def _ends_in_total(accounts: pd.DataFrame) -> bool:
    """Whether the last row is named as a sum and is one. It would get an order as large as all the others."""
    if len(accounts) < 2 or not {"account", "value"} <= set(accounts.columns):
        return False
    values = accounts["value"].to_numpy()
    is_sum = np.isclose(values[-1], np.nansum(values[:-1]), rtol=1e-4)
    return bool(is_sum and _TOTALS.intersection(words(accounts["account"].iloc[-1])))


def _table(tables: dict[str, Table]) -> tuple[Table, int]:
    """The one table with headings, and their row."""
    found = {}
    for name, table in tables.items():
        for at, row in enumerate(table.rows[:30]):
            if {"value", "held", "holding"} & {str(each).strip().casefold() for each in row}:
                found[name] = table, at
                break
    if not found:
        raise InputError(
            "there is no row of headings. Start with one such as account,value,held,owed,maturity"
        )
    if len(found) > 1:
        sheets = " and ".join(map(repr, found))
        raise InputError(f"sheets {sheets} both hold accounts. Choose with {option('sheet', 'NAME')}.")
    return next(iter(found.values()))


def _naming(place: Callable[[int], str], key: str) -> Callable[[int], str]:
    return lambda at: f"{place(at)}, {key}"


def _stripped(cells: list[Cell]) -> list[Cell]:
    return [each.strip() if isinstance(each, str) else each for each in cells]


def _name(value: Cell) -> str:
    return _GUARDED.sub("", value.strip()) if isinstance(value, str) else f"{value:.17g}"


def _numbers(
    cells: list[Cell],
    place: Callable[[int], str],
    options: ReadOptions,
    others: list[Cell],
    separator: str | None,
) -> Floats:
    def parsed(part: list[Cell]) -> Numbers:
        return parse_numbers(part, place, options.decimal, others, separator == ",")

    if separator is None and all(isinstance(each, float) for each in cells):
        return np.array(cells)
    # Bare digits need no more than the decimal mark of the first rows. On any doubt each cell is read in full.
    with suppress(ValueError):
        mark, joined = parsed(cells[:_SAMPLE]).decimal or "", "|".join(map(str, cells))
        if separator and re.fullmatch(f"[-0-9|{mark}]*", joined) and joined.count("|") < len(cells):
            return np.array([float(each or "nan") for each in joined.replace(",", ".").split("|")])
    cells = _stripped(cells)
    values = parsed(cells).values
    for at, value in enumerate(cells):
        if isinstance(value, str) and ("%" in value or (value and values[at] != values[at])):
            raise InputError(f"{place(at)}: {shown(value)!r} is not an amount.")
    return values


def _dates(cells: list[Cell], place: Callable[[int], str], options: ReadOptions) -> pd.DatetimeIndex:
    """Each distinct cell is read once."""
    cells = _stripped(cells)
    firsts = {value: at for at, value in reversed(list(enumerate(cells))) if value != ""}
    distinct = sorted(firsts, key=firsts.__getitem__)
    for value in distinct:
        # Two digits cannot tell a maturity in 2035 from a start in 1935.
        if not is_date(value, numeric=True) or not re.search(r"\d{4}", str(value)):
            raise InputError(
                f"{place(firsts[value])}: {shown(value)!r} is not a date; write it as 2030-01-31"
            )
    if not distinct:
        return pd.DatetimeIndex([pd.NaT] * len(cells))
    stamps = parse_dates(distinct, lambda at: place(firsts[distinct[at]]), options).stamps
    places = {value: at for at, value in enumerate(distinct)}
    days = stamps.tz_localize(None).normalize()
    return pd.DatetimeIndex(pd.Series(days).reindex([places.get(value, -1) for value in cells]))

"""Files of dated payments into a fund, and withdrawals from it."""

from pathlib import Path

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.markets.checks import by_date
from cppilab.markets.files.layout import Column
from cppilab.markets.files.numbers import is_number
from cppilab.markets.files.series import Reading, naming, read_series
from cppilab.markets.files.table import cell, is_formula_error, shown
from cppilab.markets.files.vocabulary import words
from cppilab.markets.spec import ReadOptions

_AMOUNT = frozenset(
    words(
        "amount amounts payment payments flow cashflow contribution contributions deposit deposits premium "
        "betrag zahlung einzahlung beitrag montant versement importe importo bedrag belopp kwota"
    )
)
_OUT = frozenset(
    words("withdraw withdrawal withdrawals redemption redemptions auszahlung entnahme retrait rachat")
)


def read_payments(path: str | Path, options: ReadOptions | None = None) -> pd.Series:
    """The sum paid in on each date, which is negative for a withdrawal. Notes are in `attrs["notes"]`."""
    reading = read_series(Path(path), options or ReadOptions(), _likeliest)
    with naming(path):
        _refuse_unsigned(reading)
        _refuse_unknown(reading)
    rows = reading.series
    amounts = by_date(rows.groupby(pd.DatetimeIndex(rows.index).normalize()).sum(), str(path)).rename(
        "payment"
    )
    found = (
        f"{counted(int((rows > 0).sum()), 'payment')} of {rows[rows > 0].sum():,.2f} in all and "
        f"{counted(int((rows < 0).sum()), 'withdrawal')} of {abs(rows[rows < 0].sum()):,.2f}, "
        f"from {amounts.index[0]:%Y-%m-%d} to {amounts.index[-1]:%Y-%m-%d}."
    )
    amounts.attrs = {"source": str(path), "notes": [*reading.notes, found, *reading.warnings]}
    return amounts


def _refuse_unsigned(reading: Reading) -> None:
    """A withdrawal that is told by a heading or a word, not by its sign, would be taken for a payment."""
    advice = "Put all amounts in one column, with a minus sign before each withdrawal."
    rows, has_signs = reading.rows, (reading.series < 0).any()
    for column in reading.layout.columns:
        is_signed = column is reading.column and (reading.series <= 0).all()
        if column.words & _OUT and column.words.isdisjoint(_AMOUNT) and column.sample and not is_signed:
            raise InputError(f"column {column.label} holds withdrawals. {advice}")
        for at, value in enumerate([] if has_signs else rows.cells(column)):
            if _OUT.intersection(words(shown(value))[:1]):
                raise InputError(f"{rows.place(at)}: {shown(value)!r} has a positive amount. {advice}")


def _refuse_unknown(reading: Reading) -> None:
    """A missing close is made up for by the next, but a missing payment is not."""
    table, dated, kept = reading.layout.table, reading.rows.dated, set(reading.rows.positions)
    for at in reading.layout.body:
        day, amount = (cell(table.rows[at], each.position) for each in (dated, reading.column))
        is_text = at in kept and not is_number(amount) and words(shown(amount))
        if is_text or (is_formula_error(day) and is_number(amount)):
            raise InputError(
                f"{table.place(at)}: {shown(amount if is_text else day)!r} leaves a payment unknown. "
                "Correct the row or remove it."
            )


def _likeliest(columns: list[Column]) -> list[Column]:
    return [each for each in columns if each.words & _AMOUNT] or columns

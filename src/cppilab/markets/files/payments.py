"""Files of dated payments into a fund, and withdrawals from it."""

from pathlib import Path

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.markets.checks import by_date
from cppilab.markets.files.layout import Column
from cppilab.markets.files.series import read_series
from cppilab.markets.files.vocabulary import words
from cppilab.markets.spec import ReadOptions

_AMOUNT = frozenset(
    words(
        "amount amounts payment payments flow cashflow contribution contributions deposit deposits premium "
        "betrag zahlung einzahlung beitrag montant versement importe importo bedrag belopp kwota"
    )
)
_OUT = frozenset(words("withdrawal withdrawals redemption redemptions auszahlung entnahme retrait rachat"))


def read_payments(path: str | Path, options: ReadOptions | None = None) -> pd.Series:
    """The sum paid in on each date, which is negative for a withdrawal. Notes are in `attrs["notes"]`."""
    reading = read_series(Path(path), options or ReadOptions(), _likeliest)
    for column in reading.layout.columns:
        is_signed = column is reading.column and (reading.series <= 0).all()
        if column.words & _OUT and column.words.isdisjoint(_AMOUNT) and column.sample and not is_signed:
            raise InputError(
                f"{path}: column {column.label} holds withdrawals. Put all amounts in one column, "
                "with a minus sign before each withdrawal."
            )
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


def _likeliest(columns: list[Column]) -> list[Column]:
    return [each for each in columns if each.words & _AMOUNT] or columns

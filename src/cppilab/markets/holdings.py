"""What a fund holds: several markets as one basket, and a price index with its dividends."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME, Frequency
from cppilab.core.spec import parse
from cppilab.markets.calendar import day_numbers
from cppilab.markets.checks import checked_closes, oddities
from cppilab.markets.holdings_spec import DividendYield, Weights, basket_name
from cppilab.markets.sampling import require_spacing, step_numbers


def basket(
    closes: Mapping[str, pd.Series] | pd.DataFrame, weights: Mapping[Any, Any], frequency: Frequency
) -> pd.Series:
    """The closes, from 100, of a basket that returns to its weights at the last close of each step.

    It has a close whenever one of its markets has, over the period that all cover. A market that is shut
    keeps its last close. What was done is in `attrs["notes"]`.
    """
    shares = parse(Weights, {str(name): weight for name, weight in weights.items()}, "weights")
    offered: dict[Hashable, pd.Series] = {str(name): series for name, series in closes.items()}
    for name in shares.keys() - offered.keys():
        raise InputError(
            f"weights: there are no prices of {name!r}; there are {', '.join(map(str, offered))}"
        )
    members = {name: _member(offered[name], name, frequency) for name in shares}
    latest = max(members, key=lambda name: members[name].index[0])
    earliest = min(members, key=lambda name: members[name].index[-1])
    first, last = members[latest].index[0], members[earliest].index[-1]
    if first >= last:
        raise InputError(
            f"the basket's markets share no period: {earliest} ends on {last:%Y-%m-%d}, "
            f"and {latest} starts on {first:%Y-%m-%d}."
        )
    aligned = pd.concat(members, axis=1, sort=True).ffill().loc[first:last]
    prices, steps = aligned.to_numpy(), step_numbers(aligned.index, frequency)
    resets = np.union1d(0, np.flatnonzero(np.diff(steps)))
    since = np.maximum(np.searchsorted(resets, np.arange(len(prices))) - 1, 0)
    growth = (prices / prices[resets[since]]) @ np.array(list(shares.values()))
    series = pd.Series(100 * np.cumprod(growth[resets])[since] * growth, aligned.index, name="close")
    series.attrs["source"] = basket_name(shares)
    series.attrs["notes"] = [
        f"The basket of {basket_name(shares)} returns to its weights each {STEP_NAME[frequency]}, at no cost and "
        f"with no exchange rates. All have prices from {first:%Y-%m-%d} to {last:%Y-%m-%d}.",
        *(f"{name}: {note}" for name, each in members.items() for note in oddities(each.loc[first:last])),
    ]
    return series


def with_dividends(closes: pd.Series, dividend_yield: float | str) -> pd.Series:
    """A price index with a continuous annual yield reinvested, from its first close on."""
    annual: float = parse(DividendYield, dividend_yield, "dividend_yield")
    days = day_numbers(closes.index)
    total = closes * np.exp(annual * (days - days[:1]) / 365.25)
    total.attrs = dict(closes.attrs)
    return total


def _member(series: pd.Series, name: str, frequency: Frequency) -> pd.Series:
    """In a frame, a market has no value on the days when only others trade."""
    closes = checked_closes(series.dropna() if isinstance(series, pd.Series) else series, name)
    try:
        require_spacing(closes.index, frequency)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return closes

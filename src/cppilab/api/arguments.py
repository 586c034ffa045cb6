"""The arguments that the functions share, checked as a file or a configuration would be."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
import pandas as pd
from pydantic import BeforeValidator, Field, FiniteFloat, model_validator

from cppilab.core.dates import not_a_date
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME, Frequency
from cppilab.core.spec import Spec, parse
from cppilab.markets.calendar import trading_days_between
from cppilab.markets.checks import by_date, checked_closes
from cppilab.markets.curve import Curve, checked_curve
from cppilab.markets.holdings import basket, with_dividends
from cppilab.markets.sampling import cut, sample_closes
from cppilab.studies.funding import Funding
from cppilab.studies.spec import HIGHEST_RATE, Rate

Day = date | str
"""A date, a timestamp, or text such as "2020-01-31"."""


def _day(value: Any) -> date:
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    try:
        day = value if isinstance(value, date) and value is not pd.NaT else date.fromisoformat(value)
    except (TypeError, ValueError):
        raise not_a_date(value) from None
    return day.date() if isinstance(day, datetime) else day


Prices = pd.Series | pd.DataFrame | Mapping[str, pd.Series]
"""One market's closes or, with `weights`, those of each market in a basket."""

_Day = Annotated[date, BeforeValidator(_day), Field(ge=date(1700, 1, 1), le=date(2200, 1, 1))]


class Schedule(Spec):
    """When a fund runs, and how often it is valued."""

    start: _Day | None = None
    end: _Day | None = None
    frequency: Frequency = "weekly"
    horizon: float | None = Field(None, gt=0, le=100)
    maturity: _Day | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.horizon and self.maturity:
            raise ValueError("horizon: give either the fund's life in years or its maturity date, not both")
        for name, day in (("end", self.end), ("maturity", self.maturity)):
            if self.start and day and day < self.start:
                raise ValueError(f"start: {self.start} is after the {name}, {day}")
        return self


class Inputs(NamedTuple):
    """The keywords that all the functions take, checked."""

    closes: pd.Series
    funding: Funding
    parameters: dict[str, Any]
    """The other keywords, which are the strategy's."""
    notes: list[str]


class _Numbers(Spec):
    rate: Rate | None
    rate_volatility: float | None = Field(ge=0, le=0.2)
    capital: float = Field(gt=0, le=1e18)


def inputs(
    prices: Prices,
    frequency: Frequency,
    *,
    rate: float | pd.Series | None = None,
    curve: Curve | None = None,
    rate_volatility: float | None = None,
    safe_asset: str | pd.Series | None = None,
    payments: pd.Series | Mapping[Day, float] | None = None,
    capital: float = 1.0,
    weights: Mapping[str, float | str] | None = None,
    dividend_yield: float | str | None = None,
    **parameters: Any,
) -> Inputs:
    """docs/api.md describes the keywords."""
    given = {
        "rate": None if isinstance(rate, pd.Series) else rate,
        "rate_volatility": rate_volatility,
        "capital": capital,
    }
    numbers = parse(_Numbers, {key: x.item() if isinstance(x, np.generic) else x for key, x in given.items()})
    if isinstance(numbers.rate, str):
        raise InputError(f"rate: must be a number such as 0.03, or a Series from read_rates, not {rate!r}")
    closes, notes = _held(prices, weights, frequency)
    if isinstance(safe_asset, str):
        parameters["safe_asset"] = safe_asset
    funding = Funding(
        _checked_rates(rate) if isinstance(rate, pd.Series) else numbers.rate,
        None if curve is None else checked_curve(curve),
        None if isinstance(safe_asset, str | None) else checked_prices(safe_asset, "safe_asset"),
        None if payments is None else _checked_payments(payments) / numbers.capital,
        numbers.rate_volatility,
    )
    closes = closes if dividend_yield is None else with_dividends(closes, dividend_yield)
    return Inputs(closes, funding, parameters, notes + funding.warnings())


def checked_prices(prices: Any, name: str = "prices") -> pd.Series:
    """The closes, refused as the reader would refuse them. Errors name `attrs["source"]`, if that is set."""
    closes = checked_closes(prices, _source(prices, name))
    closes.attrs["source"] = _source(prices, name)
    return closes


def sampled(closes: pd.Series, when: Schedule) -> pd.Series:
    """The last close of each finished step, up to the end."""
    try:
        steps = cut(sample_closes(closes, when.frequency), None, when.end)
        if steps.empty:
            by = f" by {when.end}" if when.end else ""
            raise InputError(f"too short a history: no {STEP_NAME[when.frequency]} is complete{by}")
        if when.start and trading_days_between(last := closes.index[-1].date(), when.start):
            raise InputError(f"the prices stop on {last}, before the start, {when.start}")
    except InputError as error:
        raise InputError(f"{_source(closes, 'prices')}: {error}") from None
    return steps


def _held(
    prices: Prices, weights: Mapping[str, Any] | None, frequency: Frequency
) -> tuple[pd.Series, list[str]]:
    if weights is None:
        return checked_prices(prices), []
    if not isinstance(weights, Mapping) or not isinstance(prices, pd.DataFrame | Mapping):
        raise InputError(
            "weights: give each market's share by name, and the prices as a column for each name"
        )
    closes = basket(prices, weights, frequency)
    return closes, closes.attrs.pop("notes")


def _checked_rates(rate: pd.Series) -> pd.Series:
    rates = by_date(rate, name := _source(rate, "rate"))
    if (largest := rates.abs().max()) > HIGHEST_RATE:
        raise InputError(f"{name}: the rates reach {largest:g}; write 3% a year as 0.03")
    rates.attrs["source"] = name
    return rates


def _checked_payments(payments: Any) -> pd.Series:
    """Those of one day are added up."""
    name = _source(payments, "payments")
    if not isinstance(payments, pd.Series | Mapping):
        raise InputError(
            f"{name}: expected amounts by date, as from read_payments, not a {type(payments).__name__}"
        )
    days = pd.DatetimeIndex([parse(_Day, day, name) for day in payments.keys()])  # noqa: SIM118
    amounts = [parse(FiniteFloat, amount, f"{name}: {day}") for day, amount in payments.items()]
    summed = by_date(pd.Series(amounts, days, dtype=float).groupby(level=0).sum(), name)
    summed.attrs["source"] = name
    return summed


def _source(series: object, otherwise: str) -> str:
    return str(getattr(series, "attrs", {}).get("source", otherwise))

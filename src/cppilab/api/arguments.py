"""The arguments that the functions share, checked as a file or a configuration would be."""

from datetime import date, datetime, timedelta
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import BeforeValidator, Field, model_validator

from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME, STEPS_PER_YEAR, Frequency
from cppilab.core.spec import Spec, parse
from cppilab.markets.checks import by_date, checked_closes
from cppilab.markets.sampling import sample_closes, step_numbers
from cppilab.studies.spec import HIGHEST_RATE, Rate

Day = date | str
"""A date, a timestamp, or text such as "2020-01-31"."""


def _day(value: Any) -> date:
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    try:
        day = value if isinstance(value, date) and value is not pd.NaT else date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError(f"{value!r} is not a date; write it as 2020-01-31") from None
    return day.date() if isinstance(day, datetime) else day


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

    def life(self, launch: date) -> int | None:
        """The steps from the close of `launch` to maturity, if a horizon or a maturity is set."""
        if self.horizon:
            steps = round(self.horizon * STEPS_PER_YEAR[self.frequency])
        elif self.maturity is None:
            return None
        elif self.frequency == "daily":  # Future holidays are unknown, so the years count.
            steps = round((self.maturity - launch).days / 365.25 * STEPS_PER_YEAR["daily"])
        else:
            days = pd.DatetimeIndex([launch, self.maturity + timedelta(days=1)])
            steps = int(np.diff(step_numbers(days, self.frequency))[0]) - 1
        if steps < 1:
            key = "horizon" if self.horizon else "maturity"
            raise InputError(f"{key}: leaves no whole {STEP_NAME[self.frequency]} after the start, {launch}")
        return steps


def checked_prices(prices: pd.Series) -> pd.Series:
    """The closes, refused as the reader would refuse them. An error names `attrs["source"]`, if that is set."""
    closes = checked_closes(prices, _source(prices))
    closes.attrs["source"] = _source(prices)
    return closes


def sampled(closes: pd.Series, frequency: Frequency) -> pd.Series:
    """The last close of each finished step."""
    try:
        return sample_closes(closes, frequency)
    except InputError as error:
        raise InputError(f"{_source(closes)}: {error}") from None


def checked_rate(rate: float | pd.Series) -> float | pd.Series:
    """A constant annual rate, or a Series of them by date, in plain units."""
    if isinstance(rate, pd.Series):
        rates = by_date(rate, "rate")
        if (largest := rates.abs().max()) > HIGHEST_RATE:
            raise InputError(f"rate: the series reaches {largest:g}; write 3% a year as 0.03")
        return rates
    value = parse(Rate, rate.item() if isinstance(rate, np.generic) else rate, "rate")  # type: ignore[arg-type,var-annotated]
    if isinstance(value, str):
        raise InputError(f"rate: must be a number such as 0.03, or a Series from read_rates, not {value!r}")
    return value


def _source(prices: object) -> str:
    return str(getattr(prices, "attrs", {}).get("source", "prices"))

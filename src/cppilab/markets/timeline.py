"""Time on a history. A day is 1/365.25 of a year, a week 1/52 and a month 1/12, with or without a close."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats, Integers
from cppilab.core.frequency import STEPS_PER_YEAR, Frequency
from cppilab.markets.calendar import day_numbers, trading_days_between
from cppilab.markets.sampling import step_numbers

DAYS_A_YEAR = 365.25
_FIVE_DAYS = (235, 265)
"""The rows a year of markets that trade from Monday to Friday."""


def rows_a_year(dates: pd.Index, frequency: Frequency) -> float:
    """A daily sample's own closes a year. Under a year of them is judged by the weekdays that it has."""
    if frequency != "daily":
        return STEPS_PER_YEAR[frequency]
    days = day_numbers(dates)
    if len(days) > 1 and days[-1] - days[0] >= 360:
        return float((len(days) - 1) * DAYS_A_YEAR / (days[-1] - days[0]))
    return {6: 302.0, 7: DAYS_A_YEAR}.get(len(set(days % 7)), STEPS_PER_YEAR[frequency])


@dataclass(frozen=True)
class Timeline:
    """Sampled dates. A *tick* numbers the day, week or month of a date, and a *row* is a date's position."""

    dates: pd.Index
    frequency: Frequency

    @cached_property
    def ticks(self) -> Integers:
        return step_numbers(self.dates, self.frequency)

    @property
    def ticks_a_year(self) -> float:
        return DAYS_A_YEAR if self.frequency == "daily" else STEPS_PER_YEAR[self.frequency]

    def pace(self, row: int) -> int:
        """The steps in a year as a fund launched on a row reckons them: by the year before, or the first."""
        rows = rows_a_year(self._year_to(row, row), self.frequency)
        return STEPS_PER_YEAR["daily"] if _FIVE_DAYS[0] <= rows <= _FIVE_DAYS[1] else round(rows)

    def rows_a_year(self, first: int, last: int) -> float:
        """Between two rows, or over a year if they are closer."""
        return rows_a_year(self._year_to(first, last), self.frequency)

    def due(self, launches: Integers, horizon: float) -> Integers:
        """The ticks `horizon` years after these rows. For days, whole months follow the calendar."""
        months = round(12 * horizon)
        if self.frequency == "daily" and months and abs(12 * horizon - months) < 0.03:
            return day_numbers(pd.DatetimeIndex(self.dates[launches]) + pd.DateOffset(months=months))
        return self.ticks[launches] + round(horizon * self.ticks_a_year)

    def due_on(self, maturities: pd.DatetimeIndex) -> Integers:
        """For each date, the tick of the last step that ends on or before it."""
        ended = step_numbers(maturities + pd.Timedelta(days=1), self.frequency) - 1
        rows = np.searchsorted(day_numbers(self.dates), day_numbers(maturities), "right") - 1
        return np.where(rows < 0, ended, np.maximum(ended, self.ticks[rows]))

    def last_rows(self, due: Integers) -> Integers:
        """The rows of the last closes by these ticks."""
        return np.searchsorted(self.ticks, due, "right") - 1

    def last_tick(self, due: int) -> int:
        """That of the last close by a tick. Beyond the history, the market is taken to keep its weekdays."""
        if due <= self.ticks[-1]:
            return int(self.ticks[self.last_rows(np.array([due]))[0]])
        if self.frequency == "daily":
            while due > self.ticks[-1] and not _trades(due, self._open_days):
                due -= 1
        return due

    def months(self, rows: Integers) -> Floats:
        """The whole months since the first of each column's rows."""
        month, day, length = self._calendar
        passed = month[rows] - month[rows[0]]
        if self.frequency != "monthly":
            passed -= day[rows] < np.minimum(day[rows[0]], length[rows])
        return passed.astype(np.float64)

    @cached_property
    def _open_days(self) -> list[bool]:
        """Whether the market has lately been open on each day of the week. Day 0 is a Thursday."""
        habits = np.bincount(self.ticks[-260:] % 7, minlength=7)
        return (habits > habits.max() / 3 if habits.sum() > 14 else ~np.isin(np.arange(7), (2, 3))).tolist()

    @cached_property
    def _calendar(self) -> tuple[Integers, Integers, Integers]:
        dates = pd.DatetimeIndex(self.dates)
        return step_numbers(dates, "monthly"), dates.day.to_numpy(), dates.days_in_month.to_numpy()

    def _year_to(self, first: int, last: int) -> pd.Index:
        days = day_numbers(self.dates)
        first = min(first, max(int(np.searchsorted(days, days[last] - 365, "right")) - 1, 0))
        return self.dates[first : max(last, int(np.searchsorted(days, days[first] + 365))) + 1]


def _trades(day: int, usual: list[bool]) -> bool:
    if usual[2] or usual[3]:
        return usual[day % 7]
    before = date(1970, 1, 1) + timedelta(days=day - 1)
    return trading_days_between(before, before + timedelta(days=2)) > 0

"""Where running funds stand in time, at the latest close."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cppilab.core.arrays import Floats, Integers
from cppilab.core.frequency import Frequency
from cppilab.markets.calendar import day_numbers
from cppilab.markets.sampling import step_numbers
from cppilab.markets.timeline import Timeline

_FRIDAY = 1
"""The day number of one."""


@dataclass(frozen=True)
class Lives:
    """For each fund, in the ticks of a `Timeline`. A launch inside a week or month has a fraction of one."""

    launch_dates: pd.DatetimeIndex
    launched: Floats
    due: Floats
    age: Integers
    """The steps since the launch, an unfinished one included."""
    matured: NDArray[np.bool_]
    steps_left: Integers


@dataclass(frozen=True)
class FromLaunch(Timeline):
    """One fund's dates, whose first step may be a part of one."""

    launched: float

    @cached_property
    def ticks(self) -> Floats:  # type: ignore[override]
        return np.r_[self.launched, step_numbers(self.dates[1:], self.frequency)]


@dataclass(frozen=True, eq=False)
class Today:
    """All the `closes` up to the latest, and among them the last of each finished step."""

    closes: pd.Series
    steps: pd.Series
    frequency: Frequency

    @property
    def date(self) -> pd.Timestamp:
        return self.closes.index[-1]

    @property
    def unfinished(self) -> bool:
        """Whether the latest close is inside a week or month."""
        return bool(self.date > self.steps.index[-1])

    @cached_property
    def series(self) -> pd.Series:
        """The finished steps, and then the latest close."""
        series = pd.concat([self.steps, self.closes.iloc[-1:]]) if self.unfinished else self.steps.copy()
        series.attrs = self.closes.attrs
        return series

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.steps.index, self.frequency)

    @cached_property
    def tick(self) -> int:
        """Inside a step, that of its end."""
        return int(step_numbers(self.closes.index[-1:], self.frequency)[0])

    @property
    def next_tick(self) -> int:
        """That of the next step on which the market should be open."""
        later = range(self.tick + 1, self.tick + 8)
        return next((tick for tick in later if self.timeline.last_tick(tick) > self.tick), self.tick + 1)

    def pace(self, launch: pd.Timestamp) -> int:
        """The steps in a year for a fund launched then."""
        return self.timeline.pace(max(int(self.steps.index.searchsorted(launch, "right")) - 1, 0))

    def lives(self, starts: pd.DatetimeIndex, maturities: pd.DatetimeIndex, horizon: float | None) -> Lives:
        """A fund is launched at the last close by its start, whatever the day of the week.

        One with no start was launched a step ago. One with no maturity has the `horizon`, or a year to go.
        """
        dates = self.series.index
        rows = self.closes.index.searchsorted(starts.fillna(self.date), "right") - 1
        launches = pd.DatetimeIndex(self.closes.index[rows].where(rows >= 0, starts))
        launches = launches.where(
            starts.notna(), dates[-2] if len(dates) > 1 else self.date - pd.Timedelta(days=1)
        )
        launched = self._ticks(launches)
        due = np.full(len(starts), self.tick + np.round(self.timeline.ticks_a_year))
        if horizon:
            own = Timeline(launches, self.frequency)
            due = self._last_ticks(own.due(np.arange(len(starts)), horizon)) - (own.ticks - launched)
        if (dated := maturities.notna()).any():
            due[dated] = self._last_ticks(self.timeline.due_on(maturities[dated]))
        left = due - self._ticks(self.closes.index[-1:]) - 1e-9
        steps = np.ceil(left)
        if self.frequency == "daily":
            steps = np.maximum(np.round(left / self.timeline.ticks_a_year * self.pace(self.date)), 1)
        age = len(dates) - dates.searchsorted(launches, "right")
        return Lives(launches, launched, due, age, left <= 0, np.where(left > 0, steps, 0).astype(np.int64))

    def _ticks(self, dates: pd.Index) -> Floats:
        days = pd.DatetimeIndex(dates)
        if self.frequency == "monthly":
            ahead = 1 - days.day.to_numpy() / days.days_in_month.to_numpy()
        else:
            ahead = (_FRIDAY - day_numbers(days)) % 7 / 7 * (self.frequency == "weekly")
        ends = np.isin(day_numbers(days), day_numbers(self.steps.index))
        return step_numbers(days, self.frequency).astype(np.float64) - np.where(ends, 0.0, ahead)

    def _last_ticks(self, due: Integers) -> Floats:
        distinct, places = np.unique(due, return_inverse=True)
        first = self.timeline.ticks[0]
        found = [self.timeline.last_tick(tick) if tick >= first else tick for tick in distinct.tolist()]
        return np.array(found, dtype=np.float64)[places]

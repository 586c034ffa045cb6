"""The same fund launched on every date of a history."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cppilab.core.arrays import Integers
from cppilab.core.frequency import Frequency
from cppilab.engine.outcome import MEASURES
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.spec import Field
from cppilab.markets.timeline import Timeline, rows_a_year
from cppilab.strategies.strategy import Strategy
from cppilab.studies.backtest import history_needed, outlook
from cppilab.studies.blocks import Block, run_blocks
from cppilab.studies.conventions import fed_returns
from cppilab.studies.funding import Funding, as_funding
from cppilab.studies.needs import Need
from cppilab.studies.prospect import by_step

_STARTS_AT_ONCE = 1024


class Launches:
    """A fund on each date that leaves it a whole life, and that all the strategies can use.

    Dated payments keep their distance from the last close, as in a simulation.
    """

    def __init__(
        self,
        closes: pd.Series,
        strategies: Collection[Strategy],
        funding: Funding,
        life: int,
        frequency: Frequency,
    ) -> None:
        timeline, year = Timeline(closes.index, frequency), round(rows_a_year(closes.index, frequency))
        self._timeline, self._life, self._pace = timeline, life, timeline.pace(len(closes) - 1)
        needed = max(history_needed(strategy, self._pace) for strategy in strategies)
        self._funding, starts, self.notes = _starts(timeline, funding, needed, life / year)
        ends = timeline.last_rows(timeline.due(starts, life / year))
        if not len(starts):
            self.notes.append(f"The history of {len(closes) - 1} returns is too short for one fund's life.")
        elif not (kept := _affordable(strategies, self._funding, timeline, starts, ends)).all():
            self.notes.append(
                f"On {(~kept).sum()} dates the rate was too low to buy the guarantee, so no fund starts."
            )
            starts, ends = starts[kept], ends[kept]
        self._first, self._returns = int(starts.min(initial=len(closes))), fed_returns(closes.to_numpy())
        self._payments = funding.planned(closes.index, frequency, year)[0]
        self._groups = [(starts[group], ends[group]) for group in _groups(ends - starts)]
        self._outlooks: dict[tuple[Need, frozenset[Field]], Forecast] = {}
        order = np.concatenate([starts[:0], *_groups(ends - starts)])
        self.starts, self.ends = closes.index[starts[order]], closes.index[ends[order]]
        """In the order of the blocks' paths, which for daily funds is not that of the calendar."""

    def blocks(self) -> Iterator[Block]:
        for starts, ends in self._groups:
            steps = int(ends[0] - starts[0])
            rows = starts + np.arange(steps + 1)[:, None]
            terms = self._funding.terms(self._timeline, rows, self._timeline.ticks[ends], steps, self._pace)
            terms = replace(terms, payments=by_step(self._payments, steps))
            yield Block(
                self._returns[rows[:-1]], terms, partial(self._forecast, rows), self._life, self._pace
            )

    def _forecast(self, rows: Integers, need: Need, fields: Collection[Field]) -> Forecast:
        if (key := (need, frozenset(fields))) not in self._outlooks:
            self._outlooks[key], fits = outlook(need, fields, self._returns, self._first, self._pace)
            self.notes += [note for fit in fits if (note := f"{need.name}: {fit}") not in self.notes]
        return {field: values[rows - self._first] for field, values in self._outlooks[key].items()}


def rolling_backtests(
    closes: pd.Series,
    strategies: Mapping[str, Strategy],
    rate: float | pd.Series | Funding,
    life: int,
    frequency: Frequency,
    measures: Sequence[str] = MEASURES,
) -> tuple[pd.DataFrame, list[str]]:
    """The measures of each strategy from each of the `Launches`, and notes on the other dates."""
    launches = Launches(closes, strategies.values(), as_funding(rate), life, frequency)
    if not (outcomes := list(run_blocks(launches.blocks(), strategies, measures))):
        return pd.DataFrame(), launches.notes
    frames = []
    for name in strategies:
        found = {key: np.concatenate([block[name].measures[key] for block in outcomes]) for key in measures}
        frame = pd.DataFrame({"strategy": name, "start": launches.starts, "end": launches.ends, **found})
        frames.append(frame.sort_values("start"))
    return pd.concat(frames, ignore_index=True), launches.notes


def _starts(
    timeline: Timeline, funding: Funding, needed: int, horizon: float
) -> tuple[Funding, Integers, list[str]]:
    """The rows that leave a whole life, and the funding that they can have."""
    dates, covered = timeline.dates, funding.covered(timeline.dates)
    starts = np.arange(max(needed, covered.start), covered.stop)
    if len(starts):
        due = timeline.due(starts, horizon)
        starts = starts[(due <= timeline.ticks[covered.stop - 1]) & (timeline.last_rows(due) > starts)]
    if not len(starts) and (frozen := funding.frozen()).covered(dates) != covered:
        _, starts, notes = _starts(timeline, frozen, needed, horizon)
        return (
            frozen,
            starts,
            [*notes, "The curves do not span one fund's life, so every start uses the last."],
        )
    notes = [f"The first {needed} returns only feed the forecasters."] if needed else []
    known = "rate" if funding.curve is None else "curve"
    known += "" if funding.safe is None else " and the safe asset's price"
    if needed < covered.start < len(dates):
        notes = [f"No fund starts before the first {known}, on {dates[covered.start]:%Y-%m-%d}."]
    if 0 < covered.stop < len(dates):
        notes.append(f"No fund runs past the last {known}, on {dates[covered.stop - 1]:%Y-%m-%d}.")
    return funding, starts, notes


def _groups(lengths: Integers) -> list[Integers]:
    """Neighbouring funds with the same number of steps, which can share a run."""
    parts = np.split(np.arange(len(lengths)), range(_STARTS_AT_ONCE, len(lengths), _STARTS_AT_ONCE))
    return [part[lengths[part] == length] for part in parts for length in np.unique(lengths[part])]


def _affordable(
    strategies: Collection[Strategy], funding: Funding, timeline: Timeline, starts: Integers, ends: Integers
) -> NDArray[np.bool_]:
    @cache
    def can_start(rate: float, years: float) -> bool:
        try:
            for strategy in strategies:
                strategy.check_affordable(rate, years)
        except ValueError:
            return False
        return True

    years = (timeline.ticks[ends] - timeline.ticks[starts]) / timeline.ticks_a_year
    return np.array(
        list(map(can_start, funding.zero_rates(timeline.dates[starts], years).tolist(), years.tolist()))
    )

"""Paths that fund after fund is tried on: a model's, drawn once, or those of every start in history."""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.frequency import Frequency
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.spec import Field
from cppilab.markets.calendar import day_numbers
from cppilab.models.spec import BLOCK
from cppilab.strategies.strategy import Strategy
from cppilab.studies.blocks import Block, run_blocks
from cppilab.studies.funding import Funding
from cppilab.studies.needs import Need
from cppilab.studies.simulation import Scenario
from cppilab.studies.starts import Launches
from cppilab.studies.verdict import History

Measures = dict[str, Floats]

_KEPT = 2**24
"""The returns that stay in memory. Later paths are drawn again each time."""
_MOVING = 4
"""How many times the memory a path takes if it has terms of its own."""


class Trials:
    """One model's paths."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.paths = scenario, scenario.paths
        moves = scenario.prospect is not None and scenario.prospect.moves
        room = _KEPT // (_MOVING if moves else 1) // (scenario.warmup + scenario.terms.steps)
        self._kept_paths = min(room // BLOCK * BLOCK, scenario.paths)
        self._kept = [_remembering(block) for block in scenario.blocks(0, self._kept_paths)]
        self._passes: dict[tuple[Strategy, float], bool] = {}

    def blocks(self) -> Iterator[Block]:
        yield from self._kept
        yield from self.scenario.blocks(self._kept_paths)

    def passes(self, fund: Strategy, share: float) -> bool:
        """Whether the fund fails on at most that share of the paths. It stops as soon as it cannot."""
        if (fund, share) not in self._passes:
            failures, most = 0.0, share * self.paths + 1e-9
            for outcomes in run_blocks(self.blocks(), {"": fund}, ["failure"]):
                if (failures := failures + outcomes[""].measures["failure"].sum()) > most:
                    break
            self._passes[fund, share] = failures <= most
        return self._passes[fund, share]

    def measure(self, funds: Sequence[Strategy], measures: Sequence[str]) -> list[Measures]:
        """Each fund's measures on every path."""
        return _joined(self.blocks(), funds, measures)


class Past:
    """A strategy's launches on every date of a sample, for that strategy at any multiple."""

    def __init__(
        self, closes: pd.Series, strategy: Strategy, funding: Funding, life: int, frequency: Frequency
    ) -> None:
        self.launches = Launches(closes, [strategy], funding, life, frequency)
        steps = len(self.launches.starts) * life
        self._kept = list(self.launches.blocks()) if steps * _MOVING <= _KEPT else None
        self._measures: dict[Strategy, Measures] = {}

    def vetoes(self, fund: Strategy, limit: float, today: pd.Timestamp | None = None) -> bool:
        """Whether more than `limit` of the launches failed, of those that had matured by `today`."""
        if self.launches.starts.empty:
            return False
        failed = self._measured(fund)["failure"][
            slice(None) if today is None else self.launches.ends <= today
        ]
        return bool(failed.sum() > limit * len(failed))

    def outcome(self, fund: Strategy, start: pd.Timestamp) -> tuple[pd.Timestamp, dict[str, float]] | None:
        """The end and the measures of one launch, if it has a whole life."""
        for place in np.flatnonzero(self.launches.starts == start).tolist():
            return self.launches.ends[place], {key: each[place] for key, each in self._measured(fund).items()}
        return None

    def history(self, fund: Strategy) -> History | None:
        """None if no launch has a whole life."""
        starts, ends = self.launches.starts, self.launches.ends
        if starts.empty:
            return None
        found = self._measured(fund)
        failed = found["failure"].any()
        worst = np.nanargmax(found["failure_size"]) if failed else np.argmin(found["irr"])
        return History(
            starts=len(starts),
            failures=int(found["failure"].sum()),
            periods=independent_periods(starts, ends),
            first=starts.min().date(),
            last=starts.max().date(),
            worst_start=starts[worst].date(),
            worst_value=(found["final"][worst] + found["withdrawn"][worst]) / found["paid_in"][worst],
            worst_size=found["failure_size"][worst] / found["paid_in"][worst] if failed else None,
            median_return=float(np.median(found["irr"])),
        )

    def _measured(self, fund: Strategy) -> Measures:
        if fund not in self._measures:
            blocks = iter(self._kept or self.launches.blocks())
            (self._measures[fund],) = _joined(
                blocks, [fund], ("failure", "failure_size", "final", "paid_in", "withdrawn", "irr")
            )
        return self._measures[fund]


def independent_periods(starts: pd.Index, ends: pd.Index) -> int:
    """The most of these lives that share no return."""
    count, free = 0, -math.inf
    for end, start in sorted(zip(day_numbers(ends).tolist(), day_numbers(starts).tolist(), strict=True)):
        if start >= free:
            count, free = count + 1, end
    return count


def _joined(blocks: Iterator[Block], funds: Sequence[Strategy], measures: Sequence[str]) -> list[Measures]:
    named = {str(number): fund for number, fund in enumerate(funds)}
    outcomes = list(run_blocks(blocks, named, measures))
    return [
        {key: np.concatenate([block[name].measures[key] for block in outcomes]) for key in measures}
        for name in named
    ]


def _remembering(block: Block) -> Block:
    """The block with its last forecast kept, since a search asks for the same one many times running."""
    last: dict[tuple[Need, frozenset[Field]], Forecast] = {}

    def outlook(need: Need, fields: Collection[Field]) -> Forecast:
        if (key := (need, frozenset(fields))) not in last:
            last.clear()
            last[key] = block.outlook(need, fields)
        return last[key]

    return block._replace(outlook=outlook)

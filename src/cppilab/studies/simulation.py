"""Strategies on common simulated paths, one block of paths at a time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from cppilab.core.arrays import Floats
from cppilab.engine.outcome import Outcome
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.forecaster import Forecaster
from cppilab.models.fit import PathModel
from cppilab.models.spec import BLOCK
from cppilab.models.streams import draw_block
from cppilab.strategies.strategy import Strategy
from cppilab.studies.needs import Need, need_of, needs_of


@dataclass(frozen=True)
class Scenario:
    """The paths that strategies are compared on. Each has `warmup` steps before the fund starts."""

    model: PathModel
    terms: Terms
    warmup: int
    paths: int
    seed: int
    stream: int = 0
    forecasters: Mapping[Need, Forecaster] = field(default_factory=dict)
    """Those that had to be fitted to the sample."""
    stored: Floats | None = None
    """The first paths, if they have been drawn already."""

    def blocks(self, first: int = 0, last: int | None = None) -> Iterator[Floats]:
        """The returns of paths `first` to `last`, where `first` is a multiple of `BLOCK`."""
        last = self.paths if last is None else last
        for start in range(first, last, BLOCK):
            stop = min(start + BLOCK, last)
            if self.stored is not None and stop <= self.stored.shape[1]:
                yield self.stored[:, start:stop]
            else:
                steps = self.warmup + self.terms.steps
                yield draw_block(self.model, self.seed, start // BLOCK, steps, self.stream)[:, : stop - start]


def simulate_blocks(
    scenario: Scenario,
    strategies: Mapping[str, Strategy],
    first: int = 0,
    last: int | None = None,
    *,
    record: bool = False,
) -> Iterator[dict[str, Outcome]]:
    """For each block of paths, every strategy's outcome."""
    terms, warmup = scenario.terms, scenario.warmup
    needs = needs_of(strategies.values(), terms.steps, terms.steps_per_year)
    forecasters = {
        need: scenario.forecasters.get(need)
        or fit_forecaster(need.name, None, need.level, need.window).forecaster
        for need in needs
    }
    for returns in scenario.blocks(first, last):
        outcomes = {}
        # One forecast is held at a time, so memory does not grow with the number of strategies.
        for need in (None, *needs):
            forecast = forecasters[need].forecast(returns, warmup, needs[need]) if need else {}
            for name, strategy in strategies.items():
                if need_of(strategy, terms.steps, terms.steps_per_year) == need:
                    outcomes[name] = run(strategy, returns[warmup:], terms, forecast, record=record)
        yield {name: outcomes[name] for name in strategies}

"""Strategies on common paths, simulated or historical, one block of paths at a time."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cppilab.core.arrays import Floats
from cppilab.engine.outcome import MEASURES, Outcome
from cppilab.engine.run import Runner
from cppilab.engine.terms import Terms
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.spec import Field
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import forecast_fields
from cppilab.studies.needs import Need, need_of, needs_of


class Block(NamedTuple):
    """Paths from their funds' launch. It can be kept and run again."""

    returns: Floats
    terms: Terms
    outlook: Callable[[Need, Collection[Field]], Forecast]
    life: int
    year: float
    """The steps in a fund's life and in a year, as its forecaster reckons them."""

    def forecast(self, strategy: Strategy) -> Forecast:
        """What the strategy reads along these paths."""
        need = need_of(strategy, self.life, self.year)
        return self.outlook(need, forecast_fields(strategy)) if need else {}


def run_blocks(
    blocks: Iterable[Block],
    strategies: Mapping[str, Strategy],
    measures: Sequence[str] = MEASURES,
    record: bool = False,
) -> Iterator[dict[str, Outcome]]:
    """For each block, every strategy's outcome. The blocks share their `life` and `year`."""
    runners: dict[Need | None, dict[str, Runner]] = {}
    for block in blocks:
        if not runners:
            fields = needs_of(strategies.values(), block.life, block.year)
            for name, strategy in strategies.items():
                sharing = runners.setdefault(need_of(strategy, block.life, block.year), {})
                sharing[name] = Runner(strategy, measures, record)
        outcomes: dict[str, Outcome] = {}
        # One forecast is held at a time, so memory does not grow with the number of strategies.
        for need, sharing in runners.items():
            forecast = block.outlook(need, fields[need]) if need else {}
            outcomes |= {
                name: runner(block.returns, block.terms, forecast) for name, runner in sharing.items()
            }
        yield {name: outcomes[name] for name in strategies}

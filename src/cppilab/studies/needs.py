"""Which forecaster a strategy needs, so that strategies with the same need share one forecast."""

from collections.abc import Iterable
from typing import NamedTuple

from cppilab.forecasts.spec import FITTED, Field, ForecasterName
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import forecast_fields


class Need(NamedTuple):
    """The arguments that define a forecaster."""

    name: ForecasterName
    level: float
    window: int

    @property
    def is_fitted(self) -> bool:
        """Whether it has parameters to estimate from a sample."""
        return self.name in FITTED


def need_of(strategy: Strategy, steps: int, steps_per_year: float) -> Need | None:
    """The strategy's forecaster, if it reads any forecast."""
    if not forecast_fields(strategy):
        return None
    return Need(strategy.forecaster, strategy.level(steps), strategy.window_steps(steps_per_year))


def needs_of(strategies: Iterable[Strategy], steps: int, steps_per_year: float) -> dict[Need, set[Field]]:
    """Each forecaster that the strategies use, with all that they read from it."""
    needs: dict[Need, set[Field]] = {}
    for strategy in strategies:
        if need := need_of(strategy, steps, steps_per_year):
            needs.setdefault(need, set()).update(forecast_fields(strategy))
    return needs

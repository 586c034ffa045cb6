"""What every forecaster gives, and the interface that they share."""

import inspect
from abc import abstractmethod
from collections.abc import Callable, Collection
from typing import ParamSpec

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.spec import Spec
from cppilab.forecasts.spec import Field

# quantile:          the level-quantile of the next simple return
# shortfall:         the expected simple return, given that it is at or below that quantile
# mean, volatility:  those of the next log return
Forecast = dict[Field, Floats]

# A run of equal returns gives this volatility instead of 0, so that rules can divide by it.
LEAST_VOLATILITY = 1e-8

P = ParamSpec("P")


def for_paths(kernel: Callable[P, None], values: Floats) -> Callable[P, None]:
    """A compiled function or, if `values` has one path, the same in plain Python, which needs no compiler."""
    return inspect.unwrap(kernel) if values.shape[-1] == 1 else kernel


class BaseForecaster(Spec):
    """A rule from past returns to the risk of the next one."""

    @property
    def warm_up(self) -> int:
        """The fewest returns from which it can forecast."""
        return 0

    def forecast(self, returns: Floats, first: int, fields: Collection[Field]) -> Forecast:
        """Forecast along simple returns of shape (steps, paths).

        Each array has shape (steps − first + 1, paths). Row k forecasts return number first + k from
        `returns[:first + k]` alone, so the last row looks beyond the data.
        """
        if first < self.warm_up:
            raise InputError(f"window: the first forecast needs {self.warm_up} past returns, and has {first}")
        if first > len(returns):
            raise InputError(f"the first forecast needs {first} past returns, and there are {len(returns)}")
        # Compiled code has one signature, and a read-only array would be another.
        values = self._forecast(np.require(returns, np.float64, ["C", "W"]), first, fields) if fields else {}
        return {field: values[field] for field in fields}

    @abstractmethod
    def _forecast(self, returns: Floats, first: int, fields: Collection[Field]) -> Forecast:
        """At least the fields asked for."""

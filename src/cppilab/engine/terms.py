"""The calendar and the interest rates that a fund runs under."""

from dataclasses import dataclass

import numpy as np

from cppilab.core.arrays import Floats


@dataclass(frozen=True)
class Terms:
    """A fund that matures after `steps` steps.

    `rate` is annual and continuously compounded: a constant, or the rate known on each date from the
    start. Cash earns it over the next step, and the floor is discounted at it to maturity.
    """

    steps: int
    steps_per_year: int
    rate: float | Floats

    @property
    def years(self) -> float:
        """The time to maturity at the start."""
        return self.steps / self.steps_per_year

    def rates(self, dates: int) -> Floats:
        """The rate on each of the first dates."""
        return self.rate[:dates] if isinstance(self.rate, np.ndarray) else np.full(dates, float(self.rate))

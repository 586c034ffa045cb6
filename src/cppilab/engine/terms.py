"""The market that a fund runs in, apart from its risky asset."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.rules.rule import Market


@dataclass(frozen=True, eq=False)
class Terms:
    """A fund that matures after `steps` steps.

    An array is by date from the launch, or by date and path. It may stop at the last date that is run.
    """

    steps: int
    steps_per_year: float
    rate: float | Floats
    """What cash earns over the next step: annual, and continuously compounded."""
    times: Floats | None = None
    """Years since the launch. By default the steps are equal."""
    maturity: float | Floats | None = None
    """The years to maturity at the launch, or those of each path."""
    bond: Floats | None = None
    """The price of 1 at maturity. By default it is discounted at `rate`, and only cash can be held."""
    safe: Floats | None = None
    """The safe asset's return over each step, if that is neither the bond nor cash."""
    payments: Floats | None = None
    """Paid in on each date, or if negative withdrawn, over the first capital."""
    months: Floats | None = None
    """Whole months since the launch. By default a month is a twelfth of a year."""
    reviews: Floats | None = None
    """Whether the fund may trade on each date. By default it may on all."""
    pace: float | None = None
    """The steps in a year as known at the launch, which decisions use. By default `steps_per_year`."""

    @property
    def years(self) -> float:
        """The time to maturity at the launch; the longest, if it varies."""
        return self.steps / self.steps_per_year if self.maturity is None else float(np.max(self.maturity))

    def rates(self, dates: int) -> Floats:
        """The rate on each of the first dates."""
        return self.rate[:dates] if isinstance(self.rate, np.ndarray) else np.full(dates, float(self.rate))

    def market(self, dates: int) -> Market:
        """The first dates, with every default filled in. Strategies on the same terms share it."""
        if dates not in self._markets:
            self._markets[dates] = self._market(dates)
        return self._markets[dates]

    @cached_property
    def _markets(self) -> dict[int, Market]:
        return {}

    def _market(self, dates: int) -> Market:
        def rows(values: Floats) -> Floats:
            return np.asarray(values[:dates], np.float64).reshape(min(dates, len(values)), -1)

        def padded(steps: Floats) -> Floats:
            return np.vstack([steps, np.zeros((dates - len(steps), steps.shape[1]))])

        rate, step, count = (
            rows(self.rates(dates)),
            1.0 / self.steps_per_year,
            np.arange(dates, dtype=np.float64)[:, None],
        )
        time: Floats
        remaining: Floats
        if self.times is None:
            time, length, remaining = count * step, np.full((dates, 1), step), (self.steps - count) * step
        else:
            time = rows(self.times)
            length = padded(np.diff(time, axis=0))
            remaining = np.maximum((self.years if self.maturity is None else self.maturity) - time, 0.0)
            remaining[self.steps :] = 0.0
        year = self.pace or self.steps_per_year
        cash = np.expm1(rate * (1.0 / year))
        earned = dict.fromkeys(
            ("cash", "bond"), cash if self.times is None and not self.pace else np.expm1(rate * length)
        )
        bond = np.exp(-rate * remaining) if self.bond is None else rows(self.bond)
        if self.safe is not None:
            earned = dict.fromkeys(earned, padded(rows(self.safe)) if dates > 1 else cash)
        elif self.bond is not None:
            earned["bond"] = padded(bond[1:] / bond[:-1] - 1.0)
        return Market(
            life=self.steps if self.pace is None else max(round(self.years * self.pace), 1),
            year=year,
            time=time,
            remaining=remaining,
            months=np.floor(12 * time + 1e-9) if self.months is None else rows(self.months),
            length=length,
            cash=cash,
            bond=bond,
            earned=earned,
            payments=np.zeros((dates, 1)) if self.payments is None else rows(self.payments),
            reviews=np.ones((dates, 1)) if self.reviews is None else rows(self.reviews),
        )

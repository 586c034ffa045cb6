"""What surrounds a simulated fund: today's rate or curve and how it moves, the safe asset, and payments."""

from dataclasses import replace

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.spec import Spec
from cppilab.engine.terms import Terms
from cppilab.models.companion import Companion
from cppilab.models.rates import HullWhite


class Prospect(Spec):
    """`Funding.prospect` fits it."""

    rate: float | None = None
    """What cash earns throughout. By default it follows `rates`."""
    rates: HullWhite | None = None
    companion: Companion | None = None
    payments: dict[int, float] = {}
    """By step, over the first capital."""
    notes: list[str] = []

    @property
    def moves(self) -> bool:
        """Whether each path has terms of its own."""
        return self.companion is not None or bool(self.rates and self.rates.volatility)

    def zero_rate(self, years: float) -> float:
        """What discounts a guarantee due in so many years."""
        return float(
            np.interp(years, self.rates.maturities, self.rates.zeros) if self.rates else self.rate or 0
        )

    def described(self, years: float) -> str:
        """The rates that a fund of that life starts with, in words."""
        curve = [f"the curve gives {self.zero_rate(years):.2%} a year to maturity"] if self.rates else []
        cash = [] if self.rate is None else [f"cash earns {self.rate:.2%} a year"]
        return f"{' and '.join(curve + cash).capitalize()}, continuously compounded."

    def terms(self, steps: int, steps_per_year: float) -> Terms:
        """The terms if rates followed today's forward rates. A payment at or after maturity is left out."""
        terms = Terms(steps, steps_per_year, self.rate or 0.0, payments=by_step(self.payments, steps))
        if self.rates is None:
            return terms
        still = self.model_copy(update={"rates": self.rates.model_copy(update={"volatility": 0.0})})
        return still._with_rates(terms, np.random.default_rng(0), np.zeros((steps, 1)))

    def drawn(self, terms: Terms, rng: np.random.Generator, returns: Floats, paths: int) -> Terms:
        """The terms of the first paths of a whole block of the asset's returns."""
        if self.rates and self.rates.volatility:
            terms = self._with_rates(terms, rng, returns, paths)
        return replace(terms, safe=self.companion.draw(rng, returns)[:, :paths]) if self.companion else terms

    def _with_rates(self, terms: Terms, rng: np.random.Generator, returns: Floats, paths: int = 1) -> Terms:
        assert self.rates is not None
        bond, short = self.rates.draw(rng, returns, 1 / terms.steps_per_year)
        return replace(terms, bond=bond[:, :paths], rate=short[:, :paths] if self.rate is None else self.rate)


def by_step(payments: dict[int, float], steps: int) -> Floats | None:
    """What is paid on each date of a life of so many steps."""
    return np.array([*(payments.get(step, 0.0) for step in range(steps)), 0.0]) if payments else None

"""The law of the loss under jumps, by Fourier inversion, and the multiple that meets a target.

After Cont and Tankov (2009). Given a breach at time τ, the log loss is ln(C₀e^(rT)) + X(τ) + ln(−Y),
where X is the Lévy process of the log cushion without the breaching jumps, and τ is exponential.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from cppilab.analytics.cushion_lattice import SPACING, CushionLattice
from cppilab.analytics.fund import (
    Fund,
    check_finite,
    check_not_negative,
    check_positive,
    check_probability,
    growth,
    mean_growth,
)
from cppilab.analytics.jumps import breach_intensity, jump_risk
from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.spec import suggest
from cppilab.models.spec import Jumps

Target = Literal["probability", "expected_loss", "value_at_risk"]


@dataclass(frozen=True)
class LossDistribution:
    """The law of the loss max(G − V_T, 0) at maturity, for a capital of 1."""

    probability: float
    """Of any loss."""
    log_losses: Floats
    tail: Floats
    """P(ln loss > x | a loss) at each x of `log_losses`."""

    def exceedance(self, losses: ArrayLike) -> Floats:
        """P(loss > x) for each x of `losses`. Divide by `probability` for the law given a loss."""
        levels = np.asarray(losses, dtype=float)
        if not np.all(levels >= 0):
            raise InputError("losses: must be 0 or more")
        with np.errstate(divide="ignore"):
            return self.probability * np.interp(np.log(levels), self.log_losses, self.tail, left=1, right=0)

    def value_at_risk(self, level: float) -> float:
        """The loss that is exceeded with probability 1 − `level`, and 0 if any loss is rarer than that."""
        check_probability(level=level)
        if self.probability <= 1 - level:
            return 0.0
        return growth(float(np.interp((level - 1) / self.probability, -self.tail, self.log_losses)))


def loss_distribution(fund: Fund, drift: float, volatility: float, jumps: Jumps) -> LossDistribution:
    """Invert φ(u) = E[(−Y)^(iu) | Y ≤ 0] · λ*(exp((Ψ(u) − λ*)T) − 1) / ((Ψ(u) − λ*)(1 − exp(−λ*T))).

    Ψ is the characteristic exponent of X. The transform and its inverse are both FFTs.
    """
    check_finite(drift=drift)
    check_not_negative(volatility=volatility)
    breaches = breach_intensity(fund.multiple, jumps) * fund.years
    if not breaches:
        return LossDistribution(0.0, np.zeros(1), np.zeros(1))
    lattice = CushionLattice(fund, drift, volatility, jumps)
    exponent = lattice.exponent
    until_breach = np.divide(
        np.expm1(exponent), exponent, out=np.ones_like(exponent), where=abs(exponent) > 1e-14
    )
    masses = lattice.invert(lattice.breach() * until_breach) / mean_growth(-breaches)
    tail = np.clip(np.maximum.accumulate(np.cumsum(masses[::-1]))[::-1], 0, 1)
    edges = math.log(fund.cushion) + fund.rate * fund.years + lattice.logs - SPACING / 2
    return LossDistribution(-math.expm1(-breaches), edges, tail)


def largest_jump_multiple(
    fund: Fund,
    drift: float,
    volatility: float,
    jumps: Jumps,
    target: Target,
    limit: float,
    *,
    level: float = 0.99,
    highest: float = 50.0,
) -> float:
    """The multiple, in place of the fund's own, at which the `target` first rises above `limit`.

    `level` is that of the value at risk. The result is `highest` if the limit holds all the way up to it.
    """
    if target not in get_args(Target):
        raise InputError(f"target: unknown measure {target!r}; {suggest(target, get_args(Target))}")
    (check_probability if target == "probability" else check_positive)(limit=limit)
    check_positive(highest=highest)

    def meets(multiple: float) -> bool:
        trial = replace(fund, multiple=multiple)
        if target == "value_at_risk":
            return loss_distribution(trial, drift, volatility, jumps).value_at_risk(level) <= limit
        return getattr(jump_risk(trial, drift, jumps), target) <= limit

    # The value at risk falls again at high multiples, whose cushions decay: so walk up, then bisect.
    low = high = min(1.0, highest)
    while meets(high):
        if high == highest:
            return highest
        low, high = high, min(1.2 * high, highest)
    while high - low > (1e-6 if target == "value_at_risk" else 1e-12) * low:
        middle = (low + high) / 2
        low, high = (middle, high) if meets(middle) else (low, middle)
    return low

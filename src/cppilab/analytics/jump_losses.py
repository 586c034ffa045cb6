"""The law of the loss under jumps, by Fourier inversion, and the multiple that meets a target.

After Cont and Tankov (2009). Given a breach at time τ, the log loss is ln(C₀e^(rT)) + X(τ) + ln(−Y),
where X is the Lévy process of the log cushion without the breaching jumps, and τ is exponential.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cppilab.analytics.fund import Fund, check_positive, check_probability, growth, mean_growth
from cppilab.analytics.jumps import breach_intensity, drift_between_jumps, jump_risk, log_jump_distribution
from cppilab.analytics.lognormal import breach_level
from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.spec import suggest
from cppilab.models.spec import Jumps

Target = Literal["probability", "expected_loss", "value_at_risk"]

_SPACING = 0.002  # of the lattice of log losses
_REACH = 15_000  # lattice points on each side of 0 for one jump: factors from e⁻³⁰ to e³⁰
_MOST_POINTS = 2**21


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

    Ψ is the characteristic exponent of X. The two jump laws are laid on a lattice by their distribution
    functions, so the transform and its inverse are both FFTs.
    """
    slope = drift_between_jumps(fund, drift, volatility, jumps) * fund.years
    breaches = breach_intensity(fund.multiple, jumps) * fund.years
    if not breaches:
        return LossDistribution(0.0, np.zeros(1), np.zeros(1))
    variance = (fund.multiple * volatility) ** 2 * fund.years
    survivable, breaching = _jump_lattices(fund.multiple, jumps)
    survivable *= jumps.intensity * fund.years

    logs = _SPACING * np.arange(-_REACH, _REACH + 1)
    shift = slope + float(survivable @ logs)
    margin = _REACH * _SPACING + 8 * math.sqrt(variance + survivable @ logs**2)
    first = math.floor((min(shift, 0) - margin) / _SPACING)
    points = 2 ** math.ceil(math.log2((abs(shift) + 2 * margin) / _SPACING + 2))
    if points > _MOST_POINTS:
        raise InputError("multiple, volatility, jumps: together they spread the loss too widely to invert")

    def transform(masses: Floats) -> NDArray[np.complex128]:
        return np.fft.rfft(np.roll(np.pad(masses, (0, points - masses.size)), -_REACH))

    u = -2 * math.pi * np.fft.rfftfreq(points, _SPACING)
    exponent = 1j * u * slope - variance * u**2 / 2 + transform(survivable) - survivable.sum() - breaches
    until_breach = np.divide(
        np.expm1(exponent), exponent, out=np.ones_like(exponent), where=abs(exponent) > 1e-14
    )
    masses = np.roll(np.fft.irfft(transform(breaching) * until_breach), -first) / mean_growth(-breaches)
    tail = np.clip(np.maximum.accumulate(np.cumsum(masses[::-1]))[::-1], 0, 1)
    edges = _SPACING * (first - 0.5 + np.arange(points))
    return LossDistribution(
        -math.expm1(-breaches), math.log(fund.cushion) + fund.rate * fund.years + edges, tail
    )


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


def _jump_lattices(multiple: float, jumps: Jumps) -> tuple[Floats, Floats]:
    """The masses of ln Y for jumps with Y > 0, and those of ln(−Y) given that Y ≤ 0."""
    sizes = np.exp(_SPACING * (np.arange(-_REACH, _REACH) + 0.5))
    edges = np.concatenate([[0], sizes, [np.inf]]) / (multiple - 1)
    level = breach_level(multiple)
    above = log_jump_distribution(jumps, level + np.log1p(edges))
    with np.errstate(divide="ignore"):
        below = log_jump_distribution(jumps, level + np.log1p(-np.minimum(edges, 1)))
    return np.diff(np.exp(above)), -np.diff(np.exp(below - below[0]))

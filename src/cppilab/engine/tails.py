"""Far tails of a normal log return with mean a and deviation b, worked in log space."""

import math

from cppilab.core.compiled import jitted

_LOG_ROOT_TWO_PI = 0.5 * math.log(2.0 * math.pi)


@jitted
def log_normal_cdf(x: float) -> float:
    """ln N(x), by the asymptotic series where N(x) itself would underflow."""
    if x > -30.0:
        return math.log(0.5 * math.erfc(-x / math.sqrt(2.0)))
    s = 1.0 / (x * x)
    series = 1.0 - s * (1.0 - 3.0 * s * (1.0 - 5.0 * s * (1.0 - 7.0 * s * (1.0 - 9.0 * s))))
    return -0.5 * x * x - _LOG_ROOT_TWO_PI + math.log(-series / x)


@jitted
def gap_quantile(multiple: float, a: float, b: float, level: float) -> float:
    """θ: the quantile of the cushion's growth 1 + mR, given that it is negative.

    θ = 1 + m·(exp(a + b·N⁻¹(ε·N(h))) − 1) with h = (ln(1 − 1/m) − a)/b (Ben Ameur and Prigent, 2011).
    It is 0 where no gap can happen.
    """
    if multiple <= 1.0 or b <= 1e-8:
        return 0.0
    h = (math.log1p(-1.0 / multiple) - a) / b
    goal = math.log(level) + log_normal_cdf(h)
    # ln N is concave, so Newton's steps converge from this start, which lies left of the root.
    x = -math.sqrt(min(h, 0.0) ** 2 - 2.0 * math.log(level))
    for _ in range(50):
        log_cdf = log_normal_cdf(x)
        step = (goal - log_cdf) * math.exp(log_cdf + 0.5 * x * x + _LOG_ROOT_TWO_PI)
        x += step
        if abs(step) < 1e-7:
            break
    return (multiple - 1.0) * math.expm1(b * (x - h))


@jitted
def best_break_even(a: float, b: float) -> float:
    """The return x that minimises E[x − R | R < x]/x, for R = exp(Y) − 1; infinite if E[R] ≤ 0.

    A cushion C reaches a target L > C if the return exceeds x = (L/C − 1)/m, and its expected shortfall
    is (L − C)·E[x − R | R < x]/x. So criterion B3 of Ben Ameur and Prigent (2014) has the solution
    m = (L/C − 1)/x with an x that depends on neither L nor C. With T = E[R | R < x], x solves x·T′ = T.
    """
    growth = math.exp(a + 0.5 * b * b)
    if growth <= 1.0:
        return math.inf
    if b <= 1e-8:
        return growth - 1.0
    # Newton's method on z = (ln(1 + x) − a)/b, kept inside a bracket that starts at x = 0.
    low, high = -a / b, 12.0
    z = max(low + 0.5, math.sqrt(2.0 * math.log1p(4.0 * b / (growth - 1.0))) - 0.1)
    z = min(z, 11.0)
    for _ in range(60):
        log_cdf = log_normal_cdf(z)
        hazard = math.exp(-0.5 * z * z - _LOG_ROOT_TWO_PI - log_cdf)
        gross = math.exp(a + b * z)
        x = gross - 1.0
        tail = growth * math.exp(log_normal_cdf(z - b) - log_cdf) - 1.0
        slope = hazard * (x - tail)  # dT/dz
        gap = x * slope / (b * gross) - tail
        low, high = (z, high) if gap > 0.0 else (low, z)
        curvature = -hazard * (z + hazard) * (x - tail) + hazard * (b * gross - slope)
        step = -gap * b * gross / (x * (curvature - b * slope))
        if abs(step) < 1e-6:
            z += step
            break
        z = z + step if low < z + step < high else 0.5 * (low + high)
    return math.expm1(a + b * z)

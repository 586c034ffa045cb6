"""Far tails of a normal log return with mean a and deviation b, worked in log space."""

import math
from functools import cache

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled, iterative, jitted

_LOG_ROOT_TWO_PI = 0.5 * math.log(2.0 * math.pi)

# The table of break-even returns has a row for each ln(g/b), where g = a + b²/2, and a column for each b.
_FIRST_RATIO, _RATIO_STEP, _ROWS = -12.0, 0.0125, 1040
_FIRST_B, _B_STEP, _COLUMNS = 0.001, 0.004, 40


@jitted
def log_normal_cdf(x: float) -> float:
    """ln N(x), by the asymptotic series where N(x) itself would underflow."""
    if x > -30.0:
        return math.log(0.5 * math.erfc(-x / math.sqrt(2.0)))
    s = 1.0 / (x * x)
    series = 1.0 - s * (1.0 - 3.0 * s * (1.0 - 5.0 * s * (1.0 - 7.0 * s * (1.0 - 9.0 * s))))
    return -0.5 * x * x - _LOG_ROOT_TWO_PI + math.log(-series / x)


@iterative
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


def shortfall(multiple: float, kept: float, a: float, b: float) -> float:
    """Φ_L(m)/C = E[L − C′ | C′ < L]/C of Ben Ameur and Prigent (2014), for L = kept·C."""
    if multiple + kept <= 1:
        return 0.0
    limit = (math.log1p((kept - 1) / multiple) - a) / b
    ratio = math.exp(a + b * b / 2 + log_normal_cdf(limit - b) - log_normal_cdf(limit))
    return kept - 1 + multiple * (1 - ratio)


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


def best_break_evens(a: Floats, b: Floats) -> Floats:
    """`best_break_even` of each pair. For many paths, a table gives it to nine digits in a tenth of the time."""
    if a.shape[1] == 1:
        pairs = zip(a.ravel().tolist(), b.ravel().tolist(), strict=True)
        return np.array([[best_break_even(*pair)] for pair in pairs])
    return _interpolated(a.ravel(), b.ravel(), _table()).reshape(a.shape)


@cache
def _table() -> Floats:
    ratios, spreads = _FIRST_RATIO + _RATIO_STEP * np.arange(_ROWS), _FIRST_B + _B_STEP * np.arange(_COLUMNS)
    b = np.tile(spreads, _ROWS)
    g = np.array([math.exp(ratio) for ratio in ratios]).repeat(_COLUMNS) * b
    return (_interpolated(g - 0.5 * b * b, b, np.empty((0, 0))) / (g + b)).reshape(_ROWS, _COLUMNS)


@compiled
def _interpolated(a: Floats, b: Floats, table: Floats) -> Floats:
    """Cubic interpolation of x/(g + b) both ways. What lies outside the table is solved."""
    found = np.empty(len(a))
    for k in range(len(a)):
        g = a[k] + 0.5 * b[k] * b[k]
        row = (math.log(g / b[k]) - _FIRST_RATIO) * (1.0 / _RATIO_STEP) if g > 0.0 else -1.0
        column = (b[k] - _FIRST_B) * (1.0 / _B_STEP)
        if 1.0 <= row < table.shape[0] - 2 and 0.0 <= column < table.shape[1] - 2:
            i, j = int(row), max(int(column), 1)
            down, (w0, w1, w2, w3), total = _cubic(row - i), _cubic(column - j), 0.0
            for step in range(4):
                near = table[i + step - 1]
                total += down[step] * (w0 * near[j - 1] + w1 * near[j] + w2 * near[j + 1] + w3 * near[j + 2])
            found[k] = total * (g + b[k])
        else:
            found[k] = best_break_even(a[k], b[k])
    return found


@jitted
def _cubic(t: float) -> tuple[float, float, float, float]:
    """Lagrange's weights of the points −1, 0, 1 and 2, at t."""
    inner, outer = t * (t - 1.0) * (1.0 / 6.0), (t + 1.0) * (t - 2.0) * 0.5
    return -inner * (t - 2.0), outer * (t - 1.0), -outer * t, inner * (t + 1.0)

"""The coefficients of a recursion that minimise the quantile or expectile loss.

The quantile loss has kinks and many local minima. As in Engle and Manganelli (2004), many candidates are
scored and the best are refined by the simplex method. The candidates are fixed, so a fit is repeatable.
"""

import itertools
from collections.abc import Callable

import numpy as np
from scipy import optimize

from cppilab.core.arrays import Floats
from cppilab.forecasts.autoregressive import (
    POWER,
    Coefficients,
    Form,
    Recursion,
    adaptive_losses,
    summed_loss,
)

_Loss = Callable[[Floats], float]

_MEMORIES = (0.3, 0.6, 0.75, 0.85, 0.9, 0.94, 0.97)
# The share of the value at risk that answers to returns, and the share of that which answers to rises.
_REACTIVE = (0.1, 0.3, 0.5, 0.7, 0.9)
_RISING = (-0.2, 0.0, 0.2, 0.5)


def search(
    form: Form, log_returns: Floats, level: float, previous: Recursion | None, expectile: float | None = None
) -> Recursion:
    """Fit the `level` quantile, or the `expectile` if given. `previous` makes the search short."""
    power = POWER[form]
    typical = max(-float(np.quantile(log_returns, level)), float(log_returns.std()) / 2)
    least = typical / 10
    opening = np.sort(log_returns[:300])
    start = max(-float(opening[max(round(len(opening) * level), 1) - 1]), least)
    target, squared = expectile or level, expectile is not None

    def loss(coefficients: Coefficients) -> float:
        total = summed_loss(power, coefficients, start, least, log_returns, target, squared)
        return total / (len(log_returns) * target * typical ** (1 + squared))

    if form == "adaptive":
        step = _search_line(
            lambda steps: adaptive_losses(steps, start, least, log_returns, level), 2 * typical
        )
        return Recursion(form=form, coefficients=(0, level, 0, step), start=start, least=least)

    # A point is (memory, base, fall) and perhaps rise, in units that make each about 1 at most.
    base_unit = typical**power
    slope_unit = base_unit / float(np.mean(np.abs(log_returns) ** power))
    size = 4 if form == "asymmetric" else 3

    def expand(point: Floats) -> Coefficients:
        values = point.tolist()
        return values[0], values[1] * base_unit, values[-1] * slope_unit, values[2] * slope_unit

    def point_loss(point: Floats) -> float:
        return loss(expand(point))

    candidates = [
        np.array([memory, 1 - share, 2 * share * (1 - rising), 2 * share * rising][:size])
        for memory, share, rising in itertools.product(_MEMORIES, _REACTIVE, _RISING if size == 4 else [0.5])
    ]
    candidates.sort(key=point_loss)
    if previous:
        memory, base, rise, fall = previous.coefficients
        warm = np.array([memory, base / base_unit, fall / slope_unit, rise / slope_unit][:size])
        starts = [warm] if squared else [warm, candidates[0]]
    else:
        starts = candidates[: 2 if squared else 10]
    best = min((_refine(point_loss, point, 1 if squared else 4) for point in starts), key=point_loss)
    return Recursion(form=form, coefficients=expand(best), start=start, least=least)


def _refine(loss: _Loss, point: Floats, rounds: int) -> Floats:
    """Restart the simplex, which stalls on kinks, until it gains no more."""
    # Bounds keep the recursion stationary, and keep a fall from lowering the value at risk.
    bounds = optimize.Bounds([0, 0, 0, -5][: len(point)], [0.995, 10, 20, 20][: len(point)])
    value = np.inf
    for _ in range(rounds):
        point = np.clip(point, bounds.lb, bounds.ub)
        simplex = np.vstack([point, point + 0.05 * np.eye(len(point))])
        simplex[1, 0] = point[0] - 0.03 if point[0] > 0.5 else point[0] + 0.1
        options = {"initial_simplex": simplex, "xatol": 2e-3, "fatol": 1e-5}
        result = optimize.minimize(loss, point, method="Nelder-Mead", bounds=bounds, options=options)
        gain, point, value = value - result.fun, result.x, result.fun
        if gain < 2e-5:
            break
    return point


def _search_line(losses: Callable[[Floats], Floats], highest: float) -> float:
    """The best of a grid, then of finer grids around it."""
    grid = highest * np.linspace(0, 1, 300) ** 2
    for _ in range(3):
        best = int(np.argmin(losses(grid)))
        found = float(grid[best])
        grid = np.append(np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], 20), found)
        grid.sort()
    return found

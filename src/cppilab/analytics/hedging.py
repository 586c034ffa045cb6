"""The mean-variance hedge of an option on CPPI, and the risk that it leaves (after Wang and Tsoi, 2013).

The hedger trades the risky asset on the fund's own dates and minimises the variance of the final error
under the pricing measure. The best position is Cov(ΔP, X)/Var(X), with P the option's discounted price
and X the asset's discounted return over the next step.
"""

import math
from typing import NamedTuple

import numpy as np

from cppilab.analytics.fund import Fund, check_count, check_not_negative, growth
from cppilab.analytics.gap_price import step_mixture
from cppilab.analytics.tilting import mixture_weights
from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.measures.estimate import Estimate, mean
from cppilab.models.diffusion import add_jumps
from cppilab.models.returns import to_simple
from cppilab.models.spec import MertonJumps

_NODES = 801


class Hedge(NamedTuple):
    """The hedge of a sold put, in today's money. Risks are standard deviations of the final error.

    A call is the put plus the fund less a bond: its hedge holds m·C more, and leaves the same errors.
    """

    price: float
    """The put's price, by backward induction."""
    position: float
    """Money in the risky asset today under the mean-variance hedge. It is negative: a short sale."""
    delta_position: float
    """The same under the delta hedge, m·C·∂P/∂C."""
    unhedged_risk: Estimate
    delta_risk: Estimate
    residual_risk: Estimate
    """Under the mean-variance hedge."""
    errors: Floats
    """The price plus that hedge's gains less the payoff, on the third of the paths that is drawn plainly."""


def mean_variance_hedge(
    fund: Fund,
    volatility: float,
    steps: int,
    strike: float,
    jumps: MertonJumps | None = None,
    *,
    paths: int = 50_000,
    seed: int = 0,
) -> Hedge:
    """Find the hedge on a grid of cushions by quadrature, then run it beside the delta hedge on paths."""
    check_not_negative(volatility=volatility, strike=strike)
    check_count(1, steps=steps)
    check_count(10, paths=paths)
    interval = fund.years / steps
    bar = strike * growth(-fund.rate * fund.years) - fund.floor  # the strike of a put on the cushion
    grid = (abs(bar) if abs(bar) > 1e-6 else fund.cushion) * np.exp(
        np.sinh(np.linspace(-4.5, 4.5, _NODES)) / 2
    )
    prices, positions = _induct(fund.multiple, bar, grid, steps, *_quadrature(volatility, interval, jumps))
    deltas = fund.multiple * grid * np.gradient(prices, grid, axis=1)

    rng = np.random.default_rng(seed)
    deviation = volatility * math.sqrt(interval)
    shifts = np.arange(3) * fund.multiple * deviation  # towards the paths behind the mean and the variance
    shift = np.resize(shifts, paths)
    cushions = np.full(paths, fund.cushion)
    gains, shock_sums, lives = np.zeros((2, paths)), np.zeros(paths), np.zeros(paths)
    for step in range(steps):
        alive = cushions > 0
        shocks = (shift + rng.standard_normal(paths)) * alive
        shock_sums += shocks
        lives += alive
        logs = deviation * shocks - deviation**2 / 2
        if jumps:
            add_jumps(logs, jumps, interval, rng)
        moves = to_simple(logs) * alive
        node, share = _locate(grid, cushions)
        for gain, table in zip(gains, (positions[step], deltas[step]), strict=True):
            gain += moves * (table[node] + share * np.diff(table)[node])
        cushions = np.minimum(cushions * (1 + fund.multiple * moves), 1e100)
    price, position, delta = (
        float(np.interp(fund.cushion, grid, table[0])) for table in (prices, positions, deltas)
    )
    unhedged = price - np.maximum(bar - cushions, 0)
    weights = mixture_weights(shifts, shock_sums, lives)
    risks = (_root_mean_square(unhedged + gain, weights) for gain in (0, gains[1], gains[0]))
    return Hedge(price, position, delta, next(risks), next(risks), next(risks), (unhedged + gains[0])[::3])


def _root_mean_square(errors: Floats, weights: Floats) -> Estimate:
    square, error = mean(weights * errors**2)
    return Estimate(math.sqrt(square), error / (2 * math.sqrt(square)) if square else 0.0)


def _quadrature(volatility: float, interval: float, jumps: MertonJumps | None) -> tuple[Floats, Floats]:
    """A step's discounted simple returns, and their probabilities."""
    scores = np.linspace(-8, 8, 257)
    laws = np.array(step_mixture(volatility, interval, jumps))
    weights = np.outer(laws[:, 0], np.exp(-(scores**2) / 2))
    weights /= weights.sum()
    kept = weights > 1e-16
    moves, weights = np.expm1((laws[:, 1:2] + laws[:, 2:3] * scores)[kept]), weights[kept]
    if abs(weights @ moves) > 1e-6:
        raise InputError("volatility, jumps: one step is too volatile for the hedge; use more steps")
    return moves, weights


def _induct(
    multiple: float, bar: float, grid: Floats, steps: int, moves: Floats, weights: Floats
) -> tuple[Floats, Floats]:
    """The put's price and the best position at each date (steps, nodes).

    A step is linear in the next date's prices, apart from a breach, whose payoff is known at once.
    """
    variance = float(weights @ moves**2)
    kernels = np.stack([weights, weights * moves / variance if variance > 1e-24 else 0 * weights])
    factors = 1 + multiple * moves
    alive = factors > 0
    operators, breaches = np.empty((2, grid.size, grid.size)), np.empty((2, grid.size))
    for row, cushion in enumerate(grid):
        node, share = _locate(grid, cushion * factors[alive])
        for operator, kernel in zip(operators, kernels[:, alive], strict=True):
            operator[row] = np.bincount(node, kernel * (1 - share), grid.size)
            operator[row] += np.bincount(node + 1, kernel * share, grid.size)
        breaches[:, row] = kernels[:, ~alive] @ np.maximum(bar - cushion * factors[~alive], 0)
    tables = np.empty((2, steps, grid.size))
    later = np.maximum(bar - grid, 0)
    for step in reversed(range(steps)):
        tables[:, step] = operators @ later + breaches
        later = tables[0, step]
    return tables[0], tables[1]


def _locate(grid: Floats, cushions: Floats) -> tuple[Floats, Floats]:
    """The node at or below each cushion, and the share of the way to the next. The ends are flat."""
    inside = np.clip(cushions, grid[0], grid[-1])
    node = np.minimum(np.searchsorted(grid, inside, side="right"), grid.size - 1) - 1
    return node, (inside - grid[node]) / np.diff(grid)[node]

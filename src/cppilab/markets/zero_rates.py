"""Continuously compounded zero rates from par yields, and from Svensson's parameters. All in plain units."""

import numpy as np

from cppilab.core.arrays import Floats

SVENSSON_MATURITIES = np.r_[np.arange(0.25, 5, 0.25), np.arange(5, 10, 0.5), np.arange(10, 31)]
"""Close enough that a straight line between them follows the curve."""


def from_par(yields: Floats, maturities: Floats, coupons: int) -> Floats:
    """The zero rates, linear between each row's quoted maturities, that price each bond at par.

    A bond pays `coupons` times a year, counted back from its maturity. A short first period pays in
    proportion, so a bill earns simple interest. NaN stays NaN, and marks a yield that no rate can match.
    """
    schedules = [np.arange(life, 1e-9, -1 / coupons)[::-1] for life in maturities]
    times = np.unique(np.concatenate(schedules))
    zeros = np.full(yields.shape, np.nan)
    curve = np.zeros((len(yields), len(times)))
    reached = np.full(len(yields), -1.0)
    for column, (life, paid) in enumerate(zip(maturities, schedules, strict=True)):
        rows = np.flatnonzero(~np.isnan(yields[:, column]))
        rate = yields[rows, column]
        if not len(paid):
            zeros[rows, column] = rate
            continue
        last = reached[rows, None]
        # The share that the new rate has in the curve at each time: all of it for a row's first.
        share = np.where(last < 0, 1.0, np.clip((times - last) / (life - last), 0, 1))
        fixed = curve[rows] * (1 - share)
        at = np.searchsorted(times, paid)
        flows = rate[:, None] * np.diff(paid, prepend=0)
        flows[:, -1] += 1
        flows *= np.exp(-fixed[:, at] * paid)
        rate = _solve(flows, share[:, at] * paid, rate)
        zeros[rows, column], curve[rows], reached[rows] = rate, fixed + share * rate[:, None], life
    return zeros


def from_svensson(betas: Floats, taus: Floats, maturities: Floats) -> Floats:
    """Svensson (1994), for rows of four betas and two taus. With a fourth beta of 0, its tau is not read."""
    x = maturities / taus[:, :1]
    y = maturities / np.where(betas[:, 3:] == 0, 1.0, taus[:, 1:])
    slope, second = -np.expm1(-x) / x, -np.expm1(-y) / y
    loadings = np.stack([np.ones_like(x), slope, slope - np.exp(-x), second - np.exp(-y)])
    return np.einsum("rb,brm->rm", betas, loadings)


def _solve(flows: Floats, durations: Floats, rate: Floats) -> Floats:
    """Newton's method for the rate at which each row of flows is worth 1.

    The number of steps is fixed, so that a new date changes no digit of an earlier one.
    """
    with np.errstate(all="ignore"):
        for _ in range(8):
            worth = flows * np.exp(-durations * rate[:, None])
            step = (worth.sum(axis=1) - 1) / (worth * durations).sum(axis=1)
            rate = rate + step
    return np.where(np.abs(step) <= 1e-9, rate, np.nan)

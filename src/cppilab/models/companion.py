"""A second price series, such as a bond fund, drawn together with the asset under any path model."""

import math

import numpy as np
from pydantic import Field

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.spec import Spec
from cppilab.models.returns import checked_sample, to_simple

_SAME = 1e-12


class Companion(Spec):
    """The history's pairs of log returns, in ascending order of the asset's."""

    asset: list[float] = Field(min_length=2)
    safe: list[float] = Field(min_length=2)
    slope: float
    """Of the regression of `safe` on `asset`."""

    def draw(self, rng: np.random.Generator, returns: Floats) -> Floats:
        """The companion's simple return beside each of the asset's.

        A return that occurs in the history, as under a bootstrap, gets that of the same date. Any other gets
        one from among the √n dates with the nearest returns, moved along the regression line.
        """
        asset, safe, logs = np.array(self.asset), np.array(self.safe), np.log1p(returns)
        count, width = len(asset), math.isqrt(len(asset))
        first = np.searchsorted(asset, logs - _SAME)
        nearest = np.minimum(first, count - 1)
        is_known = np.abs(asset[nearest] - logs) <= _SAME
        ties = np.searchsorted(asset, asset + _SAME, "right") - np.arange(count)
        low = np.where(is_known, first, np.clip(first - width // 2, 0, count - width))
        chosen = low + (rng.random(returns.shape) * np.where(is_known, ties[nearest], width)).astype(np.int64)
        return to_simple(safe[chosen] + self.slope * (logs - asset[chosen]))


def fit_companion(asset_returns: Floats, safe_returns: Floats) -> Companion:
    """From the simple returns of both over the same steps."""
    asset, safe = (np.log1p(checked_sample(each, 2, "safe_asset")) for each in (asset_returns, safe_returns))
    if len(asset) != len(safe):
        raise InputError(f"safe_asset: has {len(safe)} returns, and the risky asset has {len(asset)}")
    order = np.argsort(asset, kind="stable")
    slope = np.cov(asset, safe, ddof=0)[0, 1] / asset.var() if asset.std() > _SAME else 0.0
    return Companion(asset=asset[order].tolist(), safe=safe[order].tolist(), slope=float(slope))

"""How much of a rising market a fund keeps."""

import math

from cppilab.core.arrays import Floats
from cppilab.measures.estimate import Estimate, mean


def upside_participation(fund: Floats, asset: Floats) -> Estimate:
    """The fund's mean total return over the asset's, on the paths where the asset's is positive.

    The error is that of a ratio of means. With fewer than two such paths, both are NaN.
    """
    rising = asset > 0
    if rising.sum() < 2:
        return Estimate(math.nan, math.nan)
    fund, asset = fund[rising], asset[rising]
    ratio = float(fund.mean() / asset.mean())
    return Estimate(ratio, mean(fund - ratio * asset).error / float(asset.mean()))

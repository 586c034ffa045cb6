"""Importance sampling for the rare paths on which a leveraged cushion grows large.

A gap costs in proportion to the cushion, whose logarithm has a variance of m²σ²T. Once that passes 2 or
so, plain sampling misses the paths that matter, and understates both a mean and its error. So some paths
get shocks with a positive mean. Others keep a mean of 0, which bounds every weight.
"""

import numpy as np

from cppilab.core.arrays import Floats


def mixture_weights(shifts: Floats, shock_sums: Floats, steps: int | Floats) -> Floats:
    """The likelihood ratio of each path, when its shocks' mean is any of `shifts` with equal chance.

    `shock_sums` are the sums of each path's `steps` normal shocks, shift included.
    """
    means = shifts[:, None]
    logs = means * shock_sums - steps * means**2 / 2
    return len(shifts) * np.exp(-np.logaddexp.reduce(logs, axis=0))

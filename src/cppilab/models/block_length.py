"""Block lengths for the bootstraps (Politis and White, 2004; Patton, Politis and White, 2009)."""

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.spec import Spec
from cppilab.models.returns import checked_sample


class BlockLengths(Spec):
    """The circular bootstrap's block length and the stationary bootstrap's mean block length, in steps."""

    circular: float
    stationary: float


def block_lengths(returns: Floats) -> BlockLengths:
    """Estimate on absolute log returns: it is the sizes of returns that depend on each other."""
    sizes = np.abs(np.log1p(checked_sample(returns, 20, "estimating a block length")))
    if sizes.std() < 1e-10:
        raise InputError("block: cannot be estimated from returns that all have the same size; give a value")

    from arch.bootstrap import optimal_block_length

    with np.errstate(all="ignore"):
        lengths = optimal_block_length(sizes).iloc[0]
    if not np.isfinite(lengths).all():
        raise InputError("block: the estimate is not a number for these returns; give a value")
    return BlockLengths(circular=float(lengths["circular"]), stationary=float(lengths["stationary"]))

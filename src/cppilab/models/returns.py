"""Checks and conversions between simple and log returns."""

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError

# exp(−30) − 1 is still above −1 in double precision.
_LARGEST_LOG_RETURN = 30.0


def checked_sample(returns: Floats | None, minimum: int, purpose: str, varying: bool = False) -> Floats:
    """A copy of one series of simple returns, or an `InputError` saying why `purpose` cannot use it."""
    if returns is None:
        raise InputError(f"{purpose} needs a history of returns, and none was given")
    sample = np.array(returns, dtype=np.float64)
    if sample.ndim != 1:
        raise InputError(f"{purpose} needs one series of returns, not an array of shape {sample.shape}")
    if len(sample) < minimum:
        raise InputError(f"{purpose} needs at least {minimum} returns, and the history has {len(sample)}")
    bad = np.flatnonzero(~(np.isfinite(sample) & (sample > -1)))
    if len(bad):
        raise InputError(
            f"{purpose} needs finite returns above -100%, and return {bad[0] + 1} is {sample[bad[0]]}"
        )
    if varying and sample.std() < 1e-10:
        raise InputError(f"{purpose} needs returns that vary, and these are all the same")
    return sample


def to_simple(log_returns: Floats) -> Floats:
    """Turn log returns, in place, into simple returns that are finite and above −1."""
    np.clip(log_returns, -_LARGEST_LOG_RETURN, _LARGEST_LOG_RETURN, out=log_returns)
    return np.expm1(log_returns, out=log_returns)

"""The returns that a study feeds to its models and funds."""

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.studies.spec import Convention


def fed_returns(closes: Floats, convention: Convention = "simple") -> Floats:
    """Returns that everything downstream takes to be simple.

    Only "simple" is right. The others mistake one kind of return for the other, as some published
    results do: "log_as_simple" compounds log returns, and "simple_as_log" models simple returns as logs.
    """
    simple = closes[1:] / closes[:-1] - 1.0
    if convention == "simple":
        return simple
    return np.log1p(simple) if convention == "log_as_simple" else np.expm1(simple)

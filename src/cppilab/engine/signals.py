"""Forecasts in the form that the kernel takes."""

from typing import NamedTuple

from cppilab.core.arrays import Floats


class Signals(NamedTuple):
    """Each forecast, flattened from (dates, paths). One that the strategy does not read is empty."""

    quantile: Floats
    shortfall: Floats
    mean: Floats
    volatility: Floats

"""The paper's measures of final values, and the pairs of them that it plots."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.measures.distribution import (
    excess_kurtosis,
    mean_absolute_deviation,
    quantile,
    standard_deviation,
    stone_r,
)
from cppilab.measures.estimate import Estimate, mean


class Measure(NamedTuple):
    """How a measure is shown and computed."""

    label: str
    format: str
    compute: Callable[[Floats], Estimate]


MEASURES = {
    "mean": Measure("Mean", ".2%", mean),
    "sd": Measure("Standard deviation", ".2%", standard_deviation),
    "excess_kurt": Measure("Excess kurtosis", ".2f", excess_kurtosis),
    "q95": Measure("Top 5% quantile", ".1%", partial(quantile, level=0.95)),
    "q99": Measure("Top 1% quantile", ".1%", partial(quantile, level=0.99)),
    "root": Measure("Root deviation", ".2%", partial(stone_r, order=0.5)),
    "mad": Measure("Mean absolute deviation", ".2%", mean_absolute_deviation),
    "semi": Measure("Semi-deviation", ".2%", partial(stone_r, order=2, below="mean")),
}
PRINTED = ("mean", "sd", "excess_kurt", "q95", "q99")
"""The rows of Table 2."""
PAIRS = (("mean", "sd"), ("q95", "sd"), ("q99", "sd"), ("mean", "mad"), ("mean", "semi"))
"""Performance and risk: those of Figures 6 to 8, and one for the downside alone."""
BELOW_CASH = "below_cash"
"""Stone's measure of order 0: the probability of doing worse than cash."""


def estimates(frame: pd.DataFrame) -> dict[tuple[object, ...], Estimate]:
    """A stored table whose last columns are `value` and `error`, by its other columns."""
    return {tuple(key): Estimate(value, error) for *key, value, error in frame.itertuples(index=False)}

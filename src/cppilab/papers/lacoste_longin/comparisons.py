"""Paired differences between the funds, from a measure's values on many independent samples."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.measures.estimate import Estimate, mean
from cppilab.papers.lacoste_longin.funds import METHODS, Variant, variants
from cppilab.papers.lacoste_longin.measures import MEASURES, PAIRS, PRINTED
from cppilab.papers.lacoste_longin.settings import Funds

Repeats = Mapping[str, Floats]
"""For one fund, each measure on each sample."""


def measure_samples(finals: Floats, names: Sequence[str]) -> dict[str, Floats]:
    """The measures on each row of final values."""
    return {name: np.array([MEASURES[name].compute(row).value for row in finals]) for name in names}


def differences(
    settings: Funds, funds: Mapping[Variant, Repeats], frontier: Sequence[Repeats]
) -> Iterator[tuple[str, str, str, float, float]]:
    """Rows of the comparison, the fund, the measure, and the difference with its error.

    "looser" is a fund less the one with the next tighter limit. "same_limit" is a cushion fund less the
    option fund with K′ = b. A risk's name is a cushion fund less the option fund that has as much of it.
    """
    for method in METHODS:
        for tighter, looser in pairwise(variants(settings, method)):
            for name in ("mean", "sd"):
                yield "looser", looser.key, name, *mean(funds[looser][name] - funds[tighter][name])
    for fund in variants(settings, "cushion"):
        twin = funds[Variant("option", fund.limit)]
        for name in PRINTED:
            yield "same_limit", fund.key, name, *mean(funds[fund][name] - twin[name])
        for performance, risk in PAIRS:
            yield risk, fund.key, performance, *lead_at_equal_risk(funds[fund], frontier, performance, risk)


def lead_at_equal_risk(fund: Repeats, frontier: Sequence[Repeats], performance: str, risk: str) -> Estimate:
    """The fund's performance above the line through the two frontier funds that bracket its risk.

    The error counts the noise in both coordinates. It is NaN where no two funds bracket the risk.
    """
    for low, high in pairwise(frontier):
        if low[risk].mean() <= fund[risk].mean() < high[risk].mean():
            slope = (high[performance] - low[performance]).mean() / (high[risk] - low[risk]).mean()
            return mean(fund[performance] - low[performance] - slope * (fund[risk] - low[risk]))
    return Estimate(math.nan, math.nan)

"""The paper's funds, the measures of their final values, and the notes on their terms."""

import math
from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.text import setting
from cppilab.measures.distribution import excess_kurtosis, quantile, standard_deviation, stone_r
from cppilab.measures.estimate import Estimate, mean
from cppilab.papers.lacoste_longin.settings import FinalValues, Funds

PAPER = "lacoste-longin"
PRINTED_PATHS = 4000
ASSET = "asset"

Method = Literal["option", "cushion"]
METHODS: dict[Method, str] = {"option": "Option method", "cushion": "Cushion method"}


class Variant(NamedTuple):
    """A fund. `limit` is the cap K′ of the option method or the b of the cushion method, and may be infinite."""

    method: Method
    limit: float

    @property
    def key(self) -> str:
        """As in the table of printed values."""
        return f"{self.method}/{'cap' if self.method == 'option' else 'b'}={self.limit:g}"

    @property
    def level(self) -> str:
        return "∞" if self.limit == math.inf else setting(self.limit)

    @property
    def label(self) -> str:
        return f"{'K′' if self.method == 'option' else 'b'} = {self.level}"


UNLIMITED = Variant("cushion", math.inf)


class Measure(NamedTuple):
    """How a measure is shown and computed."""

    label: str
    format: str
    compute: Callable[[Floats], Estimate]


MEASURES = {
    "mean": Measure("Mean", ".2%", mean),
    "sd": Measure("Standard deviation", ".2%", standard_deviation),
    "excess_kurt": Measure("Excess kurtosis", ",.2f", excess_kurtosis),
    "q95": Measure("Top 5% quantile", ".1%", partial(quantile, level=0.95)),
    "q99": Measure("Top 1% quantile", ".1%", partial(quantile, level=0.99)),
    "root": Measure("Root deviation", ".2%", partial(stone_r, order=0.5)),
    "mad": Measure("Mean absolute deviation", ".2%", partial(stone_r, order=1)),
    "semi": Measure("Semi-deviation", ".2%", partial(stone_r, order=2, below="mean")),
}
PRINTED = ("mean", "sd", "excess_kurt", "q95", "q99")
"""The rows of Table 2."""
PAIRS = (("mean", "sd"), ("q95", "sd"), ("q99", "sd"), ("mean", "mad"), ("mean", "semi"))
"""Performance and risk: those of Figures 6 to 8, and one for the downside alone."""


def variants(settings: Funds, *methods: Method) -> list[Variant]:
    """The funds of the given methods, or of both, from the tightest limit to none."""
    return [Variant(method, limit) for method in methods or METHODS for limit in (*settings.limits, math.inf)]


def estimates(frame: pd.DataFrame) -> dict[tuple[object, ...], Estimate]:
    """A stored table whose last columns are `value` and `error`, by its other columns."""
    return {tuple(key): Estimate(value, error) for *key, value, error in frame.itertuples(index=False)}


def terms_notes(settings: Funds) -> list[str]:
    """The parameters that the paper states, and those that it does not."""
    notes = [
        f"The guarantee is {settings.guarantee:.0%} of the capital after {settings.years:g} years, and cash earns "
        f"{settings.rate:.1%}. The asset has an expected return of {settings.drift:.1%} and a volatility of "
        f"{settings.volatility:.1%}. The paper states neither the multiple nor the time step: we take m = "
        f"{settings.multiple:g}, fitted to Table 2, and {settings.steps} steps of the Milstein scheme."
    ]
    if isinstance(settings, FinalValues):
        notes.append(
            f"All funds share {settings.repeats} simulated samples of the paper's {PRINTED_PATHS:,} paths."
        )
    return notes

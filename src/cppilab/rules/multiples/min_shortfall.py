"""The multiple with the least expected shortfall."""

import numpy as np
from pydantic import Field

from cppilab.forecasts.forecast import Forecast
from cppilab.rules.multiples._shared import Bounded, Keeping, bound
from cppilab.rules.rule import Fund, Inputs, Market, Now
from cppilab.rules.student import student_break_evens
from cppilab.rules.tails import best_break_evens


class MinShortfall(Keeping, Bounded):
    """m minimises E[L − C′ | C′ < L] (Ben Ameur and Prigent, 2014, criterion B3).

    For L ≤ C that rises with m, so m is the lowest allowed, unless the quantile forbids even that.
    """

    shock_degrees: float | None = Field(
        None, gt=2, le=200, description="Degrees of freedom of a Student t log return; normal if unset"
    )

    forecasts = ("quantile", "mean", "volatility")

    def derive(self, market: Market, forecast: Forecast) -> Inputs:
        if not self.follows_cushion and max(self.keep, self.final_keep or 0.0) <= 1.0:
            return {"break_even": 1.0}
        law = forecast["mean"] - np.log1p(market.cash), forecast["volatility"]
        if self.shock_degrees is None:
            return {"break_even": best_break_evens(*law)}
        return {"break_even": student_break_evens(*law, self.shock_degrees)}

    def decide(self, fund: Fund, now: Now) -> None:
        kept = self.kept(fund, now)
        if kept <= 1.0:
            fund.multiple = bound(kept, now.quantile, now, self.min_multiple)
        else:
            fund.multiple = self.bounded((kept - 1.0) / now.break_even)

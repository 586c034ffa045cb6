"""The multiple with the least expected shortfall."""

import numpy as np

from cppilab.forecasts.forecast import Forecast
from cppilab.rules.multiples._shared import Bounded, Keeping, bound
from cppilab.rules.rule import Fund, Inputs, Market, Now
from cppilab.rules.tails import best_break_evens


class MinShortfall(Keeping, Bounded):
    """m minimises E[L − C′ | C′ < L] for a normal log return (Ben Ameur and Prigent, 2014, criterion B3).

    For L ≤ C that rises with m, so m is the lowest allowed, unless the quantile forbids even that.
    """

    forecasts = ("quantile", "mean", "volatility")

    def derive(self, market: Market, forecast: Forecast) -> Inputs:
        if self.keep_base == "current" and self.keep <= 1.0:
            return {"break_even": 1.0}
        return {
            "break_even": best_break_evens(forecast["mean"] - np.log1p(market.cash), forecast["volatility"])
        }

    def decide(self, fund: Fund, now: Now) -> None:
        kept = self.kept(fund)
        if kept <= 1.0:
            fund.multiple = bound(kept, now.quantile, now, self.min_multiple)
        else:
            fund.multiple = self.bounded((kept - 1.0) / now.break_even)

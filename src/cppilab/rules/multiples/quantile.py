"""The multiple that a quantile allows."""

from cppilab.rules.multiples._shared import Keeping, bound
from cppilab.rules.rule import Fund, Now


class Quantile(Keeping):
    """m = (L/C − 1)/q, for the forecast quantile q (Ben Ameur and Prigent, 2014)."""

    forecasts = ("quantile",)

    def decide(self, fund: Fund, now: Now) -> None:
        fund.multiple = bound(self.kept(fund, now), now.quantile, now, self.max_multiple)

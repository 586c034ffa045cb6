"""The multiple that the expected shortfall allows."""

from cppilab.rules.multiples._shared import Keeping, bound
from cppilab.rules.rule import Fund, Now


class ExpectedShortfall(Keeping):
    """m = (L/C − 1)/x, for the forecast mean x of the tail (Mancinelli, section 4.2)."""

    forecasts = ("shortfall",)

    def decide(self, fund: Fund, now: Now) -> None:
        fund.multiple = bound(self.kept(fund, now), now.shortfall, now, self.max_multiple)

"""Risk control on the size of a gap."""

from cppilab.rules.controls._control import Control
from cppilab.rules.rule import Fund, Now
from cppilab.rules.tails import gap_quantile


class Gap(Control):
    """θ is the quantile of the cushion's growth, given that a gap occurs (Ben Ameur and Prigent, 2011)."""

    forecasts = ("mean", "volatility")

    def decide(self, fund: Fund, now: Now) -> None:
        self.control(fund, gap_quantile(fund.multiple, now.mean, now.volatility, now.level))

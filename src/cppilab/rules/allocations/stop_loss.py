"""A stop-loss."""

from cppilab.rules.allocations._weighted import Weighted
from cppilab.rules.floors._margin import Margin
from cppilab.rules.rule import Fund, Now


class StopLoss(Margin, Weighted):
    """Holds `weight` while the value is above the floor with its margin, and otherwise the safe asset."""

    def decide(self, fund: Fund, now: Now) -> None:
        fund.target = self.weight * fund.value if fund.value > fund.floor + fund.margin else 0.0

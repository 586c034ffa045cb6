"""A constant mix."""

from cppilab.rules.allocations._weighted import Weighted
from cppilab.rules.rule import Fund, Now


class ConstantMix(Weighted):
    """Restores an exposure of `weight` on each review."""

    def decide(self, fund: Fund, now: Now) -> None:
        fund.target = self.weight * fund.value

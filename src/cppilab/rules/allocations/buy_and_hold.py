"""Buy and hold."""

from cppilab.rules.allocations._weighted import Weighted
from cppilab.rules.rule import Fund, Now


class BuyAndHold(Weighted):
    """Invests `weight` of the capital, and of each later payment, and never trades again."""

    state = {"unspent": 1.0}

    def pay(self, fund: Fund, now: Now) -> None:
        fund.unspent = fund.unspent * fund.kept + now.added

    def decide(self, fund: Fund, now: Now) -> None:
        fund.ordered = fund.unspent > 0.0
        if fund.ordered:
            fund.target = fund.held + self.weight * fund.unspent
        fund.unspent = 0.0

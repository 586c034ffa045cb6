"""Proportion portfolio insurance."""

from cppilab.rules.rule import AllocationRule, Fund, Now


class Cushion(AllocationRule):
    """Invests m·C, where the cushion C is the value less the floor and the margin."""

    cushioned = True

    def decide(self, fund: Fund, now: Now) -> None:
        fund.target = fund.multiple * (fund.value - fund.floor - fund.margin)

"""The multiple of standard CPPI."""

from cppilab.rules.multiples._shared import Chosen
from cppilab.rules.rule import Fund, Now


class Constant(Chosen):
    """m = `multiple`."""

    def decide(self, fund: Fund, now: Now) -> None:
        fund.multiple = self.multiple

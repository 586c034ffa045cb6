"""The ratchet."""

from pydantic import Field

from cppilab.rules.floors._margin import Margin, take
from cppilab.rules.rule import FloorRule, Fund, Now


class Ratchet(Margin, FloorRule):
    """Raises the margin so that m·C/V is at most `ratchet_level`.

    Boulier and Kanniganti (2005), as Ben Ameur and Prigent (2011) give it.
    """

    ratchet_level: float = Field(1.0, gt=0, description="Exposure above which gains move into the floor")

    def decide(self, fund: Fund, now: Now) -> None:
        whole = fund.value - fund.floor
        if whole > 0.0 and fund.multiple > 0.0:
            margin = whole - fund.value * self.ratchet_level / fund.multiple
            if margin > fund.margin:
                fund.triggers += 1.0
                take(fund, margin, False)

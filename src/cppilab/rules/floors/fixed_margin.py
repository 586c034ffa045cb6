"""The margin that is released in fixed proportions."""

from pydantic import Field

from cppilab.rules.floors._margin import Triggered, take
from cppilab.rules.rule import Fund, Now


class FixedMargin(Triggered):
    """Sets M to M·(1 − `release`) whenever m·C/V ≤ `trigger`.

    Boulier and Kanniganti (2005), as Ben Ameur and Prigent (2011) give it.
    """

    release: float = Field(0.5, gt=0, le=1, description="Share of the margin released at each trigger")

    def decide(self, fund: Fund, now: Now) -> None:
        if fund.value > fund.floor and self.is_low(fund):
            fund.triggers += 1.0
            if fund.margin > 0.0 and fund.multiple > 0.0:
                take(fund, fund.margin * (1.0 - self.release), False)

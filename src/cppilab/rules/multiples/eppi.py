"""Exponential proportion portfolio insurance."""

from typing import Literal

from pydantic import Field

from cppilab.rules.multiples._shared import Bounded, Chosen
from cppilab.rules.rule import Fund, Now


class Eppi(Chosen, Bounded):
    """m = `multiple` − 1 + (S/S′)^`exponent`, for a reference price S′ (Mancinelli, section 4)."""

    exponent: float = Field(2.0, ge=0, le=100, description="EPPI's power of the price ratio")
    reference_price: Literal["previous", "initial"] = Field(
        "previous", description="EPPI's reference: the previous rebalancing date or the start"
    )

    state = {"reference": 1.0}

    def decide(self, fund: Fund, now: Now) -> None:
        ratio = min(max(fund.price, 0.0) / max(fund.reference, 1e-300), 1e3)  # More could overflow.
        fund.multiple = self.bounded(self.multiple - 1.0 + ratio**self.exponent)
        if self.reference_price == "previous":
            fund.reference = fund.price

"""An exposure that is a function of the date and the cushion."""

import math

from pydantic import Field

from cppilab.rules.multiples._shared import Capped, Chosen, glide, relative_cushion
from cppilab.rules.rule import Fund, Now


class ExposureFunction(Chosen, Capped):
    """The exposure is `multiple`·C₀·(C/C₀)^`cushion_power`: an e(t, C) of Ben Ameur and Prigent (2014).

    `max_multiple` keeps their two conditions: e(t, 0) = 0, and e ≤ C/d for the largest fall d.
    """

    cushion_power: float = Field(0.5, ge=0, le=2, description="Power of the cushion in the exposure")
    final_multiple: float | None = Field(
        None, ge=0, description="What `multiple` moves to, in a straight line, by maturity"
    )

    @property
    def follows_cushion(self) -> bool:
        return True

    def exposure(self, cushion: float, now: Now) -> float:
        """e(t, C), with both amounts over the first cushion."""
        return glide(self.multiple, self.final_multiple, now) * math.pow(cushion, self.cushion_power)

    def decide(self, fund: Fund, now: Now) -> None:
        cushion = relative_cushion(fund)
        fund.multiple = min(max(self.exposure(cushion, now), 0.0) / cushion, self.max_multiple)

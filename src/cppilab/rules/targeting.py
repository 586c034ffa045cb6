"""A target for the volatility, which an allocation and a multiple rule share."""

import math

from pydantic import Field

from cppilab.rules.rule import Now, Rule


class Targeting(Rule):
    """Scales by the target over the forecast."""

    target_volatility: float = Field(
        0.15, gt=0, description="Annual volatility at which `multiple`, or a full exposure, applies"
    )

    forecasts = ("volatility",)

    def scale(self, now: Now) -> float:
        """`target_volatility`/σ."""
        return self.target_volatility / math.sqrt(now.year) / max(now.volatility, 1e-12)

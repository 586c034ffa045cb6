"""The multiple that follows the volatility."""

from cppilab.rules.multiples._shared import Bounded, Chosen
from cppilab.rules.rule import Fund, Now
from cppilab.rules.targeting import Targeting


class VolatilityScaled(Chosen, Targeting, Bounded):
    """m = `multiple`·`target_volatility`/σ, for the forecast annual volatility σ (Mancinelli, section 4)."""

    def decide(self, fund: Fund, now: Now) -> None:
        fund.multiple = self.bounded(self.multiple * self.scale(now))

    def notes(self) -> list[str]:
        if self.multiple > self.min_multiple:
            return []
        return [
            f"With a multiple of {self.multiple:g} and a min_multiple of {self.min_multiple:g}, high volatility "
            "never lowers the multiple, so the fund can behave as buy-and-hold. Lower min_multiple, or use the "
            "strategy volatility_target."
        ]

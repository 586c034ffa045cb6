"""A plain volatility target."""

from cppilab.rules.rule import AllocationRule, Fund, Now
from cppilab.rules.targeting import Targeting


class VolatilityTarget(Targeting, AllocationRule):
    """No insurance; an exposure of `target_volatility`/σ, for the forecast annual volatility σ."""

    def decide(self, fund: Fund, now: Now) -> None:
        fund.target = self.scale(now) * fund.value

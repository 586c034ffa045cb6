"""A plain volatility target."""

from cppilab.rules.rule import Allocation, Fund, Now
from cppilab.rules.targeting import Targeting


class VolatilityTarget(Targeting, Allocation):
    """No insurance; an exposure of `target_volatility`/σ, for the forecast annual volatility σ."""

    def decide(self, fund: Fund, now: Now) -> None:
        fund.target = self.scale(now) * fund.value

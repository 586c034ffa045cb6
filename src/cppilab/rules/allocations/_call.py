"""What the option-based funds share."""

import math
from typing import Any

from pydantic import Field

from cppilab.rules.options import geared, option_fund
from cppilab.rules.rule import AllocationRule, Fund, Now


class Call(AllocationRule):
    """A bond and a call on the amount `fund.asset`, which is λ·S net of fees (Lacoste and Longin).

    After a payment or a withdrawal, the call is exchanged for the one that the new value buys. Money that
    no call can absorb is `fund.surplus`, a face amount of the bond.
    """

    cap: float | None = Field(None, gt=0, description="Highest gain of an option fund, over the guarantee")
    option_volatility: float = Field(0.2, ge=0, description="Annual volatility at which options are priced")

    state = {"asset": 0.0, "surplus": 0.0, "exchange": 0.0}

    def launch(self, fund: Fund, now: Now) -> None:
        fund.asset = geared(fund.value, fund.floor, self.cap or math.inf, self._deviation(now))

    def pay(self, fund: Fund, now: Now) -> None:
        fund.exchange = 1.0

    def decide(self, fund: Fund, now: Now) -> None:
        if fund.exchange:
            # A kernel makes this call on every date, so the product lets it return at once on the others.
            fund.asset = geared(
                fund.exchange * fund.value, fund.floor, self.cap or math.inf, self._deviation(now)
            )
            fund.surplus = 0.0 if fund.asset else (fund.value - fund.floor) / now.discount
        fund.exchange = 0.0
        fund.target = self.replica(fund, fund.floor, now)[1]

    def earn(self, fund: Fund, now: Now, then: Now) -> None:
        fund.asset *= (1.0 + now._risky) * now._after_fee

    def replica(self, fund: Fund, floor: float, now: Now) -> tuple[float, float]:
        """The value of the bond and the call, and the amount of the asset that replicates them."""
        return option_fund(fund.asset, floor, self.cap or math.inf, self._deviation(now))

    def check(self, strategy: Any) -> None:
        if strategy.guarantee == 0 or strategy.margin > 0:
            raise ValueError(f"allocation {strategy.allocation} needs a guarantee above 0 and no margin")

    def check_cost(self, cost: float) -> None:
        if self.cap is not None and cost * (1 + self.cap) <= 1:
            raise ValueError(
                f"cap {self.cap:g} pays less than cash does; it must be above {1 / cost - 1:.4f}"
            )

    def _deviation(self, now: Now) -> float:
        return self.option_volatility * math.sqrt(now.remaining)

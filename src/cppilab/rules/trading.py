"""From a target to a position, with its frictions, and what that position earns."""

import math

import numpy as np
from pydantic import Field

from cppilab.rules.rule import Fund, Inputs, Market, Now, Rule

_NO_ORDER = -1.0


class Trading(Rule):
    """An order is a share of value. Its cost comes out of the fund, and it applies to what is left."""

    rebalance_every: int = Field(1, ge=1, description="Steps between rebalancing dates")
    band: float = Field(
        0.0, ge=0, lt=1, description="No trade while the exposure is this close to its target"
    )
    lag: int = Field(0, ge=0, le=30, description="Steps between a decision and its trade")
    trading_cost: float = Field(0.0, ge=0, le=0.05, description="Cost of a trade, over the amount traded")
    borrowing_spread: float = Field(
        0.0, ge=0, le=0.5, description="Annual rate paid on debt above the cash rate"
    )

    def prepare(self, market: Market) -> Inputs:
        return {
            "review": market.reviews * ((market.reviews.cumsum(axis=0) - 1) % self.rebalance_every == 0),
            "_spread": np.expm1(self.borrowing_spread * market.length),
        }

    def launch(self, fund: Fund, now: Now) -> None:
        for place in range(self.lag):
            setattr(fund, f"order_{place}", _NO_ORDER)

    def trade(self, fund: Fund, now: Now) -> None:
        due, wanted = self._delayed(fund, now) if self.lag else (fund.ordered, fund.target)
        needed = due and self._outside_band(fund, now, wanted)
        filled = self._filled(fund, wanted)
        fund.exposure = filled if needed else fund.held
        fund.paid = self.trading_cost * abs(fund.exposure - fund.held)

    def earn(self, fund: Fund, now: Now, then: Now) -> None:
        safe = fund.value - fund.paid - fund.exposure
        interest = now._spread * (1.0 + now._safe) * max(-safe, 0.0)
        before_fee = fund.exposure * (1.0 + now._risky) + safe * (1.0 + now._safe) - interest
        fund.value = before_fee * now._after_fee
        fund.costs += fund.paid + interest + (before_fee - fund.value)

    def _delayed(self, fund: Fund, now: Now) -> tuple[bool, float]:
        """Queue today's order, and give the one that falls due. The first purchase has no lag."""
        share = fund.order_0
        for place in range(1, self.lag):
            setattr(fund, f"order_{place - 1}", getattr(fund, f"order_{place}"))
        order = fund.target / max(fund.value, 1e-300) if fund.ordered and not now.first else _NO_ORDER
        setattr(fund, f"order_{self.lag - 1}", order)
        return (fund.ordered, fund.target) if now.first else (share >= 0.0, share * max(fund.value, 0.0))

    def _outside_band(self, fund: Fund, now: Now, wanted: float) -> bool:
        return not self.band or abs(wanted - fund.held) > self.band * fund.value or wanted == 0.0 or now.first

    def _filled(self, fund: Fund, wanted: float) -> float:
        if not self.trading_cost:
            return wanted
        cost = math.copysign(self.trading_cost, wanted - fund.held)
        left = max(fund.value + cost * wanted, max(0.5 * fund.value, 1e-300))
        return wanted * (fund.value + cost * fund.held) / left

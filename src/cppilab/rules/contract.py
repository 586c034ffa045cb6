"""What every fund has: a guarantee, a fee, payments, and a safe asset."""

from typing import Literal

import numpy as np
from pydantic import Field

from cppilab.core.spec import Share
from cppilab.rules.rule import Fund, Inputs, Market, Now, Rule


class Contract(Rule):
    """Each payment adds `guarantee` times itself to what is owed. A withdrawal cuts that in proportion."""

    guarantee: Share = Field(0.85, ge=0, description="Share of the money paid in that is owed at maturity")
    fee: float = Field(0.0, ge=0, le=0.2, description="Annual management fee, over the value")
    contribution: float = Field(0.0, ge=0, le=1e6, description="Paid in each month, over the first capital")
    safe_asset: Literal["bond", "cash"] = Field("bond", description="What is held safe, given a curve")

    state = {"base": 1.0}  # The money paid in, less the share that has been withdrawn.

    def prepare(self, market: Market) -> Inputs:
        added, taken = market.payments.clip(min=0), -market.payments.clip(max=0)
        if self.contribution:
            due = np.diff(market.months, axis=0, prepend=market.months[:1]) * (market.remaining > 0)
            added = added + self.contribution * due
        return {
            "first": np.arange(len(market.time))[:, None] == 0,
            "review": market.reviews,
            "time": market.time,
            "remaining": market.remaining,
            "year": market.year,
            "cash": market.cash,
            "discount": market.bond * np.exp(self.fee * market.remaining) if self.fee else market.bond,
            "added": added,
            "taken": taken,
            "flows": added + taken > 0,
            "_safe": market.earned[self.safe_asset],
            "_after_fee": np.exp(-self.fee * market.length),
        }

    def pay(self, fund: Fund, now: Now) -> None:
        taken = min(now.taken, max(fund.value, 0.0))
        fund.kept = 1.0 - taken / max(fund.value, 1e-300) if now.taken else 1.0
        fund.value += now.added - taken
        fund.held *= fund.kept  # A withdrawal takes its share of each holding.
        fund.base = fund.base * fund.kept + now.added
        fund.paid_in += now.added
        fund.withdrawn += taken

    def mark(self, fund: Fund, now: Now) -> None:
        fund.owed = fund.guaranteed = self.guarantee * fund.base
        fund.promised = 0.0

    def earn(self, fund: Fund, now: Now, then: Now) -> None:
        gross = 1.0 + now._risky
        fund.price *= gross
        fund.held = fund.exposure * gross * now._after_fee

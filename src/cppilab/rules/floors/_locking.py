"""What the rules that lock in gains share."""

from typing import Any

import numpy as np
from pydantic import Field

from cppilab.core.arrays import Floats
from cppilab.rules.floors._margin import Margin
from cppilab.rules.rule import FloorRule, Fund, Market, Now

NO_MATURITY = {"guarantee": 0.0, "safe_asset": "cash"}
"""What a contract that owes nothing at a set date fixes. A long bond would only add risk to it."""


class Peaked(Margin, FloorRule):
    """Keeps the highest value. A payment adds to it, and a withdrawal cuts it in proportion."""

    state = {**Margin.state, "peak": 1.0}

    def pay(self, fund: Fund, now: Now) -> None:
        Margin.pay(self, fund, now)
        fund.peak = fund.peak * fund.kept + now.added


class Locking(Margin, FloorRule):
    """Protects a share of a past value."""

    lock_in: float = Field(
        0.85, gt=0, le=1, description="Share of the highest or reset value that is protected"
    )

    def check(self, strategy: Any) -> None:
        if self.lock_in == 1:
            raise ValueError("lock_in: must be less than 1, or the fund has no cushion")


def every(months: int, market: Market) -> Floats:
    """1 on the first date of each period of so many months since the launch."""
    periods = market.months // months
    return np.sign(np.diff(periods, axis=0, prepend=periods[:1]))

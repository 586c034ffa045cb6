"""The high-water mark of lock-in savings plans."""

from typing import Any

from pydantic import Field

from cppilab.rules.floors._locking import Locking, Peaked, every
from cppilab.rules.rule import Fund, Inputs, Market, Now


class HighWaterMark(Peaked, Locking):
    """Owes at maturity a share of the highest value on observation dates, if that beats the guarantee.

    F = max(`guarantee`, `lock_in`·peak)·D. Only the value at maturity can break the promise.
    """

    observe_months: int = Field(1, ge=0, description="Months between observation dates; 0 for every step")

    def prepare(self, market: Market) -> Inputs:
        return {"observed": every(self.observe_months, market) if self.observe_months else 1.0}

    def mark(self, fund: Fund, now: Now) -> None:
        if now.observed:
            fund.peak = max(fund.peak, fund.value)
        fund.owed = max(fund.owed, self.lock_in * fund.peak)

    def opening(self, guarantee: float, discount: float) -> float:
        return max(guarantee, self.lock_in) * discount

    def check(self, strategy: Any) -> None:
        """The whole of the highest value may be owed, since its floor is discounted."""

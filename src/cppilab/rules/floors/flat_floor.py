"""The floor that stays level."""

from cppilab.rules.floors._margin import Margin
from cppilab.rules.rule import FloorRule, Fund, Now


class FlatFloor(Margin, FloorRule):
    """Never under the guarantee, which is not discounted.

    F = `guarantee`. A value under it on any date breaks the promise.
    """

    fixes = {"safe_asset": "cash"}

    def mark(self, fund: Fund, now: Now) -> None:
        fund.promised, fund.owed = fund.guaranteed, 0.0

    def opening(self, guarantee: float, discount: float) -> float:
        return guarantee

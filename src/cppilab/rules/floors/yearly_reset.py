"""The floor that is reset each year."""

from pydantic import Field

from cppilab.rules.floors._locking import NO_MATURITY, Locking, every
from cppilab.rules.floors._margin import Margin
from cppilab.rules.rule import Fund, Inputs, Market, Now


class YearlyReset(Locking):
    """Never under a share of the value on the last reset date, so the floor may fall.

    F = `lock_in`·V(reset). A value under it on any date breaks the promise, the next reset date included.
    """

    reset_months: int = Field(12, ge=1, description="Months between the dates on which the floor is reset")

    state = {**Margin.state, "reset_value": 1.0}
    fixes = NO_MATURITY

    def prepare(self, market: Market) -> Inputs:
        return {"reset": every(self.reset_months, market)}

    def pay(self, fund: Fund, now: Now) -> None:
        Margin.pay(self, fund, now)
        fund.reset_value = fund.reset_value * fund.kept + now.added

    def mark(self, fund: Fund, now: Now) -> None:
        if now.reset:
            fund.reset_value = max(fund.value, 0.0)
        fund.promised = fund.guaranteed = self.lock_in * fund.reset_value

    def opening(self, guarantee: float, discount: float) -> float:
        return self.lock_in

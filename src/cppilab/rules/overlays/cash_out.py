"""The cash-out clause."""

from pydantic import Field

from cppilab.rules.rule import Fund, Now, Rule


class CashOut(Rule):
    """Holds the safe asset for good once the cushion is under a share of the value: C/V < `cash_out`."""

    cash_out: float | None = Field(
        None,
        gt=0,
        lt=1,
        description="Cushion, over the value, under which the fund leaves the market for good",
    )

    state = {"cashed_out": 0.0}

    def decide(self, fund: Fund, now: Now) -> None:
        if fund.cashed_out or fund.value - fund.floor - fund.margin < (self.cash_out or 0.0) * fund.value:
            fund.cashed_out, fund.target = 1.0, 0.0

"""Limits on the exposure."""

from typing import Any

from pydantic import Field

from cppilab.rules.rule import Fund, Now, Rule


class Limits(Rule):
    """Holds the target between two shares of value. A fund with no value left holds nothing."""

    min_exposure: float = Field(0.0, ge=0, description="Lowest exposure, even under the floor")
    max_exposure: float | None = Field(1.0, gt=0, description="Highest exposure; null for no limit")

    def decide(self, fund: Fund, now: Now) -> None:
        value = max(fund.value, 0.0)
        fund.least, fund.most = self.min_exposure * value, (self.max_exposure or 1e300) * value
        if fund.ordered:
            fund.target = min(max(fund.target, fund.least), fund.most)

    def check(self, strategy: Any) -> None:
        if self.max_exposure is not None and self.min_exposure > self.max_exposure:
            raise ValueError(
                f"min_exposure {self.min_exposure:g} is above max_exposure {self.max_exposure:g}"
            )

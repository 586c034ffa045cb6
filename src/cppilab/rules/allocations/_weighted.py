"""What the yardsticks share."""

from typing import Any

from pydantic import Field

from cppilab.rules.rule import AllocationRule


class Weighted(AllocationRule):
    """Invests a set share of value."""

    weight: float = Field(1.0, ge=0, description="Exposure of buy-and-hold, constant mix and stop-loss")

    def check(self, strategy: Any) -> None:
        if strategy.max_exposure is not None and self.weight > strategy.max_exposure:
            raise ValueError(f"weight {self.weight:g} is above max_exposure {strategy.max_exposure:g}")

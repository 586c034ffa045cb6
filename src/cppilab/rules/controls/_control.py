"""What the risk controls share."""

from typing import Literal

from pydantic import Field

from cppilab.rules.rule import Fund, Rule


class Control(Rule):
    """Where its θ is negative, the controlled margin puts the floor at V + L/θ."""

    threshold: float = Field(
        0.05, ge=0, le=1, description="Loss that the risk control accepts, over the cushion"
    )
    threshold_base: Literal["current", "initial"] = Field(
        "current", description="Which cushion `threshold` is a share of"
    )

    def control(self, fund: Fund, theta: float) -> None:
        """Tell the floor rule whether the fund is at risk, and the margin at which the condition binds."""
        whole = fund.value - fund.floor
        base = fund.first_cushion * fund.base if self.threshold_base == "initial" else whole
        fund.has_control, fund.at_risk = True, theta < 0.0
        fund.controlled_margin = whole + self.threshold * base / min(theta, -1e-300)

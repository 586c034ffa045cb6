"""The conditional floor that moves both ways."""

from typing import Any

from cppilab.rules.floors._margin import Resetting, is_crossed, take
from cppilab.rules.rule import Fund, Now


class Conditional(Resetting):
    """Resets the margin if C ≤ 0, and otherwise moves it to where the risk control binds if θ < 0.

    Pluzanski and Prigent (2023), Proposition 5.
    """

    def decide(self, fund: Fund, now: Now) -> None:
        crossed = is_crossed(fund)
        if fund.value > fund.floor and (crossed or fund.at_risk):
            fund.triggers += 1.0
            if fund.multiple > 0.0:
                take(fund, max(self.reset(fund) if crossed else fund.controlled_margin, 0.0), not crossed)

    def check(self, strategy: Any) -> None:
        if strategy.risk_control == "none":
            raise ValueError("floor_rule conditional needs a risk_control: level, variation or gap")

"""The floor set by the value at risk of a gap."""

from typing import Any

from cppilab.rules.floors._margin import Margin, take
from cppilab.rules.rule import FloorRule, Fund, Now


class VarFloor(Margin, FloorRule):
    """Raises the margin to where the risk control binds, and never lowers it.

    Ben Ameur and Prigent (2011), Proposition 3.
    """

    controlled = True

    def decide(self, fund: Fund, now: Now) -> None:
        if fund.value > fund.floor and fund.at_risk and fund.controlled_margin > fund.margin:
            fund.triggers += 1.0
            take(fund, fund.controlled_margin, True)

    def check(self, strategy: Any) -> None:
        if strategy.risk_control == "none":
            raise ValueError("floor_rule var_floor needs a risk_control: level, variation or gap")

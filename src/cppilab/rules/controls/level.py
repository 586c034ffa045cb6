"""Risk control on the cushion's level."""

from cppilab.rules.controls._control import Control
from cppilab.rules.rule import Fund, Now


class Level(Control):
    """θ = 1 + m·q, the quantile of the cushion's growth (Pluzanski and Prigent, 2023)."""

    forecasts = ("quantile",)

    def decide(self, fund: Fund, now: Now) -> None:
        self.control(fund, 1.0 + fund.multiple * now.quantile)

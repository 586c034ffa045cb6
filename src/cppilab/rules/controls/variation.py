"""Risk control on the cushion's variation."""

from cppilab.rules.controls._control import Control
from cppilab.rules.rule import Fund, Now


class Variation(Control):
    """θ = m·q, the quantile of the cushion's change (Pluzanski and Prigent, 2023, section 3.2)."""

    forecasts = ("quantile",)

    def decide(self, fund: Fund, now: Now) -> None:
        self.control(fund, fund.multiple * now.quantile)

"""The ex-ante conditional floor."""

from cppilab.rules.floors._margin import Releasing, is_crossed
from cppilab.rules.rule import Fund, Now


class ExAnte(Releasing):
    """Releases margin when the cushion is gone or is forecast to go: C ≤ 0 or θ < 0.

    Pluzanski and Prigent (2023), Proposition 8. With no risk control, θ = 1 + m·q.
    """

    forecasts = ("quantile",)

    def decide(self, fund: Fund, now: Now) -> None:
        if self._is_triggered(fund, now):
            self.release(fund)

    def _is_triggered(self, fund: Fund, now: Now) -> bool:
        at_risk = fund.at_risk if fund.has_control else 1.0 + fund.multiple * now.quantile < 0.0
        return fund.value > fund.floor and (is_crossed(fund) or at_risk)

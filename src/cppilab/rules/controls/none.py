"""No risk control."""

from cppilab.rules.rule import Fund, Now, Rule


class NoControl(Rule):
    """The floor rule sets its margin without a quantile condition."""

    def decide(self, fund: Fund, now: Now) -> None:
        fund.has_control, fund.at_risk, fund.controlled_margin = False, False, 0.0

"""What the rules with a margin share."""

from typing import Literal

from pydantic import Field

from cppilab.rules.rule import FloorRule, Fund, Now, Rule


class Margin(Rule):
    """A reserve M above the floor F. It starts at `margin`·D, and grows as the discount factor D does."""

    margin: float = Field(0.0, ge=0, lt=1, description="Reserve above the guarantee, valued at maturity")

    state = {"margin": 0.0}

    def launch(self, fund: Fund, now: Now) -> None:
        fund.margin = self.margin * now.discount * fund.base

    def pay(self, fund: Fund, now: Now) -> None:
        fund.margin = fund.margin * fund.kept + self.margin * now.discount * now.added

    def earn(self, fund: Fund, now: Now, then: Now) -> None:
        fund.margin *= then.discount / now.discount


class Triggered(Margin, FloorRule):
    """A margin that is released when the exposure is low."""

    trigger: float = Field(0.05, ge=0, description="Exposure at or below which margin is released")

    def is_low(self, fund: Fund) -> bool:
        """m·C/V ≤ `trigger`."""
        return fund.multiple * (fund.value - fund.floor - fund.margin) <= self.trigger * fund.value


class Resetting(Triggered):
    """A margin that is set by a risk control, or else so that it restores the trigger's exposure."""

    margin_share: float | None = Field(
        None, ge=0, lt=1, description="Share of the cushion left as margin once the floor is crossed"
    )

    controlled = True

    def reset(self, fund: Fund) -> float:
        """The margin without risk control: V·(1 − `trigger`/m) − F, or a set share of V − F."""
        whole = fund.value - fund.floor
        if self.margin_share is not None and is_crossed(fund):
            return self.margin_share * whole
        return whole - fund.value * (self.trigger / max(fund.multiple, 1e-300))


class Releasing(Resetting):
    """Pluzanski and Prigent (2023), Propositions 8 and 9. The margin only falls."""

    on_crossing: Literal["control", "share"] = Field(
        "control", description="Whether the risk control still sets the margin once the floor is crossed"
    )

    def release(self, fund: Fund) -> None:
        """Count a trigger, and take the new margin if it is lower."""
        fund.triggers += 1.0
        controlled = self._is_controlled(fund)
        margin = max(choose(controlled, fund.controlled_margin, self.reset(fund)), 0.0)
        if margin < fund.margin and fund.multiple > 0.0:
            take(fund, margin, controlled)

    def _is_controlled(self, fund: Fund) -> bool:
        return fund.at_risk and not (self.on_crossing == "share" and is_crossed(fund))


def choose(condition: bool, one: float, other: float) -> float:
    """As a function of its own, a choice does not make the compiler repeat all that follows it."""
    return one if condition else other


def is_crossed(fund: Fund) -> bool:
    """Whether the value is at or under the floor with its margin."""
    return fund.value - fund.floor <= fund.margin


def take(fund: Fund, margin: float, controlled: bool) -> None:
    """Set the margin, and count it as taken with or without risk control."""
    fund.margin = margin
    if controlled:
        fund.rc += 1.0
    else:
        fund.no_rc += 1.0

"""The parameters that multiple rules share, and the bound that a quantile sets."""

import math
from typing import Any, Literal

from pydantic import Field

from cppilab.rules.rule import Fund, MultipleRule, Now


class Chosen(MultipleRule):
    """Starts from a multiple that the user chooses."""

    multiple: float = Field(6.0, gt=0, description="Exposure for each unit of cushion")


class Capped(MultipleRule):
    """Has a highest multiple."""

    max_multiple: float = Field(20.0, gt=0, description="Highest multiple of a varying rule")


class Bounded(Capped):
    """Has a lowest multiple too."""

    min_multiple: float = Field(1.0, gt=0, description="Lowest multiple that a rule may choose freely")

    def bounded(self, multiple: float) -> float:
        return min(max(multiple, self.min_multiple), self.max_multiple)

    def check(self, strategy: Any) -> None:
        if self.min_multiple > self.max_multiple:
            raise ValueError(
                f"min_multiple {self.min_multiple:g} is above max_multiple {self.max_multiple:g}"
            )


class Keeping(Capped):
    """Keeps a cushion L over the next step.

    Returns are taken in excess of cash, so L earns interest as the floor does. At a rate of 0 the formulas
    are those of Ben Ameur and Prigent (2014).
    """

    keep: float = Field(0.0, ge=0, description="Cushion to be kept over the next step, over the cushion")
    keep_base: Literal["current", "initial"] = Field(
        "current", description="Which cushion `keep` is a share of"
    )
    keep_power: float | None = Field(
        None, ge=0, le=2, description="Makes the cushion to be kept `keep`·C₀·(C/C₀) to this power"
    )
    final_keep: float | None = Field(
        None, ge=0, description="What `keep` moves to, in a straight line, by maturity"
    )

    @property
    def follows_cushion(self) -> bool:
        return self.keep_base == "initial" or self.keep_power is not None

    def kept(self, fund: Fund, now: Now) -> float:
        """L(t, C)/C. Once the margin is crossed, C is the cushion above the target floor."""
        keep = glide(self.keep, self.final_keep, now)
        if self.keep_base == "initial":
            return keep * fund.first_cushion * fund.base / max(_cushion(fund), 1e-300)
        return (
            keep
            if self.keep_power is None
            else keep * math.pow(relative_cushion(fund), self.keep_power - 1.0)
        )

    def check(self, strategy: Any) -> None:
        if self.keep_base == "initial" and self.keep_power is not None:
            raise ValueError("keep_power cannot go with keep_base initial, which is the power 0")
        super().check(strategy)


def glide(first: float, last: float | None, now: Now) -> float:
    """A parameter that moves in a straight line from the launch to maturity, if it has a `last` value."""
    return first if last is None else first + (last - first) * now.time / (now.time + now.remaining)


def relative_cushion(fund: Fund) -> float:
    """C/C₀, kept within bounds at which its powers are numbers."""
    return min(max(_cushion(fund) / max(fund.first_cushion * fund.base, 1e-100), 1e-100), 1e100)


def bound(kept: float, tail: float, now: Now, highest: float) -> float:
    """The multiple at which a return of `tail` leaves the share `kept` of the cushion."""
    excess = (tail - now.cash) / (1.0 + now.cash)
    if kept <= 1.0:
        return min((kept - 1.0) / excess, highest) if excess < 0.0 else highest
    return (kept - 1.0) / excess if excess > 0.0 and (kept - 1.0) / excess <= highest else 0.0


def _cushion(fund: Fund) -> float:
    whole = fund.value - fund.floor
    return whole - fund.margin if whole > fund.margin else whole

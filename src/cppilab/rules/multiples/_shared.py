"""The parameters that multiple rules share, and the bound that a quantile sets."""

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

    @property
    def follows_cushion(self) -> bool:
        return self.keep_base == "initial"

    def kept(self, fund: Fund) -> float:
        """L/C. Once the margin is crossed, C is the cushion above the target floor."""
        if self.keep_base == "current":
            return self.keep
        return self.keep * fund.first_cushion * fund.base / max(_cushion(fund), 1e-300)


def bound(kept: float, tail: float, now: Now, highest: float) -> float:
    """The multiple at which a return of `tail` leaves the share `kept` of the cushion."""
    excess = (tail - now.cash) / (1.0 + now.cash)
    if kept <= 1.0:
        return min((kept - 1.0) / excess, highest) if excess < 0.0 else highest
    return (kept - 1.0) / excess if excess > 0.0 and (kept - 1.0) / excess <= highest else 0.0


def _cushion(fund: Fund) -> float:
    whole = fund.value - fund.floor
    return whole - fund.margin if whole > fund.margin else whole

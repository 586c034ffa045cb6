"""The floor of standard CPPI."""

from cppilab.rules.floors._margin import Margin
from cppilab.rules.rule import FloorRule


class Fixed(Margin, FloorRule):
    """The floor is the price of the guarantee, F = `guarantee`·D, and any margin is never released."""

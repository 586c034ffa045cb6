"""The fund that every formula here is about, and the checks on their arguments."""

import math
from dataclasses import dataclass
from numbers import Integral

from cppilab.core.errors import InputError


@dataclass(frozen=True)
class Fund:
    """A CPPI fund that starts with a capital of 1 and owes `guarantee` after `years`.

    It holds `multiple` times its cushion in the risky asset, borrowing if need be, and only cash once
    the cushion is gone. Cash and the floor grow at `rate`, continuously compounded.
    """

    multiple: float
    guarantee: float
    years: float
    rate: float

    def __post_init__(self) -> None:
        check_not_negative(multiple=self.multiple, guarantee=self.guarantee)
        check_positive(years=self.years)
        check_finite(rate=self.rate)
        if self.floor >= 1:
            raise InputError(
                f"guarantee: {self.guarantee:g} costs {self.floor:.6g} today, which leaves no cushion "
                "out of a capital of 1"
            )

    @property
    def floor(self) -> float:
        """F₀, the price of the guarantee today."""
        return self.guarantee * growth(-self.rate * self.years)

    @property
    def cushion(self) -> float:
        """C₀ = 1 − F₀."""
        return 1 - self.floor


def growth(exponent: float) -> float:
    """e to the `exponent`, or an `InputError` where sums and products of it could overflow."""
    if not exponent < 600:
        raise InputError("multiple, years, drift, volatility, rate: together they give an overflow")
    return math.exp(exponent)


def mean_growth(exponent: float) -> float:
    """(eˣ − 1)/x, the mean of e^(x·u) for u from 0 to 1, accurate near 0."""
    if exponent > 1:
        return (growth(exponent) - 1) / exponent
    return math.expm1(exponent) / exponent if exponent else 1.0


def check_finite(**numbers: float) -> None:
    """Refuse NaN and infinity."""
    for name, number in numbers.items():
        _require(math.isfinite(number), name, "a finite number", number)


def check_not_negative(**numbers: float) -> None:
    """Refuse all but finite numbers of 0 or more."""
    for name, number in numbers.items():
        _require(0 <= number < math.inf, name, "a finite number, 0 or more", number)


def check_positive(**numbers: float) -> None:
    """Refuse all but finite numbers above 0."""
    for name, number in numbers.items():
        _require(0 < number < math.inf, name, "a finite number above 0", number)


def check_probability(**numbers: float) -> None:
    """Refuse all but numbers strictly between 0 and 1."""
    for name, number in numbers.items():
        _require(0 < number < 1, name, "above 0 and below 1", number)


def check_count(least: int, **numbers: int) -> None:
    """Refuse all but whole numbers of `least` or more."""
    for name, number in numbers.items():
        _require(
            isinstance(number, Integral) and number >= least, name, f"a whole number from {least}", number
        )


def _require(holds: bool, name: str, rule: str, number: float) -> None:
    if not holds:
        raise InputError(f"{name}: must be {rule}, not {number}")

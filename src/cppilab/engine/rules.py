"""A strategy and its terms, translated into the plain numbers that the kernel takes."""

import math
from collections import namedtuple
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, get_args, get_origin

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.engine.terms import Terms
from cppilab.strategies.options import gearing
from cppilab.strategies.strategy import OPTIONS, Strategy
from cppilab.strategies.usage import essential

_CHOICES = {
    name: get_args(field.annotation)
    for name, field in Strategy.model_fields.items()
    if get_origin(field.annotation) is Literal
}
_DERIVED = ("level", "gearing", "first_cushion", "steps_per_year", "mean_rate", "fee_growth", "matures")

# Every parameter of `Strategy`, with choices as their `code` and None as infinity, then `_DERIVED`.
if TYPE_CHECKING:
    Rules = Any
else:
    Rules = namedtuple("Rules", [*Strategy.model_fields, *_DERIVED])


class Calendar(NamedTuple):
    """What is the same on all paths, for each date."""

    cash: Floats
    """The return on cash over the next step."""
    spread: Floats
    """What debt costs beyond that."""
    discount: Floats
    """The price of 1 at maturity, with the fees until then."""
    deviation: Floats
    """σ√(T − t) at the options' volatility."""


def code(parameter: str, choice: str) -> int:
    """The number by which the kernel knows a choice, such as `code("floor_rule", "tipp")`."""
    return _CHOICES[parameter].index(choice)


def translate(strategy: Strategy, terms: Terms, steps: int) -> tuple[Rules, Calendar]:
    """Prepare the first `steps` steps of a fund's life."""
    strategy = essential(strategy)
    rates = terms.rates(steps + 1)
    try:
        strategy.check_affordable(float(rates[0]), terms.years)
    except ValueError as error:
        raise InputError(str(error)) from None
    step = 1.0 / terms.steps_per_year
    remaining = (terms.steps - np.arange(steps + 1)) * step
    cash = np.expm1(rates * step)
    calendar = Calendar(
        cash=cash,
        spread=np.expm1((rates + strategy.borrowing_spread) * step) - cash,
        discount=np.exp(-(rates - strategy.fee) * remaining),
        deviation=strategy.option_volatility * np.sqrt(remaining),
    )
    values = {
        name: code(name, value) if name in _CHOICES else math.inf if value is None else float(value)
        for name, value in strategy
    }
    floor = strategy.guarantee * float(calendar.discount[0])
    has_option = strategy.allocation in OPTIONS
    rules = Rules(
        **values,
        level=strategy.level(terms.steps),
        gearing=gearing(floor, values["cap"], float(calendar.deviation[0])) if has_option else 0.0,
        first_cushion=1.0 - floor,
        steps_per_year=float(terms.steps_per_year),
        mean_rate=float(rates[: max(steps, 1)].mean()),
        fee_growth=math.exp(-strategy.fee * step),
        matures=float(steps == terms.steps),
    )
    return rules, calendar

"""A strategy: every rule's parameters under flat names, and the rules that they choose."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, WrapSerializer, WrapValidator, create_model, model_validator

from cppilab.core.spec import Spec
from cppilab.rules.catalogue import KINDS, OVERLAYS, Kind
from cppilab.rules.contract import Contract
from cppilab.rules.forecasting import WINDOW_YEARS, Forecasting, step_level
from cppilab.rules.limits import Limits
from cppilab.rules.rule import FloorRule, Rule
from cppilab.rules.trading import Trading


def _choice(kind: Kind) -> tuple[Any, Any]:
    """The field that takes a rule's name, or from Python a rule of the user's own."""
    names = Literal[kind.default, *(name for name in kind.rules if name != kind.default)]  # type: ignore[valid-type]
    own = WrapValidator(
        lambda value, named: value if kind.own and isinstance(value, kind.own) else named(value)
    )
    shown = WrapSerializer(lambda value, _: value if isinstance(value, str) else repr(value))
    return Annotated[names, own, shown], Field(kind.default, description=kind.description)


def _fields() -> Iterator[tuple[str, tuple[Any, Any]]]:
    groups: dict[str | None, Any] = {None: [Contract]}
    groups |= {name: kind.rules.values() for name, kind in KINDS.items()}
    groups[""] = [*OVERLAYS.values(), Forecasting, Limits, Trading]
    for choice, rules in groups.items():
        if choice:
            yield choice, _choice(KINDS[choice])
        for rule in rules:
            yield from ((name, (field.annotation, field)) for name, field in rule.model_fields.items())


if TYPE_CHECKING:

    class _Parameters(Spec):
        def __getattr__(self, name: str) -> Any: ...

else:
    _Parameters = create_model("Parameters", __base__=Spec, **dict(_fields()))


class Strategy(_Parameters):
    """Every choice that defines a fund. Shares are plain numbers: 5% is 0.05."""

    if TYPE_CHECKING:

        def __init__(self, **values: Any) -> None: ...

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        chosen = (self.floor_rule, self.multiple_rule) != ("fixed", "constant")
        if chosen and not self.rule("allocation").cushioned:
            raise ValueError(f"allocation {self.allocation} takes no floor_rule and no multiple_rule")
        for rule in self.rules():
            rule.check(self)
        return self

    def rule(self, kind: str) -> Any:
        """The rule that a parameter such as `floor_rule` chooses."""
        choice = getattr(self, kind)
        return choice if isinstance(choice, Rule) else _built(KINDS[kind].rules[choice], self)

    def rules(self) -> tuple[Rule, ...]:
        """The rules in force, in the order in which they decide."""
        return _composed(self)

    def notes(self) -> list[str]:
        """Warnings on values that are allowed, but probably not meant."""
        return [note for rule in self.rules() for note in rule.notes()]

    def window_steps(self, steps_per_year: float) -> int:
        """The length of the forecaster's window."""
        return self.window or max(round(WINDOW_YEARS * steps_per_year), 2)

    def level(self, steps: int) -> float:
        """The probability of the quantile condition for one of so many steps."""
        return step_level(self.quantile, self.quantile_scope, steps)

    def check_affordable(self, rate: float, years: float) -> None:
        """Raise `ValueError` if the floor takes all the capital. `rate` is the zero rate to maturity."""
        contract, *rules = self.rules()
        floor = next((rule for rule in rules if isinstance(rule, FloorRule)), FloorRule.model_construct())
        guarantee, discount = contract.guarantee, math.exp(-(rate - self.fee) * years)  # type: ignore[attr-defined]
        if (cost := floor.opening(guarantee, discount)) >= 1:
            name = "guarantee" if floor.opening(0.0, discount) < cost else "lock_in"
            share, fees = getattr(self, name), f" and a fee of {self.fee:.2%}" if self.fee else ""
            raise ValueError(
                f"{name} {share:g} costs {cost:.2%} of the capital at a rate of {rate:.2%}{fees} "
                f"over {years:.3g} years; it must be below {share / cost:.4f}"
            )
        for rule in rules:
            rule.check_cost(cost)


def _built(rule: type[Rule], strategy: Strategy, **fixed: Any) -> Any:
    return rule.model_construct(**{name: getattr(strategy, name) for name in rule.model_fields} | fixed)


@lru_cache(maxsize=4096)
def _composed(strategy: Strategy) -> tuple[Rule, ...]:
    allocation, fixes = strategy.rule("allocation"), {}
    rules = [allocation, _built(Limits, strategy)] if allocation.trades else [allocation]
    if allocation.cushioned:
        floor, multiple = strategy.rule("floor_rule"), strategy.rule("multiple_rule")
        control, fixes = [strategy.rule("risk_control")] if floor.controlled else [], floor.fixes
        overlays = [_built(rule, strategy) for name, rule in OVERLAYS.items() if getattr(strategy, name)]
        again = [multiple] if multiple.follows_cushion else []
        rules = [multiple, *control, floor, *again, *rules, *overlays]
    if any(rule.forecasts for rule in rules):
        rules.append(_built(Forecasting, strategy))
    if allocation.trades:
        rules.append(_built(Trading, strategy))
    return (_built(Contract, strategy, **fixes), *rules)

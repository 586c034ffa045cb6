"""The one step function, put together from a fund's rules.

A stage takes a path's state and the dates from its own on, and gives the values to be kept.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from cppilab.engine.measures import SUMS, add_step, growth, measured
from cppilab.rules.rule import Fund, Now, Rule

Stage = Callable[[Fund, Sequence[Now]], dict[str, float]]

_AT_LAUNCH = {
    **dict.fromkeys(("value", "price"), 1.0),
    **dict.fromkeys(("held", "owed", "promised", "margin", "multiple", "target", "paid"), 0.0),
    **SUMS,
}


@dataclass(frozen=True)
class Step:
    """The order of events, which docs/strategies.md sets out."""

    rules: tuple[Rule, ...]
    measures: tuple[str, ...] = ()
    record: bool = False

    def launch(self, fund: Fund, dates: Sequence[Now]) -> dict[str, float]:
        """Start with a capital of 1."""
        for state in (_AT_LAUNCH, *(rule.state for rule in self.rules)):
            for name, value in state.items():
                setattr(fund, name, value)
        self._arrive(fund, dates[0])
        fund.first_cushion = 1.0 - fund.guaranteed / fund.base * dates[0].discount
        for rule in self.rules:
            rule.launch(fund, dates[0])
        return {}

    def advance(self, fund: Fund, dates: Sequence[Now]) -> dict[str, float]:
        """Decide and trade, and move on to the next date."""
        now, then = dates[0], dates[1]
        self._trade(fund, now)
        recorded, before, held = _recorded(fund, fund.paid) if self.record else {}, fund.value, fund.held
        for rule in self.rules:
            rule.earn(fund, now, then)
        add_step(fund, now, before, held)
        self._arrive(fund, then)
        return recorded

    def finish(self, fund: Fund, dates: Sequence[Now]) -> dict[str, float]:
        """Take the measures. The last date's decision is for the record, and is not measured."""
        every = measured(fund, dates[0])
        found = {f"measure {name}": every[name] for name in self.measures}
        if not self.record:
            return found
        self._trade(fund, dates[0])
        return found | _recorded(fund, 0.0)

    def _arrive(self, fund: Fund, now: Now) -> None:
        fund.deepest_break = max(fund.deepest_break, fund.promised - fund.value)
        self._pay(fund, now)
        self._mark(fund, now)
        fund.lowest_cushion = min(fund.lowest_cushion, fund.value - fund.floor)

    def _pay(self, fund: Fund, now: Now) -> None:
        if now.flows:
            fund.lowest_cushion = min(fund.lowest_cushion, fund.value - fund.owed * now.discount)
            fund.growth = growth(fund)
            for rule in self.rules:
                rule.pay(fund, now)
            fund.grown_from = fund.value

    def _mark(self, fund: Fund, now: Now) -> None:
        for rule in self.rules:
            rule.mark(fund, now)
        fund.floor = max(fund.owed * now.discount, fund.promised)

    def _trade(self, fund: Fund, now: Now) -> None:
        self._review(fund, now)
        for rule in self.rules:
            rule.trade(fund, now)

    def _review(self, fund: Fund, now: Now) -> None:
        if now.review:
            fund.ordered = True
            for rule in self.rules:
                rule.decide(fund, now)
        else:
            fund.ordered = False


def _recorded(fund: Fund, paid: float) -> dict[str, float]:
    return {
        "value": fund.value - paid,
        "target_floor": fund.floor,
        "margin": fund.margin,
        "multiple": fund.multiple,
        "held": fund.held,
        "target": fund.target,
        "invested": fund.exposure,
        "paid_in": fund.paid_in,
        "owed": max(fund.owed, fund.promised),
    }

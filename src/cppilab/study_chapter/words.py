"""Numbers and strategies as they stand in a sentence."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from cppilab.core.text import counted, listed, setting
from cppilab.strategies.presets import PRESETS
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters, used_values
from cppilab.studies.spec import Study
from cppilab.studies.stress import StressTests
from cppilab.studies.verdict import Chance, History


def percent(share: float, digits: int = 1) -> str:
    """A result, with a true minus sign."""
    return f"{share:z.{digits}%}".replace("-", "−")


def rarity(share: float) -> str:
    """A probability, to two significant digits."""
    rounded = float(f"{share:.2g}")
    digits = max(-1 - math.floor(math.log10(rounded)), 0) if rounded else 0
    return percent(share, 1 if 0.995 <= share < 1 else digits)


def failed_from(past: History, noun: str = "start date") -> str:
    count = "all" if past.failures == past.starts > 1 else f"{past.failures:,} of"
    return f"failed from {count} {counted(past.starts, noun)}"


def chance(found: Chance) -> str:
    """A simulated probability, or the bound on one that was never seen."""
    return rarity(found.value) if found.hits else f"under {rarity(found.interval[1])}"


def fund_name(name: str, multiple: float | None) -> str:
    return f"“{name}”" + (f" at a multiple of {multiple:g}" if multiple else "")


def some(names: Sequence[str], most: int = 4) -> str:
    """Names in a list, with a count in place of those that are too many."""
    return listed([*names[: most - 1], f"{len(names) - most + 1} others"] if len(names) > most else names)


def amount(money: float) -> str:
    """To three digits, or in whole units."""
    return f"{money:z,.{0 if abs(money) >= 99.95 else 1 if abs(money) >= 9.995 else 2}f}".replace("-", "−")


def life(study: Study) -> str:
    return counted(round(study.life / study.steps_per_year, 2), "year")


def guarantee_of(fund: Strategy) -> float:
    """It is 0 for a contract that has no maturity."""
    return fund.guarantee if "guarantee" in used_parameters(fund) else 0.0


def promise(fund: Strategy, study: Study) -> str:
    """What the contract owes its holder."""
    base = "the money paid in" if fund.contribution or study.payments else "the capital"
    base += " (a withdrawal cuts it in proportion)" * bool(study.payments)
    locked, level, years = setting(fund.lock_in), f"{setting(fund.guarantee)} of {base}", life(study)
    peak, owes = f"{locked} of its highest value", guarantee_of(fund) > 0
    return {
        "tipp": f"never under {peak}" + (f", and {level} after {years}" if owes else f", for {years}"),
        "high_water_mark": f"{peak}{f', and at least {level},' if owes else ''} after {years}",
        "open_ended": f"never under {peak}, judged over {years}",
        "yearly_reset": f"never under {locked} of its value at the last reset, judged over {years}",
        "flat_floor": f"never under {level}, for {years}",
        "stepped_floor": f"never under a floor that steps up from {level}, for {years}",
    }.get(fund.floor_rule, f"{level} after {years}")


def stress_summary(tests: StressTests) -> str:
    count = counted(len({each.scenario for each in tests.results}), "scenario")
    names = {each.scenario: each.scenario[0].lower() + each.scenario[1:] for each in tests.results}
    if broken := list(dict.fromkeys(names[each.scenario] for each in tests.breaches)):
        text = f"The fund falls under its floor in {len(broken)} of {count}: {some(broken, 3)}."
    else:
        locked = len({each.scenario for each in tests.results if each.outcome == "locked in cash"})
        text = (
            f"The fund keeps its floor in all {count}"
            + f", but is locked in cash in {locked}" * bool(locked)
            + "."
        )
    worst = min(tests.results, key=lambda each: each.fund)
    loss = f" At worst it loses {percent(-worst.fund, 0)} of its value ({names[worst.scenario]})."
    return text + loss * (worst.fund < -0.005)


def values(parameters: Mapping[str, Any]) -> str:
    """Parameters as the configuration spells them."""
    texts = {name: "null" if value is None else value for name, value in parameters.items()}
    return ", ".join(
        f"{name} {text:g}" if isinstance(text, float) else f"{name} {text}" for name, text in texts.items()
    )


def description(preset: str, strategy: Strategy, but: Mapping[str, Any] | None = None) -> str:
    """The preset's label, its multiple and lock-in, and each value that is not the preset's own or that of `but`."""
    usual = dict(Strategy()) | PRESETS[preset].values | dict(but or {})
    own = used_values(strategy)
    shown = values(
        {
            name: value
            for name, value in own.items()
            if name in ("multiple", "lock_in") or value != usual[name]
        }
    )
    return f"{PRESETS[preset].label}, {shown}" if shown else PRESETS[preset].label

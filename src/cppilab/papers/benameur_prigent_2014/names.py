"""What the exhibits call the paper's strategies, and the choices that they state beside them."""

from collections.abc import Iterable

from cppilab.papers.readings import Reading
from cppilab.strategies.strategy import Strategy
from cppilab.studies.results import Results, StudyResults

PAPER = "benameur-prigent-2014"
CAPITAL = 100
"""The paper's V₀."""
QUANTILE_FUNDS = ("constant_3", "constant_7", "quantile_60", "quantile_80")
LOWER = "_lower"
"""After the name of one of `QUANTILE_FUNDS`, it names the same fund with the lower guarantee."""
_RULES = {"quantile": "Quantile, ", "min_shortfall": "Shortfall, "}


def threshold_label(keep: float, base: str = "C") -> str:
    """L in terms of a cushion."""
    return f"L = {keep:g}·{base}" if keep else "L = 0"


def parameter_label(strategy: Strategy) -> str:
    """The one parameter that tells the strategies of a rule apart."""
    if strategy.multiple_rule == "constant":
        return f"m = {strategy.multiple:g}"
    return threshold_label(strategy.keep, "C₀" if strategy.keep_base == "initial" else "C")


def strategy_label(strategy: Strategy) -> str:
    """The rule and its parameter. It leaves out the guarantee."""
    return _RULES.get(strategy.multiple_rule, "") + parameter_label(strategy)


def guarantee_label(guarantee: float) -> str:
    return f"Guarantee of {CAPITAL * guarantee:g}"


def choices(strategies: Iterable[Strategy], steps: int, rate: float) -> list[str]:
    """The parameters that the paper leaves open, and what each rule does in the cases that it leaves open."""
    strategies = list(strategies)
    limits = {
        "no limit" if each.max_exposure is None else f"a limit of {each.max_exposure:.0%}"
        for each in strategies
    }
    lines = [
        f"Our choices: cash at {rate:.1%}, and {' or '.join(sorted(limits))} on the exposure. "
        "The rules take returns in excess of cash, where the paper's formulas set the rate to 0."
    ]
    return list(dict.fromkeys(lines + [line for each in strategies for line in _rule_notes(each, steps)]))


def level_note(level: float, steps: int) -> str:
    """The level of the quantile condition, for a week and for the fund's life."""
    return (
        f"The paper does not state ε. We take a level of {100 * level:.2g}% a week for the quantile rule, "
        f"which is ε = {100 * (1 - (1 - level) ** steps):.3g}% over {steps} weeks."
    )


def study_notes(results: Results, reading: Reading, found: StudyResults, names: Iterable[str]) -> list[str]:
    """For an exhibit of the named simulated funds."""
    strategies = found.study.at({})
    chosen = choices((strategies[name] for name in names), found.study.life, found.rate)
    return [*found.notes(), *chosen, *results.notes(reading)]


def _rule_notes(strategy: Strategy, steps: int) -> list[str]:
    lowest, highest = f"{strategy.min_multiple:g}", f"{strategy.max_multiple:g}"
    if strategy.multiple_rule == "quantile":
        constant = [f"The constant {threshold_label(strategy.keep, 'C₀')} is our choice, and earns interest."]
        return [
            level_note(strategy.level(steps), steps),
            f"The quantile multiple is at most {highest}, which it takes where there is no bound. "
            "It is 0 where there is no solution.",
            *(constant if strategy.keep_base == "initial" else []),
        ]
    if strategy.multiple_rule != "min_shortfall":
        return []
    if strategy.keep > 1:
        return [
            f"For L above the cushion, the shortfall is minimised over multiples from {lowest} to {highest}."
        ]
    return [
        f"For L below the cushion, the shortfall is least at the lowest multiple allowed, {lowest}. "
        f"The quantile bound at {100 * strategy.level(steps):.2g}% a week replaces it if lower."
    ]

"""The names and lines of the strategies, and the note on their parameters."""

import math

from cppilab.papers.benameur_prigent_2011.settings import BASELINE, YEAR, Funds
from cppilab.report.style import Style, distinct_styles
from cppilab.strategies.presets import PRESETS
from cppilab.studies.spec import Study, preset_of

STUDY = "egarch"
VARIED = {"threshold": "L = {:.0%} of C₀", "quantile": "ε = {:.0%}", "multiple": "m = {:g}"}
"""The parameters that Figure 3 varies. For each, a lower value is the more cautious."""


def funds_of(study: Study) -> Funds:
    """A study's strategies, in the form that the experiments take."""
    fund = {**study.fund, "guarantee": study.guarantee}
    return Funds(strategies=study.strategies, fund=fund, rate=float(study.rate or 0), steps=study.life)


def labels(funds: Funds) -> dict[str, str]:
    """A strategy goes by its preset's label, and a variant by what it changes."""
    forms, found = {**VARIED, "release": "Fixed γ = {:.0%}"}, {}
    for name, entry in funds.strategies.items():
        changes = [forms.get(key, key + " = {}").format(entry[key]) for key in entry if key != "preset"]
        found[name] = ", ".join(changes) or PRESETS[preset_of(name, entry)].label
    return found


def lines(funds: Funds) -> dict[str, Style]:
    """Styles and labels of all but the baseline's variants, the same in every figure."""
    names, texts = named(funds), labels(funds)
    styles = distinct_styles([preset_of(name, funds.strategies[name]) for name in names])
    return {name: {**style, "label": texts[name]} for name, style in zip(names, styles, strict=True)}


def named(funds: Funds, *presets: str) -> list[str]:
    """The strategies with one of these presets, or with any, apart from the variants of the baseline."""
    kinds = {name: preset_of(name, entry) for name, entry in funds.strategies.items()}
    main = {name: kind for name, kind in kinds.items() if name == BASELINE or kind != BASELINE}
    return [name for name, kind in main.items() if not presets or kind in presets]


def varying(funds: Funds, parameter: str) -> dict[str, str]:
    """The baseline and its variants in one parameter, from the most cautious, each with its value as text."""
    built, main = funds.built(), named(funds)
    names = [
        BASELINE,
        *(name for name, entry in funds.strategies.items() if name not in main and parameter in entry),
    ]
    values = {name: getattr(built[name], parameter) for name in names}
    return {name: VARIED[parameter].format(values[name]) for name in sorted(names, key=values.__getitem__)}


def discount(funds: Funds) -> float:
    """The price at the start of 1 at maturity."""
    return math.exp(-funds.rate * funds.steps / YEAR)


def original_floor(funds: Funds) -> float:
    """The floor at maturity, had the margin never changed."""
    fund = funds.built()[BASELINE]
    return fund.guarantee + fund.margin


def terms_note(funds: Funds) -> str:
    """The baseline's terms, and which of them we had to choose."""
    fund, price = funds.built()[BASELINE], discount(funds)
    limit = "has no limit" if fund.max_exposure is None else f"is at most {fund.max_exposure:.0%}"
    return (
        f"After the paper's Figure 4, m = {fund.multiple:g} and every fund starts with a floor of "
        f"{price * original_floor(funds):.0%}, which we read as including the margin of {price * fund.margin:.0%}. At "
        f"maturity that floor is {original_floor(funds):.1%}, and the guarantee under it {fund.guarantee:.1%}. We "
        f"chose the rest, so that the rules visibly act: ε = {fund.quantile:.0%}, L is {fund.threshold:.0%} of the "
        f"first cushion C₀ above the guarantee, margin is released at an exposure of {fund.trigger:.0%}, cash earns "
        f"{funds.rate:.1%}, and the exposure {limit}."
    )

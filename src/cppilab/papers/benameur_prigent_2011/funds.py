"""The names of the strategies, and the notes on their parameters."""

import math

from cppilab.papers.benameur_prigent_2011.settings import BASELINE, YEAR, Funds
from cppilab.strategies.presets import PRESETS
from cppilab.studies.spec import Study, preset_of

STUDY = "egarch"
VARIED = {"threshold": "L = {:.0%} of C₀", "quantile": "ε = {:.0%}", "multiple": "m = {:g}"}
"""The parameters that Figure 3 varies. For each, a lower value is the more cautious."""


def funds_of(study: Study) -> Funds:
    """A study's strategies, in the form that the experiments take."""
    fund = {**study.fund, "guarantee": study.guarantee}
    return Funds(strategies=study.strategies, fund=fund, rate=float(study.rate or 0), steps=study.life)


def label(funds: Funds, name: str) -> str:
    """The preset's label, with what the entry changes."""
    entry = funds.strategies[name]
    forms = {**VARIED, "release": "releases {:.0%}"}
    changes = [forms.get(key, key + " = {}").format(value) for key, value in entry.items() if key != "preset"]
    return ", ".join([PRESETS[preset_of(name, entry)].label, *changes])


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


def parameter_notes(funds: Funds) -> list[str]:
    """The baseline's terms, and which of them we had to choose."""
    fund, price = funds.built()[BASELINE], discount(funds)
    limit = (
        "no limit on the exposure"
        if fund.max_exposure is None
        else f"exposure at most {fund.max_exposure:.0%}"
    )
    return [
        f"After the paper's Figure 4: m = {fund.multiple:g}, and a floor of {price * original_floor(funds):.0%} of "
        f"the capital, which we read as including the margin of {price * fund.margin:.0%}. Every fund starts with "
        f"it. At maturity it is {original_floor(funds):.1%}, and the guarantee under it {fund.guarantee:.1%}.",
        f"Our choices, made so that the rules visibly act: ε = {fund.quantile:.0%}; L = {fund.threshold:.0%} of "
        f"C₀, the initial {1 - price * fund.guarantee:.0%} above the guarantee's price; margin is released at "
        f"an exposure of {fund.trigger:.0%} or less; cash earns {funds.rate:.1%}; {limit}; and the shares "
        "that the fixed-proportion funds release.",
    ]

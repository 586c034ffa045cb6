"""The names, and the notes on parameters that several exhibits share."""

from cppilab.core.text import counted, setting
from cppilab.models.spec import HestonSpec, KouJumps, MertonJumps, MertonSpec, ModelSpec
from cppilab.papers.claims import signed
from cppilab.papers.mancinelli_review.settings import Example
from cppilab.strategies.presets import PRESETS
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters

STUDY = "strategies"
PRICE_INDEX = "On history, cash earns {} throughout, the index pays no dividends, and trading costs nothing."

_PARAMETERS = {
    "lock_in": "locks in {:.0%}",
    "exponent": "has the exponent {:g}",
    "target_volatility": "has its multiple at a volatility of {:.0%}",
    "weight": "holds {:.0%}",
    "option_volatility": "prices at a volatility of {:.0%}",
    "min_exposure": "holds at least {:.0%}",
}


def example_note(example: Example) -> str:
    """The parameters that we chose."""
    return (
        f"Our example, unless an exhibit varies it, has no limit on the exposure, a multiple of {example.multiple:g}, "
        f"a guarantee of {setting(example.guarantee)} after {counted(example.years, 'year')}, cash at "
        f"{setting(example.rate)}, and an asset with a drift of {setting(example.drift)} and a volatility of "
        f"{setting(example.volatility)}."
    )


def jumps_note(jumps: MertonJumps | MertonSpec | KouJumps) -> str:
    """A law of jumps in words."""
    if isinstance(jumps, KouJumps):
        return (
            f"Kou jumps: {jumps.intensity:g} a year, {setting(jumps.down_probability)} of them down, with mean log "
            f"sizes of {setting(jumps.down_mean)} down and {setting(jumps.up_mean)} up."
        )
    return (
        f"Merton jumps: {jumps.intensity:g} a year, whose log size has a mean of {setting(jumps.jump_mean or 0)} "
        f"and a deviation of {setting(jumps.jump_volatility or 0)}."
    )


def model_notes(*models: ModelSpec) -> list[str]:
    """The given parameters of path models: each said once."""
    diffusions, jumping = [], []
    for model in models:
        if isinstance(model, HestonSpec):
            diffusions.append(
                f"Heston's volatility reverts to {setting(model.long_run_volatility)} at the speed "
                f"{model.reversion:g}, with a volatility of variance of {model.volatility_of_variance:g} and a "
                f"correlation of {signed(model.correlation, 'g')}."
            )
        jumps = model.jumps if isinstance(model, HestonSpec) else model
        if isinstance(jumps, MertonJumps | MertonSpec | KouJumps) and jumps.intensity:
            jumping.append(jumps_note(jumps))
    volatilities = dict.fromkeys(
        f"a drift of {setting(drift)} and a volatility of {setting(volatility)}"
        for model in models
        if isinstance(drift := getattr(model, "drift", None), float)
        and isinstance(volatility := getattr(model, "volatility", None), float)
    )
    others = [f"The other models give the asset {' or '.join(volatilities)}."] * bool(volatilities)
    return list(dict.fromkeys([*diffusions, *others, *jumping]))


def strategy_label(name: str) -> str:
    """A preset's label, or else the name that the configuration gives."""
    return PRESETS[name].label if name in PRESETS else name


def strategies_note(strategies: dict[str, Strategy]) -> str:
    """The terms that the strategies share, and then each one's own."""
    first = next(iter(strategies.values()))
    own = [
        f"{strategy_label(name)} {words.format(getattr(strategy, key))}"
        for name, strategy in strategies.items()
        for key, words in _PARAMETERS.items()
        if key in used_parameters(strategy) and getattr(strategy, key) not in (0, 1)
    ]
    limit = "no limit" if first.max_exposure is None else f"a limit of {setting(first.max_exposure)}"
    return (
        f"Section 4's funds have a guarantee of {setting(first.guarantee)}, a multiple of {first.multiple:g} and "
        f"{limit} on the exposure. {'; '.join(own)}."
    )

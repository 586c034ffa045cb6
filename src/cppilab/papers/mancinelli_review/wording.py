"""The names, verdicts and notes on parameters that several exhibits share."""

from cppilab.core.text import counted, setting
from cppilab.models.spec import HestonSpec, KouJumps, MertonJumps, MertonSpec, ModelSpec
from cppilab.papers.mancinelli_review.settings import Example, Simulated
from cppilab.strategies.presets import PRESETS
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters

UNITS = "Amounts are shares of the initial capital."

_PARAMETERS = (
    "multiple",
    "lock_in",
    "exponent",
    "target_volatility",
    "min_multiple",
    "max_multiple",
    "weight",
    "option_volatility",
    "keep",
    "min_exposure",
    "max_exposure",
)


def example_note(example: Example) -> str:
    """The parameters that we chose."""
    return (
        f"Our example, unless the exhibit varies it: a multiple of {example.multiple:g}, a guarantee of "
        f"{setting(example.guarantee)} after {counted(example.years, 'year')}, cash at {setting(example.rate)}, "
        f"and an asset with a drift of {setting(example.drift)} and a volatility of {setting(example.volatility)}."
    )


def paths_note(settings: Simulated) -> str:
    """The size of a simulation."""
    return f"{settings.paths:,} simulated paths, with {counted(settings.example.trades, 'step')} a year."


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
    """The given parameters of path models, each said once."""
    notes = []
    for model in models:
        given = {name: getattr(model, name, None) for name in ("drift", "volatility", "long_run_volatility")}
        terms = [
            f"{name.replace('_', ' ')} {setting(value)}"
            for name, value in given.items()
            if isinstance(value, float)
        ]
        if isinstance(model, HestonSpec):
            terms.append(
                f"reversion {model.reversion:g}, volatility of variance {model.volatility_of_variance:g}, "
                f"correlation {model.correlation:g}".replace("-", "−")
            )
        if terms:
            notes.append(f"{model.label}: {', '.join(terms)}.")
        jumps = model.jumps if isinstance(model, HestonSpec) else model
        if isinstance(jumps, MertonJumps | MertonSpec | KouJumps) and jumps.intensity:
            notes.append(jumps_note(jumps))
    return list(dict.fromkeys(notes))


def strategy_label(name: str) -> str:
    """A preset's label, or else the name that the configuration gives."""
    return PRESETS[name].label if name in PRESETS else name


def strategies_note(strategies: dict[str, Strategy]) -> str:
    """The parameters of each strategy, under their names in the configuration."""
    parts = []
    for name, strategy in strategies.items():
        values = {key: getattr(strategy, key) for key in _PARAMETERS if key in used_parameters(strategy)}
        terms = [f"{key} {value:g}" for key, value in values.items() if value or key == "keep"]
        parts.append(f"{strategy_label(name)}: {', '.join(terms)}.")
    guarantee = next(iter(strategies.values())).guarantee
    return f"The guarantee is {setting(guarantee)}. {' '.join(parts)}"

"""The presets, as a table."""

import pandas as pd

from cppilab.strategies.presets import PRESETS, build_strategy
from cppilab.strategies.usage import used_parameters


def list_strategies() -> pd.DataFrame:
    """A row for each preset: its `label`, its `summary`, and the `parameters` that it reads, with their values."""
    rows = {name: (preset.label, preset.summary, parameters_of(name)) for name, preset in PRESETS.items()}
    return pd.DataFrame.from_dict(
        rows, orient="index", columns=["label", "summary", "parameters"]
    ).rename_axis("strategy")


def parameters_of(preset: str) -> dict[str, object]:
    """The parameters that a preset reads, with their values."""
    strategy = build_strategy(preset)
    return {name: getattr(strategy, name) for name in used_parameters(strategy)}

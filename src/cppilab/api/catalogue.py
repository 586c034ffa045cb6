"""The presets, as a table."""

import pandas as pd

from cppilab.strategies.presets import PRESETS, build_strategy
from cppilab.strategies.usage import used_values


def list_strategies() -> pd.DataFrame:
    """A row for each preset: its `label`, its `summary`, and the `parameters` that it reads, with their values."""
    rows = {
        name: (preset.label, preset.summary, used_values(build_strategy(name)))
        for name, preset in PRESETS.items()
    }
    return pd.DataFrame.from_dict(
        rows, orient="index", columns=["label", "summary", "parameters"]
    ).rename_axis("strategy")

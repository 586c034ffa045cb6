"""What a run of the engine gives. docs/strategies.md defines the measures."""

from typing import NamedTuple

from cppilab.core.arrays import Floats

MEASURES = (
    "total",
    "mean",
    "vol",
    "skew",
    "kurt",
    "sharpe",
    "omega_rf",
    "omega_0",
    "omega_5",
    "omega_10",
    "margin",
    "triggers",
    "no_rc",
    "rc",
    "drawdown",
    "shortfall",
    "shortfall_size",
    "breach",
    "cash_lock",
    "exposure",
    "turnover",
    "costs",
    "asset_total",
)

TRAJECTORY = ("value", "target_floor", "margin", "multiple", "held", "target", "invested")
"""What is recorded on each date. All but the multiple are amounts, for a capital of 1."""


class Outcome(NamedTuple):
    """What a run gives."""

    measures: dict[str, Floats]
    """Each of `MEASURES`, with one value a path."""
    trajectory: dict[str, Floats]
    """If asked for, each of `TRAJECTORY` as (steps + 1, paths), after each date's decision."""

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
    "failure",
    "failure_size",
    "final",
    "paid_in",
    "withdrawn",
    "owed",
    "irr",
)
"""Stored moments are in this order, so a new measure goes at the end."""

EVENTS = ("shortfall", "breach", "cash_lock", "failure")
"""The measures that are 0 or 1 on a path, so that their mean is a probability."""
SIZES = ("shortfall_size", "failure_size")
"""The measures that are positive, and defined only where their event occurs."""

TRAJECTORY = ("value", "target_floor", "margin", "multiple", "held", "target", "invested", "paid_in", "owed")
"""What is recorded on each date. All but the multiple are amounts, for a capital of 1."""


class Outcome(NamedTuple):
    """What a run gives."""

    measures: dict[str, Floats]
    """Those of `MEASURES` that were asked for, with one value a path."""
    trajectory: dict[str, Floats]
    """If asked for, each of `TRAJECTORY` as (steps + 1, paths), after each date's decision."""

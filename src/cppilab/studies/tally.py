"""Per-path measures, reduced to what merges exactly.

Each block of paths leaves a count, a mean and a sum of squared deviations for every measure. Merging
takes all blocks in their own order, so the result is the same however they were split across jobs.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.engine.outcome import EVENTS, MEASURES, SIZES, Outcome
from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Estimate, size_interval

_NEVER_NEGATIVE = ("vol", "margin", "triggers", "no_rc", "rc", "drawdown", "exposure", "turnover", "costs")


class Tally(NamedTuple):
    """What is kept of a run of blocks."""

    moments: Floats
    """Of shape (blocks, series, measures, 3), with the series that `series` lists."""
    finals: Floats
    """The final value of each strategy, then of the risky asset: (strategies + 1, paths)."""


class Mean(NamedTuple):
    """A measure's mean over the paths where it is defined. With `versus`, the paired difference."""

    strategy: str
    versus: str
    measure: str
    value: float
    error: float
    paths: int


def series(names: Sequence[str], paired: bool = True) -> list[tuple[str, str]]:
    """(strategy, versus): each strategy alone, then its paired difference from the first and the previous."""
    pairs = [(name, names[0]) for name in names[1:]] + list(zip(names[2:], names[1:], strict=False))
    return [(name, "") for name in names] + (pairs if paired else [])


def tally(blocks: Iterable[Mapping[str, Outcome]], finals: bool = True, paired: bool = True) -> Tally:
    """Reduce outcomes as they stream by."""
    moments, kept = [], []
    for outcomes in blocks:
        rows = {name: np.array(list(outcome.measures.values())) for name, outcome in outcomes.items()}
        moments.append(
            [
                _moments(rows[name] - rows[versus] if versus else rows[name])
                for name, versus in series(list(rows), paired)
            ]
        )
        if finals:
            asset = 1.0 + next(iter(outcomes.values())).measures["asset_total"]
            kept.append(np.array([*(outcome.measures["final"] for outcome in outcomes.values()), asset]))
    return Tally(np.array(moments), np.hstack(kept) if finals else np.empty((len(outcomes) + 1, 0)))


def summarise(moments: Floats, names: Sequence[str], measures: Sequence[str] = MEASURES) -> list[Mean]:
    """Merge blocks into means with standard errors. Older files hold only the first of `MEASURES`."""
    counts, means, squares = np.moveaxis(moments, -1, 0)
    count = counts.sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = (counts * means).sum(axis=0) / count
        error = np.sqrt((squares + counts * (means - mean) ** 2).sum(axis=0) / (count - 1) / count)
    return [
        Mean(
            name,
            versus,
            measure,
            float(mean[row, column]),
            float(error[row, column]),
            int(count[row, column]),
        )
        for row, (name, versus) in enumerate(series(names)[: moments.shape[1]])
        for column, measure in enumerate(measures[: moments.shape[2]])
    ]


def interval(measure: str, estimate: Estimate, paths: int) -> tuple[float, float]:
    """The 95% interval of a measure's mean over the paths on which it is defined."""
    if measure in EVENTS:
        return probability_interval(round(estimate.value * paths), paths)
    if measure in SIZES:
        return size_interval(estimate, paths)
    low, high = estimate.interval()
    return (max(low, 0.0) if measure in _NEVER_NEGATIVE else low), high


def _moments(values: Floats) -> Floats:
    """Each row's count, mean and squared deviations, over the paths on which it is defined."""
    count, mean = np.full(len(values), float(values.shape[1])), values.mean(axis=1)
    partial = np.flatnonzero(~np.isfinite(mean))
    defined = np.isfinite(values[partial])
    count[partial] = defined.sum(axis=1)
    mean[partial] = np.where(defined, values[partial], 0.0).sum(axis=1) / np.maximum(count[partial], 1)
    deviations = values - mean[:, None]
    deviations[partial] = np.where(defined, deviations[partial], 0.0)
    return np.column_stack([count, mean, np.square(deviations, out=deviations).sum(axis=1)])

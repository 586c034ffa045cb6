"""The largest multiple whose chance of failure is under a limit, and that history does not veto."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from cppilab.measures.distribution import probability_interval
from cppilab.strategies.presets import vary
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters
from cppilab.studies.trials import Trials
from cppilab.studies.verdict import Bound

MULTIPLES = (1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 15.0, 20.0)
"""Those of a ladder. A search tries every other one, and then goes on in tenths."""

Test = Callable[[Strategy], bool]


class Choice(NamedTuple):
    """What the search finds."""

    fund: Strategy | None
    """None if nothing can be recommended."""
    vetoed: Strategy | None
    """What the models alone allow, if history contradicts them."""
    bound: Bound | None


def choose(strategy: Strategy, models: Sequence[Trials], share: float, vetoes: Test) -> Choice:
    """The strategy at its largest multiple that fails on at most `share` of every model's paths, unvetoed."""

    def passes(fund: Strategy) -> bool:
        return all(model.passes(fund, share) for model in models)

    if share < 0:
        return Choice(None, None, "paths")
    if (allowed := largest(strategy, passes)) is None:
        return Choice(None, None, "model")
    if vetoes(allowed):
        return Choice(largest(strategy, lambda fund: not vetoes(fund) and passes(fund)), allowed, "history")
    multiple = multiple_of(allowed)
    return Choice(
        allowed, None, None if multiple is None else "range" if multiple == MULTIPLES[-1] else "model"
    )


def largest(strategy: Strategy, passes: Test) -> Strategy | None:
    """The strategy at the top of its first run of multiples that pass. One with no multiple is just tested.

    A pass beyond a failure does not count: it would be luck, or a fund that is safe only at its cap.
    """
    if multiple_of(strategy) is None:
        return strategy if passes(strategy) else None
    low = None
    for multiple in MULTIPLES[::2]:
        if passes(at_multiple(strategy, multiple)):
            low = multiple
        elif low is not None:
            while (middle := (round(10 * low) + round(10 * multiple)) // 2 / 10) > low:
                low, multiple = (middle, multiple) if passes(at_multiple(strategy, middle)) else (low, middle)
            break
    return None if low is None else at_multiple(strategy, low)


@cache
def passing_share(paths: int, limit: float) -> float:
    """The largest share of failing paths whose whole 95% interval is under the limit. Negative if none is.

    While failure grows with the multiple, choosing on the same paths needs no second sample: a multiple
    beyond the true one passes only if the true one does too, and that happens at most one time in forty.
    """
    counts = range(int(paths * limit) + 1)
    return (bisect_right(counts, limit, key=lambda hits: probability_interval(hits, paths)[1]) - 1) / paths


def multiple_of(strategy: Strategy | None) -> float | None:
    """None if there is no multiple to choose."""
    return strategy.multiple if strategy and "multiple" in used_parameters(strategy) else None


def at_multiple(strategy: Strategy, multiple: float) -> Strategy:
    return vary(strategy, {"multiple": multiple})

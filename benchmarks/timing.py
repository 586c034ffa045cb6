"""The workload that the benchmarks share, and how they are timed."""

import time
from collections.abc import Callable, Mapping

from cppilab.core.arrays import Floats
from cppilab.engine.terms import Terms
from cppilab.markets.bundled import bundled_closes
from cppilab.markets.sampling import sample_closes
from cppilab.studies.conventions import fed_returns

PATHS = 20_000
TERMS = Terms(steps=260, steps_per_year=52, rate=0.02)
SEED = 1


def history() -> Floats:
    """The weekly returns of the bundled S&P 500 from 1990."""
    return fed_returns(sample_closes(bundled_closes(), "weekly").loc["1990":].to_numpy())


def nanoseconds(cases: Mapping[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """Each case's best time for one path and one step.

    The cases take turns, so that a busy spell of the machine slows them all. The best time leaves out
    compilation.
    """
    best = dict.fromkeys(cases, float("inf"))
    for _ in range(rounds):
        for name, case in cases.items():
            started = time.perf_counter()
            case()
            best[name] = min(best[name], time.perf_counter() - started)
    return {name: seconds * 1e9 / (PATHS * TERMS.steps) for name, seconds in best.items()}

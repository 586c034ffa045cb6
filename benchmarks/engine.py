"""The engine against NumPy, against pyinsurance, against one pass over the returns, and on two cores."""

from collections.abc import Callable
from typing import Any

import numpy as np
from pyinsurance.portfolio import TIPP

from benchmarks.numpy_engine import ex_post
from benchmarks.timing import PATHS, SEED, TERMS, history, nanoseconds
from cppilab.engine.run import run
from cppilab.models.bootstrap import CircularBootstrap
from cppilab.models.streams import draw_paths
from cppilab.strategies.presets import build_strategy


def measure() -> dict[str, Any]:
    """Times on the same bootstrapped paths, and their ratios."""
    returns = draw_paths(CircularBootstrap(sample=tuple(history()), block=17), SEED, TERMS.steps, PATHS)
    strategy, tipp = build_strategy("ex_post"), build_strategy("tipp")
    ours, theirs = run(strategy, returns, TERMS).measures, ex_post(strategy, returns, TERMS)
    for name, values in ours.items():
        np.testing.assert_allclose(theirs[name], values, rtol=1e-6, atol=1e-9, err_msg=name)

    # pyinsurance takes one path at a time, so it is given the paths in the order that suits it.
    by_path, rates = np.ascontiguousarray(returns.T), np.full(TERMS.steps, TERMS.rate)

    def pyinsurance() -> None:
        for path in by_path:
            TIPP(1.0, tipp.multiple, path, rates, 0.0, 0.0, tipp.lock_in).run()

    cases: dict[str, Callable[[], object]] = {
        "numpy": lambda: ex_post(strategy, returns, TERMS),
        "one_pass": returns.sum,
        "engine": lambda: run(strategy, returns, TERMS),
        "engine_tipp": lambda: run(tipp, returns, TERMS),
        "engine_two_cores": lambda: run(strategy, returns, TERMS, threads=2),
    }
    times = nanoseconds(cases, rounds=60) | nanoseconds({"pyinsurance": pyinsurance}, rounds=7)
    return {
        "engine_vs_numpy": times["numpy"] / times["engine"],
        "engine_vs_pyinsurance": times["pyinsurance"] / times["engine_tipp"],
        "two_cores_vs_one": times["engine"] / times["engine_two_cores"],
        "engine_over_one_pass": times["engine"] / times["one_pass"],
        **{f"{name}, ns a path-step": time for name, time in times.items()},
    }

"""The engine against NumPy, pyinsurance and one pass over the returns, in nanoseconds a path and step."""

import numpy as np
from pyinsurance.portfolio import TIPP

from benchmarks.cases import TERMS, Cases, bootstrapped, nanoseconds
from benchmarks.numpy_engine import ex_post
from cppilab.engine.run import run
from cppilab.strategies.presets import build_strategy


def measure() -> dict[str, float]:
    returns, strategy, tipp = bootstrapped(), build_strategy("ex_post"), build_strategy("tipp")
    theirs = ex_post(strategy, returns, TERMS)
    for name, values in run(strategy, returns, TERMS, measures=list(theirs)).measures.items():
        np.testing.assert_allclose(theirs[name], values, rtol=1e-6, atol=1e-9, err_msg=name)

    # pyinsurance takes one path at a time, so it is given the paths in the order that suits it.
    by_path, rates = np.ascontiguousarray(returns.T), np.full(TERMS.steps, TERMS.rate)

    def pyinsurance() -> None:
        for path in by_path:
            TIPP(1.0, tipp.multiple, path, rates, 0.0, 0.0, tipp.lock_in).run()

    cases: Cases = {
        "one sum over the returns": returns.sum,
        "ex-post in NumPy": lambda: ex_post(strategy, returns, TERMS),
        "ex-post": lambda: run(strategy, returns, TERMS),
        "ex-post, two cores": lambda: run(strategy, returns, TERMS, threads=2),
        "standard, final value and failure": lambda: run(
            build_strategy("standard"), returns, TERMS, measures=("final", "failure")
        ),
        "TIPP": lambda: run(tipp, returns, TERMS),
    }
    return nanoseconds(cases, rounds=30) | nanoseconds({"TIPP in pyinsurance": pyinsurance}, rounds=3)

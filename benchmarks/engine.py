"""The engine beside the last release's: warm, in nanoseconds a path and step, and from cold, in seconds."""

import time
import timeit
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from llvmlite.binding import get_host_cpu_features

import cppilab
from benchmarks.cases import Cases
from benchmarks.released import Checkout, side_by_side

_CASES = Path(__file__).with_name("cases.py")
_COMMAND = "from cppilab.cli.app import main; main()"
_BACKTEST = (
    "backtest",
    "spx",
    "--strategy",
    "ex_post",
    "--start",
    "2007-01-01",
    "--horizon",
    "5",
    "--rate",
    "3%",
)
_SIMULATE = "import cppilab; cppilab.simulate(cppilab.bundled_prices(), rate=0.03, horizon=5, fee=0.01)"


def measure() -> dict[str, dict[str, float]]:
    found = side_by_side(_cold) | side_by_side(lambda checkout: checkout.evaluate(_CASES), rounds=2)
    found |= {name: {"current": seconds} for name, seconds in _answers().items()}
    features = get_host_cpu_features()
    if features.get("avx512f"):
        narrow = ",".join(
            f"{'+' if on and 'avx512' not in name else '-'}{name}" for name, on in features.items()
        )
        without = side_by_side(lambda checkout: checkout.evaluate(_CASES, NUMBA_CPU_FEATURES=narrow))
        found |= {f"{name}, AVX-512 off": costs for name, costs in without.items()}
    return found


def _answers() -> dict[str, float]:
    """What the release cannot do, warm."""
    prices = cppilab.bundled_prices()
    terms: dict[str, Any] = {"guarantee": 0.9, "rate": 0.03}
    plan: dict[str, Any] = {"horizon": 40, "frequency": "monthly", "contribution": 1}
    cases: Cases = {
        "design from ten years, seconds": partial(cppilab.design, prices.loc["2013":], horizon=5, **terms),
        "forty-year plan on 10,000 paths, seconds": partial(cppilab.simulate, prices, **plan, **terms),
    }
    return {name: min(timeit.repeat(case, number=1, repeat=4)) for name, case in cases.items()}


def _cold(checkout: Checkout) -> dict[str, float]:
    seconds = {}
    for name, words in {"backtest": (_COMMAND, *_BACKTEST), "simulate": (_SIMULATE,)}.items():
        with TemporaryDirectory() as empty:
            started = time.perf_counter()
            checkout.run("-c", *words, NUMBA_CACHE_DIR=empty)
            seconds[f"first {name}, seconds"] = time.perf_counter() - started
    return seconds

"""Nanoseconds for one path and one step, as JSON. It runs under the last release too, so it imports nothing new."""

import inspect
import json
import time
from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from typing import Any

import cppilab
from cppilab.core.arrays import Floats
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.markets.sampling import sample_closes
from cppilab.models.fitting import fit_model
from cppilab.models.spec import BLOCK, CircularBootstrapSpec, GarchSpec
from cppilab.models.streams import draw_block, draw_paths
from cppilab.strategies.presets import build_strategy
from cppilab.studies.conventions import fed_returns
from cppilab.studies.simulation import Scenario, simulate_blocks

PATHS, WINDOW, SEED = 20 * BLOCK, 104, 1
TERMS = Terms(steps=260, steps_per_year=52, rate=0.02)
COSTS = {"fee": 0.01, "trading_cost": 0.001}
PRICES = cppilab.bundled_prices().loc["1990":]
HISTORY = fed_returns(sample_closes(PRICES, "weekly").to_numpy())
BOOTSTRAP = fit_model(CircularBootstrapSpec(block=17), HISTORY, 52).model

Cases = Mapping[str, Callable[[], object]]


def nanoseconds(cases: Cases, rounds: int) -> dict[str, float]:
    """Each case's best time, which leaves out compilation. They take turns, so a busy spell slows them all."""
    best = dict.fromkeys(cases, float("inf"))
    for _ in range(rounds):
        for name, case in cases.items():
            started = time.perf_counter()
            case()
            best[name] = min(best[name], time.perf_counter() - started)
    return {name: seconds * 1e9 / (PATHS * TERMS.steps) for name, seconds in best.items()}


def bootstrapped() -> Floats:
    return draw_paths(BOOTSTRAP, SEED, TERMS.steps, PATHS)


def _funds() -> Cases:
    returns, presets = bootstrapped(), ["standard", "ex_post", "tipp"]
    simulate: Any = partial(cppilab.simulate, PRICES, presets, rate=0.02, horizon=5, paths=PATHS)
    cases = {
        "simulate, three funds with costs": partial(simulate, **COSTS),
        "simulate, three funds with none": simulate,
        "one evaluation in the search": _evaluation(
            Scenario(BOOTSTRAP, TERMS, 0, PATHS, SEED, stored=returns)
        ),
    }
    for name in presets:
        cases[f"engine, {name}"] = partial(run, build_strategy(name), returns, TERMS)
        cases[f"engine, {name} with costs"] = partial(run, build_strategy(name, COSTS), returns, TERMS)
    return cases


def _evaluation(scenario: Scenario) -> Callable[[], object]:
    """One multiple of a fund with costs, on paths that are already drawn."""
    funds = {"fund": build_strategy("standard", COSTS)}
    if "measures" not in inspect.signature(simulate_blocks).parameters:
        return partial(import_module("cppilab.studies.limit")._try, scenario, funds, {"fund": 40})
    return lambda: list(simulate_blocks(scenario, funds, measures=("failure", "final")))


def _forecasts() -> Cases:
    model = fit_model(GarchSpec(volatility="egarch", lags=1), HISTORY, 52).model
    blocks = [draw_block(model, SEED, block, WINDOW + TERMS.steps) for block in range(PATHS // BLOCK)]
    rolling, egarch = (
        fit_forecaster(name, HISTORY, 0.1, WINDOW).forecaster for name in ("historical", "egarch")
    )
    outlooks = [egarch.forecast(block, WINDOW, ["quantile", "mean", "volatility"]) for block in blocks]

    def fund(preset: str) -> Callable[[], object]:
        strategy = build_strategy(preset)
        return lambda: [run(strategy, block[WINDOW:], TERMS, outlooks[k]) for k, block in enumerate(blocks)]

    def quantiles() -> None:
        for block in blocks:  # As in a study, one forecast is held at a time.
            rolling.forecast(block, WINDOW, ["quantile"])

    return {
        "rolling 10% quantile": quantiles,
        "engine, shortfall multiple": fund("min_shortfall_multiple"),
        "engine, ex_post_rc": fund("ex_post_rc"),
    }


if __name__ == "__main__":
    print(json.dumps(nanoseconds(_funds(), rounds=12) | nanoseconds(_forecasts(), rounds=6)))

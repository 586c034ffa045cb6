"""Writes released.json. Run it with the Python of a checkout of commit 07c6ada, the first release."""

import json
from pathlib import Path

import numpy as np

import cppilab
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.strategies.presets import PRESETS, build_strategy

STEPS, PATHS = 40, 24
FRICTIONS = {
    "trading_cost": 0.003,
    "fee": 0.01,
    "borrowing_spread": 0.02,
    "max_exposure": 1.5,
    "lag": 2,
    "band": 0.03,
    "rebalance_every": 3,
}


def market(seed, paths):
    """Wild returns and unrelated forecasts, so that every branch is taken."""
    rng = np.random.RandomState(seed)  # Its streams never change.
    returns = np.expm1(0.04 * rng.standard_t(5, (STEPS, paths)))
    shape = (STEPS + 1, paths)
    quantile = rng.uniform(-0.3, 0.02, shape)
    forecast = {
        "quantile": quantile,
        "shortfall": quantile - 0.02,
        "mean": rng.normal(0.002, 0.002, shape),
        "volatility": rng.uniform(0.005, 0.08, shape),
    }
    return returns, forecast, 0.03 + np.cumsum(rng.normal(0, 0.001, STEPS + 1))


def results(preset, frictions):
    """Each measure's sum over wild paths, and the measures of a fund on the S&P 500 through 2008."""
    returns, forecast, rates = market(1, PATHS)
    strategy = build_strategy(preset, shared=FRICTIONS if frictions else {})
    measures = run(strategy, returns, Terms(STEPS, 52, rates if frictions else 0.03), forecast).measures
    values = {name: getattr(strategy, name) for name in FRICTIONS}
    values["forecaster"] = "normal" if strategy.forecaster == "egarch" else strategy.forecaster
    fund = cppilab.backtest(
        cppilab.bundled_prices(), preset, start="2007-01-01", horizon=5, rate=0.03, **values
    )
    return {
        "simulated": {name: float(np.nansum(each)) for name, each in measures.items()},
        "history": {
            **fund.measures.fillna(0).to_dict(),
            **fund.history.sum().add_prefix("sum of ").to_dict(),
        },
    }


if __name__ == "__main__":
    found = {
        f"{preset} {kind}": results(preset, kind == "costly")
        for preset in PRESETS
        for kind in ("free", "costly")
    }
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in found.items()]
    Path(__file__).with_name("released.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")

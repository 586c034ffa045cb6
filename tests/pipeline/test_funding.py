"""A study with a curve, a basket, a safe asset and payments gives the numbers of the functions."""

import numpy as np
import pandas as pd
import pytest
from projects import Project

import cppilab
from cppilab.core.parquet import read_columns, read_frame

CONFIG = """
studies:
  small:
    market: {spx: 60%, other: 40%}
    dividend_yield: 2%
    start: 2017-01-01
    horizon: 1
    guarantee: 90%
    curve: zeros
    safe_asset: bonds
    contribution: 10%
    payments: plan
    capital: 1000
    strategies: {standard: {multiple: 3}}
    models: [iid_bootstrap]
    paths: 200
"""
BACKTESTS = "results/studies/small/backtests.parquet"
SPX = cppilab.bundled_prices()["2016":]
PAYMENTS = {"2023-03-01": 500, "2023-09-01": -200}


def walk(seed, size, scale):
    return np.random.default_rng(seed).normal(0, scale, size).cumsum()


@pytest.mark.slow
def test_a_study_takes_every_holding_and_reruns_only_what_a_change_reaches(tmp_path):
    other, bonds = (100 * pd.Series(np.exp(walk(seed, len(SPX), 0.003)), SPX.index) for seed in (1, 2))
    curve = pd.DataFrame({years: 0.02 + years / 1e3 + walk(3, len(SPX), 2e-4) for years in (1, 5)}, SPX.index)
    project = Project(tmp_path)
    project.write("config/config.yaml", CONFIG)
    for name, closes in (("other", other), ("bonds", bonds)):
        project.write(f"data/prices/{name}.csv", closes.rename("close").to_csv(index_label="date"))
    project.write("data/rates/zeros.csv", (100 * curve).add_suffix("Y").to_csv(index_label="date"))
    project.write("data/payments/plan.csv", pd.Series(PAYMENTS, name="amount").to_csv(index_label="date"))
    project.run(project.summary, BACKTESTS)

    prices = {"spx": SPX, "other": other}
    terms = {
        "weights": {"spx": 0.6, "other": 0.4},
        "dividend_yield": 0.02,
        "curve": curve,
        "safe_asset": bonds,
    }
    terms |= {"horizon": 1, "guarantee": 0.9, "multiple": 3, "contribution": 0.1, "capital": 1000}
    simulated = cppilab.simulate(
        prices, start="2017-01-01", payments=PAYMENTS, model="iid_bootstrap", paths=200, **terms
    )
    (finals,) = tmp_path.glob("results/studies/small/*/*/finals-0.parquet")
    assert read_columns(finals)[0][0] == pytest.approx(simulated.finals["standard"].to_numpy(), rel=1e-9)

    # A past fund meets the payments as long after its launch as the simulated one does.
    row = read_frame(tmp_path / BACKTESTS)[0].set_index("start").loc["2019-12-20"]
    shift = pd.Timestamp("2022-12-23") - row.name
    moved = {pd.Timestamp(day) - shift: amount for day, amount in PAYMENTS.items()}
    past = cppilab.backtest(prices, start=row.name, payments=moved, **terms).measures
    assert row[["final", "paid_in", "withdrawn"]].tolist() == pytest.approx(
        past[["final", "paid_in", "withdrawn"]].tolist()
    )

    project.edit("500", "600", "data/payments/plan.csv")
    assert set(project.run(project.summary)) == {"cut_samples", "fit_funding", "simulate", "aggregate_study"}
    project.edit("multiple: 3", "multiple: 2")
    assert set(project.run(project.summary)) == {"simulate", "aggregate_study"}

import numpy as np
import pandas as pd
import pytest

import cppilab

PRICES = cppilab.bundled_prices()["2001":"2010"]
TERMS = {"horizon": 2, "guarantee": 0.9, "rate": 0.03, "paths": 2000}


def test_the_figures_are_those_of_a_simulation_at_the_last_multiple_that_passes():
    found = cppilab.design(PRICES, **TERMS)
    at, above = (
        cppilab.simulate(PRICES, model="pareto_tail", multiple=found.multiple + more, **TERMS)
        for more in (0, 0.1)
    )
    assert at.high.loc["failure", "standard"] <= 0.01 < above.high.loc["failure", "standard"]
    finals = at.finals["standard"]
    assert found.failure == (finals < 0.9).mean()
    assert found.failure_size == pytest.approx((0.9 - finals[finals < 0.9]).mean())
    assert found.mean_return == pytest.approx((np.sqrt(finals) - 1).mean())
    assert found.fall == pytest.approx(1 / found.multiple)


def test_a_bootstrap_alone_carries_a_warning_and_the_tail_model_none():
    assert "bootstrap alone" in cppilab.simulate(PRICES, **TERMS).notes[0]
    assert not cppilab.simulate(PRICES, model="pareto_tail", **TERMS).notes


def test_a_locked_in_floor_is_a_promise_too():
    terms = TERMS | {"guarantee": 0.7, "lock_in": 0.8, "multiple": 10}
    measures = cppilab.simulate(PRICES, "tipp", model="pareto_tail", **terms).measures["tipp"]
    found = cppilab.design(PRICES, "tipp", **terms)
    assert measures["shortfall"] < 0.02 and measures["failure"] > 0.1 and found.multiple < 4
    assert f"given, 10, the chance of failure is {measures['failure']:.2%}" in found.notes[0]


def test_history_vetoes_a_multiple_that_one_crash_would_have_ruined():
    returns = np.random.default_rng(1).normal(0.002, 0.01, 520)
    returns[200] = -0.4
    prices = pd.Series(np.cumprod(1 + returns), pd.date_range("2001-01-05", periods=520, freq="W-FRI"))
    found = cppilab.design(prices, limit=0.1, max_exposure=None, **TERMS)
    assert (found.multiple, found.vetoed, found.history.failures) == (2.4, True, 0)
    assert found.notes[0].startswith("History vetoes") and "104 of 416" in found.notes[0]


def test_a_fund_whose_fee_eats_its_floor_is_not_recommended():
    found = cppilab.design(PRICES, "open_ended", horizon=10, rate=0.0, fee=0.05, paths=500)
    assert (found.multiple, found.recommended) == (None, False) and found.failure > 0.5


@pytest.mark.parametrize(
    "more",
    [
        {"rate": None, "curve": {1: 0.03, 5: 0.035}, "rate_volatility": 0.01},
        {"contribution": 0.1},
        {"payments": {"2011-06-01": 0.5, "2012-01-01": -0.2}},
        {"frequency": "daily", "horizon": 0.5},
        {"strategy": "volatility_scaled"},
    ],
)
def test_the_recommendation_holds_on_other_paths_of_any_contract(more):
    terms = TERMS | more
    strategy = terms.pop("strategy", "standard")
    found = cppilab.design(PRICES, strategy, limit=0.05, **terms)
    again = cppilab.simulate(PRICES, strategy, model="pareto_tail", multiple=found.multiple, seed=2, **terms)
    assert (0 if found.vetoed else 0.02) < again.measures.loc["failure", strategy] < 0.06


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"limit": 5}, "limit"),
        ({"lock_in": 0.8}, "no effect"),
        ({"guarantee": 1.2}, "costs"),
        ({"start": "2010-12-01"}, "prices"),
    ],
)
def test_bad_input_is_named(more, message):
    with pytest.raises(cppilab.InputError, match=message):
        cppilab.design(PRICES, **TERMS | more)


def test_a_plans_yardstick_and_worst_start_count_each_payment_when_it_is_made():
    prices = cppilab.bundled_prices()["2014":"2019-12-31"]
    fund = {"horizon": 2, "frequency": "monthly", "paths": 500, "limit": 0.05, "curve": {1: 0.0, 2: 0.03}}
    # Nothing is earned in the first year, so money that comes after it earns the second year's 6%.
    late = cppilab.design(prices, payments={"2020-12-31": 1e6}, **fund)
    assert late.safe_return == pytest.approx(np.expm1(0.06), abs=1e-4)
    taken = cppilab.design(prices, payments={"2020-03-31": -0.6}, **fund)
    assert taken.history.worst_value > 0.85

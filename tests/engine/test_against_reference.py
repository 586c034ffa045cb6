import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import World, run_reference
from scipy import stats

from cppilab.engine import execution
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.strategies.presets import PRESETS, build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import essential

STEPS = 40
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
    rng = np.random.default_rng(seed)
    returns = np.expm1(0.04 * rng.standard_t(5, (STEPS, paths)))
    shape = (STEPS + 1, paths)
    quantile = rng.uniform(-0.3, 0.02, shape)
    forecast = {
        "quantile": quantile,
        "shortfall": quantile - 0.02,
        "mean": rng.normal(0.002, 0.002, shape),
        "volatility": rng.uniform(0.005, 0.08, shape),
    }
    return returns, forecast, rng


def dated(rng, paths, payments=True, safe=False):
    """Uneven steps over about two years, with a curve, and payments and withdrawals that differ by path."""
    times = np.r_[0, rng.uniform(0.01, 0.09, STEPS).cumsum()]
    zeros = 0.03 + rng.normal(0, 0.003, (STEPS + 1, paths)).cumsum(axis=0).clip(-0.04, 0.04)
    amounts = rng.choice([0, 0, 0, 0.3, -0.2], (STEPS + 1, paths)) * (times > 0)[:, None]
    return Terms(
        STEPS,
        20,
        zeros - 0.01,
        times=times,
        maturity=times[-1],
        bond=np.exp(-zeros * (times[-1] - times)[:, None]),
        safe=rng.normal(0.001, 0.003, (STEPS, paths)) if safe else None,
        payments=amounts if payments else None,
    )


def world(terms, path):
    def column(values):
        return None if values is None else (values if values.ndim == 1 else values[:, path]).tolist()

    times = np.arange(terms.steps + 1) / terms.steps_per_year if terms.times is None else terms.times
    given = (times, terms.rates(terms.steps + 1), terms.bond, terms.safe, terms.payments)
    return World(terms.steps_per_year, *map(column, given))


def check(strategy, returns, forecast, terms):
    outcome = run(strategy, returns, terms, forecast, record=True)
    # A numerical minimum is only found to the square root of the machine's precision.
    tolerance = 2e-5 if strategy.multiple_rule == "min_shortfall" else 1e-9
    for path in range(returns.shape[1]):
        history = run_reference(
            strategy, returns[:, path], world(terms, path), {k: v[:, path] for k, v in forecast.items()}
        )
        history[-1]["value"] = history[-1]["before"]
        for name in ("value", "target_floor", "margin", "invested"):
            expected = [state[name] for state in history]
            assert outcome.trajectory[name][:, path] == pytest.approx(expected, abs=tolerance), name
        for name in ("triggers", "no_rc", "rc"):
            assert outcome.measures[name][path] == history[-2][name], name
        assert outcome.measures["failure"][path] == history[-1]["failure"]


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("frictions", [False, True])
def test_every_preset(preset, frictions):
    returns, forecast, rng = market(1, 9)
    rate = 0.03 + np.cumsum(rng.normal(0, 0.001, STEPS + 1)) if frictions else 0.03
    strategy = build_strategy(preset, shared=FRICTIONS if frictions else {})
    check(strategy, returns, forecast, Terms(STEPS, 52, rate))


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("safe", ["bond", "cash", "series"])
def test_every_preset_on_a_curve_with_payments(preset, safe):
    returns, forecast, rng = market(6, 5)
    pays = "option" not in preset
    values = {"contribution": 0.1 * pays, "fee": 0.005, "trading_cost": 0.001, "multiple": 5}
    strategy = build_strategy(preset, shared=values | {"safe_asset": "cash" if safe == "cash" else "bond"})
    check(strategy, returns, forecast, dated(rng, 5, pays, safe == "series"))


@pytest.mark.parametrize(
    "preset", ["ex_post_rc", "stepped_floor", "yearly_reset", "multiple_band", "eppi", "option"]
)
def test_compiled_code_gives_the_very_digits_of_plain_python(preset, monkeypatch):
    returns, forecast, rng = market(7, 21)  # One vector of paths, and part of another.
    strategy, terms = build_strategy(preset, shared=FRICTIONS | {"contribution": 0.1}), dated(rng, 21)
    plain = run(strategy, returns, terms, forecast, record=True)
    monkeypatch.setattr(execution, "PLAIN_STEPS", 0)
    np.testing.assert_equal(tuple(run(strategy, returns, terms, forecast, record=True)), tuple(plain))


def choices(name):
    annotation = Strategy.model_fields[name].annotation
    return st.sampled_from(annotation.__args__)


@settings(max_examples=150)
@given(
    floor_rule=choices("floor_rule"),
    multiple_rule=choices("multiple_rule"),
    risk_control=choices("risk_control"),
    threshold_base=choices("threshold_base"),
    on_crossing=choices("on_crossing"),
    keep_base=choices("keep_base"),
    reference_price=choices("reference_price"),
    quantile_scope=choices("quantile_scope"),
    keep=st.sampled_from([0.0, 0.55, 1.1]),
    margin_share=st.sampled_from([None, 0.4]),
    min_exposure=st.sampled_from([0.0, 0.1]),
    max_exposure=st.sampled_from([None, 1.0]),
    cash_out=st.sampled_from([None, 0.03]),
    contribution=st.sampled_from([0.0, 0.2]),
    lag=st.sampled_from([0, 1]),
)
def test_any_floor_composes_with_any_multiple(**values):
    if values["floor_rule"] in ("conditional", "var_floor") and values["risk_control"] == "none":
        values["risk_control"] = "level"
    returns, forecast, _ = market(2, 2)
    strategy = essential(Strategy(margin=0.07, max_multiple=9, **values))
    check(strategy, returns, forecast, Terms(STEPS, 52, 0.02))


@pytest.mark.parametrize("allocation", ["option", "synthetic_option"])
def test_capped_options(allocation):
    returns, forecast, _ = market(3, 5)
    check(Strategy(allocation=allocation, guarantee=1, cap=0.2), returns, forecast, Terms(STEPS, 52, 0.05))


def test_measures_match_those_of_the_trajectory():
    returns, forecast, _ = market(4, 300)  # more than one tile
    strategy = build_strategy("ex_post_rc", {"multiple": 9, "trading_cost": 0.002})
    outcome = run(strategy, returns, Terms(STEPS, 52, 0.03), forecast, record=True)
    held, invested = outcome.trajectory["held"], outcome.trajectory["invested"]
    paid = 0.002 * np.abs(invested - held)[:-1]
    value = outcome.trajectory["value"] + np.vstack([paid, np.zeros(300)])
    weekly = value[1:] / value[:-1] - 1

    def omega(threshold):
        excess = weekly - threshold / 52
        return excess.clip(min=0).sum(0) / -excess.clip(max=0).sum(0)

    volatility = weekly.std(0, ddof=1) * np.sqrt(52)
    expected = {
        "total": value[-1] - 1,
        "mean": weekly.mean(0) * 52,
        "vol": volatility,
        "skew": stats.skew(weekly),
        "kurt": stats.kurtosis(weekly, fisher=False),
        "sharpe": (weekly.mean(0) * 52 - 0.03) / volatility,
        "omega_rf": omega(0.03),
        "omega_0": omega(0),
        "omega_5": omega(0.05),
        "omega_10": omega(0.1),
        "margin": outcome.trajectory["margin"][-2] * np.exp(0.03 / 52),
        "drawdown": (1 - value / np.maximum.accumulate(value)).max(0),
        "shortfall": value[-1] < 0.85,
        "shortfall_size": np.where(value[-1] < 0.85, 0.85 - value[-1], np.nan),
        "breach": (value < outcome.trajectory["target_floor"]).any(0),
        "cash_lock": invested[-2] / value[-2] < 0.01,
        "exposure": (invested / value)[:-1].mean(0),
        "turnover": (np.abs(invested - held) / value)[1:-1].sum(0) * 52 / STEPS,
        "costs": paid.sum(0),
        "asset_total": (1 + returns).prod(0) - 1,
    }
    assert 0 < expected["shortfall"].mean() < 1
    for name, values in expected.items():
        assert outcome.measures[name] == pytest.approx(
            values.astype(float), rel=1e-8, abs=1e-11, nan_ok=True
        ), name

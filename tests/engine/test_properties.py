import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cppilab.core.errors import InputError
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.strategies.presets import PRESETS, build_strategy
from cppilab.strategies.usage import forecast_fields

seeds = st.integers(0, 2**32)
rates = st.floats(-0.01, 0.08)
TRADED = [name for name in PRESETS if name != "option"]
MARGINS = ["ex_ante_rc", "ex_post", "ex_post_rc", "variation_rc", "var_margin", "fixed_margin"]
WINDOW = 20


def draw(seed, paths=20, steps=60):
    return np.expm1(0.05 * np.random.default_rng(seed).standard_t(4, (WINDOW + steps, paths))).clip(-0.6, 1)


def simulate(strategy, returns, rate, **options):
    forecaster = fit_forecaster("historical", None, 0.05, WINDOW).forecaster
    forecast = forecaster.forecast(returns, WINDOW, forecast_fields(strategy))
    terms = Terms(len(returns) - WINDOW, 52, rate)
    return run(strategy, returns[WINDOW:], terms, forecast, record=True, **options)


@given(st.sampled_from(TRADED), seeds, rates)
def test_self_financing(preset, seed, rate):
    returns = draw(seed)
    path = simulate(build_strategy(preset), returns, rate).trajectory
    cash = (path["value"] - path["invested"])[:-1]
    grown = path["invested"][:-1] * (1 + returns[WINDOW:]) + cash * np.exp(rate / 52)
    assert path["value"][1:] == pytest.approx(grown, rel=1e-12)


@given(st.sampled_from(list(PRESETS)), seeds, st.integers(0, 58))
def test_no_look_ahead(preset, seed, date):
    strategy = build_strategy(preset, shared={"lag": seed % 2, "trading_cost": 0.001})
    returns, changed = draw(seed), draw(seed)
    changed[WINDOW + date :] = draw(seed + 1)[WINDOW + date :]
    rate = np.full(61, 0.02)
    later = np.where(np.arange(61) > date, 0.06, rate)
    one, other = simulate(strategy, returns, rate).trajectory, simulate(strategy, changed, later).trajectory
    for name in one:
        assert np.array_equal(one[name][: date + 1], other[name][: date + 1]), name
    assert not np.array_equal(one["value"], other["value"])


@given(st.sampled_from(MARGINS), seeds, rates)
def test_the_margin_never_rises_beyond_its_interest(preset, seed, rate):
    margin = simulate(build_strategy(preset), draw(seed), rate).trajectory["margin"]
    assert (margin[1:] <= margin[:-1] * np.exp(rate / 52) + 1e-15).all()
    assert (margin >= 0).all()


@given(
    st.sampled_from([*MARGINS, "standard", "conditional_floor", "var_floor", "ratchet"]),
    seeds,
    rates,
    st.floats(1.5, 12),
)
def test_the_floor_holds_if_no_step_loses_more_than_one_over_m(preset, seed, rate, multiple):
    worst = np.exp(rate / 52) * (1 - 1 / multiple) - 1
    outcome = simulate(build_strategy(preset, {"multiple": multiple}), draw(seed).clip(min=worst), rate)
    assert (outcome.trajectory["value"] >= outcome.trajectory["target_floor"] - 1e-12).all()
    assert not outcome.measures["shortfall"].any()


def test_a_larger_loss_breaks_the_floor_and_locks_the_fund():
    # By hand: the exposure is 5 × 0.1, so a fall of 30% leaves 0.85.
    outcome = run(
        build_strategy("standard", {"multiple": 5, "guarantee": 0.9}),
        np.array([[-0.3], [0.5]]),
        Terms(2, 52, 0),
    )
    measures = {name: values[0] for name, values in outcome.measures.items()}
    assert measures["total"] == pytest.approx(-0.15)
    assert measures["drawdown"] == pytest.approx(0.15)
    assert measures["shortfall_size"] == pytest.approx(0.05)
    assert measures["shortfall"] == measures["breach"] == measures["cash_lock"] == 1


def test_ex_post_release_worked_by_hand():
    # Exposure 6 × 0.075 = 0.45; a fall of 16% leaves 0.928, so 6 × 0.003 is under 5% of value.
    path = run(build_strategy("ex_post"), np.array([[-0.16], [0.0]]), Terms(2, 52, 0), record=True).trajectory
    assert path["invested"][:2, 0] == pytest.approx([0.45, 0.05 * 0.928])
    assert path["margin"][1, 0] == pytest.approx(0.928 * (1 - 0.05 / 6) - 0.85)


def test_a_fund_in_cash_still_meets_its_guarantee_after_fees():
    strategy = build_strategy("standard", {"multiple": 5, "fee": 0.02})
    returns = np.zeros((104, 1))
    returns[0] = np.exp(0.03 / 52) * 0.8 - 1  # exactly the whole cushion
    measures = run(strategy, returns, Terms(104, 52, 0.03)).measures
    assert measures["total"][0] == pytest.approx(-0.15)
    assert measures["shortfall"][0] == 0


def test_threads_and_tiles_do_not_change_results():
    returns, strategy = draw(0, paths=777), build_strategy("ex_post_rc")
    whole = simulate(strategy, returns, 0.02).measures
    threaded = simulate(strategy, returns, 0.02, threads=3).measures
    alone = simulate(strategy, returns[:, 500:501], 0.02).measures
    for name, values in whole.items():
        assert np.array_equal(values, threaded[name], equal_nan=True)
        assert np.array_equal(values[500:501], alone[name], equal_nan=True)


def test_missing_forecasts_and_unaffordable_guarantees_are_refused():
    with pytest.raises(InputError, match="needs the quantile"):
        run(build_strategy("ex_post_rc"), np.zeros((5, 1)), Terms(5, 52, 0.0))
    with pytest.raises(InputError, match=r"guarantee 1\.1 costs"):
        run(build_strategy("standard", {"guarantee": 1.1}), np.zeros((5, 1)), Terms(5, 52, 0.03))

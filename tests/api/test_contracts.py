"""Dated time, the bond, payments and contract floors: cases worked by hand, properties, and reference values."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import cppilab
from cppilab.markets.curve import checked_curve
from cppilab.strategies.presets import PRESETS, build_strategy
from cppilab.studies.backtest import backtest
from cppilab.studies.funding import Funding
from cppilab.studies.starts import rolling_backtests

SPX = cppilab.bundled_prices().loc["2000":"2012"]
CASH = {"strategy": "constant_mix", "weight": 0}


def walk(dates, seed=0, deviation=0.01):
    return pd.Series(
        100 * np.exp(np.random.default_rng(seed).normal(0, deviation, len(dates)).cumsum()), dates
    )


def curves(dates, seed):
    rng = np.random.default_rng(seed)
    level = 0.04 + rng.normal(0, 0.002, (len(dates), 1)).cumsum(axis=0).clip(-0.025, 0.04)
    return pd.DataFrame(level + np.array([-0.01, 0.0, 0.01]), dates, [0.25, 2.0, 10.0])


def monthly(values, **options):
    closes = pd.Series(values, pd.date_range("2019-12-31", periods=len(values), freq="ME"), dtype=float)
    return cppilab.backtest(closes, frequency="monthly", **{"rate": 0.0, **options})


def week_of(days):
    dates = pd.date_range("2015-01-05", "2022-01-01")
    return walk(dates[dates.day_of_week < days])


@pytest.mark.parametrize("days", [5, 6, 7])
def test_a_daily_fund_follows_the_calendar_whatever_the_rows(days):
    closes = week_of(days)
    fund = cppilab.backtest(
        closes, **CASH, rate=0.05, fee=0.01, start="2016-03-01", horizon=5, frequency="daily"
    )
    assert fund.history.index[-1] == pd.Timestamp("2021-03-01")
    assert fund.measures["final"] == pytest.approx(math.exp(0.04 * 1826 / 365.25), rel=1e-12)
    held = cppilab.backtest(
        closes, "buy_and_hold", rate=0.05, start="2016-03-01", horizon=5, frequency="daily"
    )
    returns = closes["2016-03-01":"2021-03-01"].pct_change().dropna()
    assert held.measures["vol"] == pytest.approx(returns.std() * math.sqrt(len(returns) * 365.25 / 1826))


@pytest.mark.parametrize("days", [5, 7])
def test_simulated_days_are_the_samples_own(days):
    result = cppilab.simulate(
        week_of(days), "buy_and_hold", rate=0.05, horizon=1, frequency="daily", paths=300
    )
    assert result.measures.at["vol", "buy_and_hold"] == pytest.approx(
        0.01 * math.sqrt(52.18 * days), rel=0.03
    )


def test_a_fund_matures_at_the_last_close_by_its_date_and_an_earlier_run_knew_it():
    options = {
        "rate": 0.05,
        "start": "2016-03-01",
        "maturity": "2021-02-28",
        "frequency": "daily",
        "guarantee": 1,
    }
    whole, early = (cppilab.backtest(week_of(5)[:end], **options) for end in ("2022", "2020-06-30"))
    assert whole.history.index[-1] == pd.Timestamp("2021-02-26")
    assert whole.history["floor"].iloc[-1] == 1
    assert (whole.matured, early.matured) == (True, False)
    pd.testing.assert_frame_equal(early.history, whole.history[:"2020-06-30"])


def test_a_week_with_no_close_still_takes_its_time():
    closes = walk(pd.date_range("2020-01-03", periods=60, freq="W-FRI").delete([10, 11]))
    fund = cppilab.backtest(closes, **CASH, rate=0.05, horizon=1)
    assert (len(fund.history), fund.history.index[-1]) == (51, pd.Timestamp("2021-01-01"))
    assert fund.measures["final"] == pytest.approx(math.exp(0.05), rel=1e-12)


@given(st.integers(0, 2**32), st.sampled_from(["daily", "weekly", "monthly"]))
def test_a_multiple_of_one_on_the_bond_never_misses(seed, frequency):
    dates = pd.bdate_range("2015-01-01", periods=600)
    closes = pd.Series(100 * np.exp(np.random.default_rng(seed).normal(-0.003, 0.02, 600).cumsum()), dates)
    fund = cppilab.backtest(
        closes, curve=curves(dates, seed), multiple=1, guarantee=1, horizon=2, fee=0.005, frequency=frequency
    )
    assert fund.matured
    assert not fund.measures["breach"]
    assert fund.measures["final"] > 1


def test_a_simulated_fund_in_the_bond_ends_at_its_yield_and_moves_on_the_way():
    result = cppilab.simulate(
        SPX,
        {
            "bond": {"preset": "constant_mix", "weight": 0},
            "cash": {"preset": "constant_mix", "weight": 0, "safe_asset": "cash"},
        },
        curve={1: "2%", 5: "3%"},
        rate_volatility=0.01,
        horizon=5,
        paths=2100,
    )
    assert result.finals["bond"].to_numpy() == pytest.approx(math.exp(0.15), rel=1e-12)
    assert result.measures.at["vol", "bond"] > 0.02
    discounts = 1 / result.finals["cash"]
    assert discounts.std() > 0.02
    assert abs(discounts.mean() - math.exp(-0.15)) < 4 * discounts.sem()


@pytest.mark.parametrize("preset", PRESETS)
def test_a_flat_curve_gives_the_constant_rates_numbers(preset):
    options = {"start": "2007-01-01", "horizon": 2, "fee": 0.01, "contribution": 0.05}
    if build_strategy(preset).forecaster == "egarch":
        options["forecaster"] = "riskmetrics"
    flat, constant = (
        cppilab.backtest(SPX, preset, **options, **each) for each in ({"curve": {3: 0.03}}, {"rate": 0.03})
    )
    pd.testing.assert_frame_equal(flat.history, constant.history, rtol=1e-9, atol=1e-10)


def test_a_flat_curve_simulates_the_constant_rates_numbers():
    flat, constant = (
        cppilab.simulate(SPX, "ex_post", horizon=2, paths=100, **each)
        for each in ({"curve": {3: 0.03}}, {"rate": 0.03})
    )
    pd.testing.assert_frame_equal(flat.finals, constant.finals, rtol=1e-10)
    assert any("volatility is 0" in note for note in flat.notes)


@pytest.mark.parametrize(
    "preset", ["ex_post", "high_water_mark", "option", "synthetic_option", "buy_and_hold"]
)
def test_no_later_payment_curve_or_safe_price_changes_a_decision(preset):
    dates, day = SPX.index, pd.Timestamp("2008-06-13")

    def history(seed):
        curve = curves(dates, 0).where(pd.Series(dates <= day, dates), curves(dates, seed), axis=0)
        safe = walk(dates).where(dates <= day, walk(dates) * (1 + 0.01 * seed))
        payments = {"2007-05-01": 0.3, "2008-02-01": -0.2, "2008-06-14": seed}
        fund = cppilab.backtest(
            SPX, preset, curve=curve, safe_asset=safe, payments=payments, start="2007-01-01", horizon=3
        )
        return fund.history

    one, other = history(1), history(2)
    pd.testing.assert_frame_equal(one[:day], other[:day], check_exact=True)
    assert one["value"].iloc[-1] != other["value"].iloc[-1]


def test_a_savings_plan_worked_by_hand():
    # Half the money is guaranteed, and twice the cushion is invested. 1 is paid on each date but the last.
    fund = monthly([100, 80, 88, 88], guarantee=0.5, multiple=2, contribution=1)
    assert fund.history["value"].tolist() == pytest.approx([1, 1.8, 2.96, 2.96])
    assert fund.history["floor"].tolist() == pytest.approx([0.5, 1, 1.5, 1.5])
    rate = brentq(lambda r: sum((1 + r) ** (k / 12) for k in (1, 2, 3)) - 2.96, -0.9, 1)
    expected = {"paid_in": 3, "owed": 1.5, "irr": rate, "total": 0.8 * 1.96 / 1.8 - 1, "drawdown": 0.2}
    assert fund.measures[list(expected)].to_dict() == pytest.approx(expected)


def test_payments_and_withdrawals_are_not_gains_or_losses():
    payments = pd.Series([5000.0, -9000.0, 1.0], pd.to_datetime(["2008-03-05", "2009-01-07", "1999-01-01"]))
    options = {"rate": 0.04, "start": "2007-01-01", "horizon": 3}
    plain = cppilab.backtest(SPX, "constant_mix", **options)
    paid = cppilab.backtest(SPX, "constant_mix", **options, payments=payments, capital=10_000)
    same = ["total", "mean", "vol", "drawdown"]
    assert paid.measures[same].tolist() == pytest.approx(plain.measures[same].tolist())
    assert paid.measures[["paid_in", "withdrawn"]].tolist() == pytest.approx([1.5, 0.9])
    assert paid.history["paid_in"].diff().idxmax() == pd.Timestamp("2008-03-07")
    assert "Left out: 1 payment dated before the launch on 2006-12-29." in paid.notes
    cash = cppilab.backtest(SPX, **CASH, **options, payments=payments, capital=10_000)
    assert cash.measures["irr"] == pytest.approx(math.expm1(0.04))


def test_a_fund_pays_out_no_more_than_it_has():
    fund = monthly([100, 50, 60, 70], strategy="buy_and_hold", payments={"2020-01-31": -2, "2020-02-29": -1})
    assert fund.history["value"].tolist() == [1, 0, 0, 0]
    assert fund.measures[["withdrawn", "failure", "total"]].tolist() == [0.5, 0, -0.5]
    assert fund.measures["irr"] == pytest.approx(0.5**12 - 1)


@pytest.mark.parametrize("preset", ["option", "high_water_mark", "standard"])
def test_simulated_payments_reach_what_is_owed(preset):
    payments = {"2013-06-01": 1.0, "2020-01-01": 5.0}
    result = cppilab.simulate(
        SPX, preset, rate=0.03, horizon=2, paths=100, guarantee=1, contribution=0.1, payments=payments
    )
    assert result.measures.at["paid_in", preset] == pytest.approx(1 + 2.3 + 1)
    assert result.measures.at["owed", preset] >= 4.3 - 1e-12
    assert preset != "option" or result.finals[preset].min() >= 4.3 - 1e-9


@pytest.mark.parametrize(
    ("preset", "values", "floors", "failure"),
    [
        # With a multiple of 20 the fund is wholly in the asset until its floor is near: 1, 1.25, 1.125, 0.9.
        ("open_ended", {"lock_in": 0.8}, [0.8, 1, 1, 1], 0.1),
        ("tipp", {"lock_in": 0.8, "guarantee": 0.7}, [0.8, 1, 1, 1], 0.1),
        ("high_water_mark", {"lock_in": 0.9, "observe_months": 2}, [0.9, 0.9, 1.0125, 1.0125], 0.1125),
        ("yearly_reset", {"lock_in": 0.9, "reset_months": 2}, [0.9, 0.9, 1.0125, 1.0125], 0.1125),
        ("flat_floor", {"guarantee": 0.8}, [0.8] * 4, None),
        ("stepped_floor", {"guarantee": 0.8, "marks": {"120%": "95%"}}, [0.8, 0.95, 0.95, 0.95], 0.05),
    ],
)
def test_each_contract_is_judged_by_its_own_promise(preset, values, floors, failure):
    fund = monthly([100, 125, 112.5, 90], strategy=preset, multiple=20, **values)
    assert fund.history["floor"].tolist() == pytest.approx(floors)
    assert fund.measures["failure"] == bool(failure)
    assert fund.measures["failure_size"] == pytest.approx(failure or math.nan, nan_ok=True)
    assert preset != "tipp" or not fund.measures["shortfall"]


def test_a_cash_out_is_for_good_and_a_band_waits():
    out = monthly([100, 82, 150, 150], guarantee=0.8, multiple=5, cash_out=0.03).history
    assert out["exposure"].tolist() == pytest.approx([1, 0, 0, 0])
    band = monthly([100, 95, 85, 85], guarantee=0.8, multiple=4, multiple_band=1).history
    # 0.76 over a cushion of 0.16 is 4.75, and 0.68 over 0.08 is 8.5.
    assert (band["exposure"] * band["value"]).tolist() == pytest.approx([0.8, 0.76, 0.32, 0.32])


@pytest.mark.parametrize(("frequency", "life"), [("daily", 129), ("weekly", 26)])
def test_each_historical_start_is_its_own_backtest(frequency, life):
    dates = pd.date_range("2020-01-03", "2021-06-01", freq="B" if frequency == "daily" else "W-FRI").delete(
        [20, 21, 40]
    )
    closes, funding = (
        walk(dates, 1, 0.03),
        Funding(curve=checked_curve(curves(dates, 1)), safe=walk(dates, 2, 0.001)),
    )
    strategy = build_strategy("high_water_mark", {"contribution": 0.2, "lock_in": 0.95})
    frame, _ = rolling_backtests(closes, {"": strategy}, funding, life, frequency, ("final", "owed", "irr"))
    assert frame["start"].is_monotonic_increasing
    for row in frame[:: len(frame) // 12].itertuples():
        alone = backtest(closes, strategy, funding, row.start.date(), None, frequency, horizon=0.5)
        assert alone.history.index[-1] == row.end
        assert alone.measures[["final", "owed", "irr"]].tolist() == pytest.approx(
            [row.final, row.owed, row.irr]
        )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "rate: give an annual rate"),
        ({"rate": 0.03, "rate_volatility": 0.01}, "rate_volatility: needs a curve"),
        ({"rate": 0.03, "payments": [1, 2]}, "payments: expected amounts by date"),
        ({"rate": 0.03, "payments": {"2008-01-01": "much"}}, "payments: 2008-01-01"),
        ({"rate": 0.03, "weights": {"a": 1}}, "weights: give each market's share"),
        ({"rate": 0.03, "safe_asset": SPX[:"2007"]}, "the last price known on 2008"),
        ({"curve": curves(SPX[:"2007"].index, 0)}, "the last curve known on 2008"),
        ({"rate": 0.7, "guarantee": 90}, "write 90% or 0.9"),
        ({"rate": 0.03, "strategy": "tipp", "lock_in": 80}, "write 80% or 0.8"),
    ],
)
def test_bad_terms_are_refused_with_their_cause(options, cause):
    with pytest.raises(cppilab.InputError, match=cause):
        cppilab.backtest(SPX, start="2007-01-01", horizon=3, **options)


@pytest.mark.parametrize(
    ("options", "note"),
    [
        ({"rate": 0.5}, "The rate is 50% a year"),
        ({"rate": pd.Series(0.03, SPX.index)}, "the floor is unhedged"),
        ({"rate": 0.03, "strategy": "volatility_scaled", "multiple": 1}, "buy-and-hold"),
    ],
)
def test_doubtful_terms_get_a_note(options, note):
    assert note in " ".join(cppilab.backtest(SPX, start="2007-01-01", horizon=1, **options).notes)


def test_a_simulation_too_large_for_memory_gets_a_message(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr("cppilab.studies.simulation.draw_block", exhausted)
    with pytest.raises(cppilab.InputError, match=r"paths: 10,000 paths .* do not fit in memory"):
        cppilab.simulate(SPX, rate=0.03, horizon=5)


@pytest.mark.filterwarnings("ignore:.*A gap of")
def test_reference_values_on_real_histories(vendor_data):
    sx5e, us, spx = (
        cppilab.read_prices(vendor_data / f"data/{name}.csv") for name in ("sx5e", "us_total_return", "spx")
    )
    eur, usd = (cppilab.read_curve(vendor_data / f"data/{name}_zero_curve.csv") for name in ("eur", "us"))

    def final(prices, start, horizon, multiple, **options):
        fund = cppilab.backtest(
            prices, start=start, horizon=horizon, multiple=multiple, guarantee=1, **options
        )
        return fund.measures["final"]

    assert final(sx5e, "2008-01-04", 6, 1, curve=eur) == pytest.approx(1.153421, abs=5e-7)
    assert final(sx5e, "2008-01-04", 6, 3, curve=eur) == pytest.approx(1.010124, abs=5e-7)
    assert final(us, "1973-01-01", 5, 4, curve=usd) == pytest.approx(1.038063, abs=5e-7)
    plan = final(spx, "2000-01-01", 15, 3, rate=0.03, contribution=1, frequency="monthly")
    assert plan == pytest.approx(244.244736, abs=5e-7)
    daily = cppilab.backtest(us, start="1935-01-02", horizon=5, rate=0.03, frequency="daily")
    assert daily.history.index[-1] == pd.Timestamp("1940-01-02")

import math

import numpy as np
import pandas as pd
import pytest

import cppilab
from cppilab.strategies.presets import PRESETS

SPX = cppilab.bundled_prices()
FUND = {"horizon": 5, "guarantee": 0.9, "start": "2010-01-01"}
CUSHION = 1 - 0.9 * math.exp(-0.15)


def stressed(strategy="standard", moment="launch", prices=SPX, **values):
    rates = {} if "curve" in values else {"rate": 0.03}
    tests = cppilab.stress(prices, strategy, **FUND | rates | values)
    return {each.scenario: each for each in tests.results if each.moment == moment}


def by_hand(closes, multiple, trades):
    """The cushion on each day of a capped fund that trades on the days for which `trades` is true."""
    stock, cash, cushions = 0.0, 1.0, []
    for day, ratio in zip(closes.index, closes / closes.shift(), strict=True):
        years = (day - closes.index[0]).days / 365.25
        stock, growth = stock * np.nan_to_num(ratio), math.exp(0.03 * years)
        value = stock + cash * growth
        cushions.append(value - (1 - CUSHION) * growth)
        if trades(day):
            stock = min(max(multiple * cushions[-1], 0), value)
            cash = (value - stock) / growth
    return np.array(cushions[1:])


def test_a_multiple_of_6_looks_safe_on_the_fridays_of_1987_but_not_on_the_monday():
    closes = SPX["1987-10-09":"1987-10-30"]
    cushions = by_hand(closes, 6, lambda day: day.day_of_week == 4)
    assert cushions[closes.index[1:].day_of_week == 4].min() > 0 > cushions.min()
    weekly = stressed(multiple=6)["The crash of 1987"]
    assert (weekly.cushion, weekly.outcome) == (pytest.approx(cushions.min()), "breached, then recovered")
    daily = stressed(multiple=6, frequency="daily")["The crash of 1987"]
    assert daily.cushion == pytest.approx(by_hand(closes, 6, lambda _: True).min(), abs=1e-5)
    assert daily.outcome == "breached"


def test_the_worst_day_week_and_month_are_the_samples_own():
    found, sample = stressed(), SPX["2010":]
    for step, rule in (("day", "D"), ("week", "W-FRI"), ("month", "ME")):
        returns = sample.resample(rule).last().dropna().pct_change()
        first, last = found[f"The sample's worst {step}"].period.split(" to ")
        assert sample[last] / sample[first] - 1 == pytest.approx(returns.min())


def test_weekly_prices_have_no_worst_day_and_say_so():
    tests = cppilab.stress(SPX[SPX.index.day_of_week == 4], rate=0.03, **FUND)
    assert not any("day" in each.scenario for each in tests.results)
    assert any("worst day is unknown" in note for note in tests.notes)


def test_a_gap_takes_its_size_times_the_exposure_and_most_when_the_fund_is_fully_invested():
    gap = "An overnight gap of 30%"
    launch, highest = (
        stressed(multiple=3, gap="30%", moment=at)[gap] for at in ("launch", "highest exposure")
    )
    assert (launch.fund, launch.cushion) == pytest.approx((-0.9 * CUSHION, 0.1 * CUSHION))
    assert highest.fund == pytest.approx(-0.3, abs=0.002)


def test_lower_rates_break_a_floor_that_is_held_in_cash_and_never_one_in_the_bond():
    fund = {"multiple": 1, "guarantee": 1.1}
    cash, bond = (stressed(**fund, curve={1: 0.03}, safe_asset=held) for held in ("cash", "bond"))
    assert cash["Rates down 200 bp"].cushion == pytest.approx(1 - 1.1 * math.exp(-0.05))
    assert cash["Rates down 200 bp"].outcome == "breached"
    assert bond["Rates up 200 bp"].fund == pytest.approx(1.1 * (math.exp(-0.25) - math.exp(-0.15)))
    assert all(each.cushion > 0 for each in bond.values())


def test_the_fund_misses_the_rebound_even_with_costs():
    *_, rebound = stressed(multiple=4, trading_cost=0.005).values()
    assert rebound.outcome == "locked in cash"
    assert rebound.fund_at_end == pytest.approx((1 - CUSHION) * math.exp(0.015) - 1, abs=0.005)


def test_payments_are_no_gain_and_a_file_of_them_is_like_a_contribution():
    plan = {"frequency": "monthly", "guarantee": 0.1, "multiple": 9}
    months = pd.Series(1.0, pd.date_range("2022-12-31", periods=59, freq="ME"))
    lump, monthly, dated = (
        stressed(**plan, **paid)["The crisis of 2008"]
        for paid in ({}, {"contribution": 1}, {"payments": months})
    )
    assert monthly.fund_at_end == pytest.approx(lump.asset, abs=0.02)
    assert dated.cushion == pytest.approx(monthly.cushion)


def test_a_lag_lasts_a_whole_step_though_the_fund_is_valued_daily():
    closes = SPX["1987-10-09":"1987-10-23"]  # The sale that is ordered on the 16th comes after the crash.
    unsold = 3 * CUSHION * (closes.min() / closes.iloc[0] - 1)
    assert stressed(multiple=3, lag=1)["The crash of 1987"].fund == pytest.approx(unsold, abs=0.001)


def test_a_broken_reset_floor_stays_broken():
    assert stressed("yearly_reset", multiple=6)["The crash of 1987"].outcome == "breached"


@pytest.mark.parametrize("preset", PRESETS)
def test_every_preset_takes_every_shock(preset):
    found = stressed(preset, curve={1: 0.02, 5: 0.03}, start="2022-01-01")
    assert len(found) == 10
    assert all(-1 < each.fund < 0.2 and 0 <= each.exposure < 1.01 for each in found.values())


def test_a_short_life_cuts_the_shocks_short():
    tests = cppilab.stress(SPX, rate=0.03, horizon=2 / 252, frequency="daily")
    assert any(note.startswith("Cut short") and "2008" in note for note in tests.notes)


@pytest.mark.parametrize(
    ("values", "named"), [({"gap": 20}, "gap"), ({"lock_in": 0.8}, "lock_in: has no effect")]
)
def test_bad_input_is_named(values, named):
    with pytest.raises(cppilab.InputError, match=named):
        stressed(**values)

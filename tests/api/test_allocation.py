import math
from datetime import date

import numpy as np
import pandas as pd
import pytest

import cppilab
from cppilab import InputError
from cppilab.strategies.presets import PRESETS

FRIDAYS = pd.date_range("2020-01-03", periods=160, freq="W-FRI")
PRICES = pd.Series(100 * np.exp(np.random.default_rng(3).normal(0, 0.02, 160).cumsum()), FRIDAYS)
FUND = {"rate": 0.03, "start": "2022-01-07", "horizon": 5}
SPX = cppilab.bundled_prices()
CURVE = {0.5: 0.02, 3: 0.03, 10: 0.045}
MONTHS = pd.date_range("2006-01-01", "2010-01-01", freq="W-MON")
CURVES = pd.DataFrame(
    {1: np.linspace(0.04, 0.01, len(MONTHS)), 7: np.linspace(0.05, 0.03, len(MONTHS))}, MONTHS
)
PAYMENTS = {"2007-09-05": 300, "2008-03-14": -250}
RULES = [
    *({"strategy": preset} for preset in PRESETS),
    {"multiple": 4, "lag": 2, "margin": 0.05, "fee": 0.01},
    {"multiple": 3, "rebalance_every": 3, "band": 0.02, "trading_cost": 0.01},
    {"strategy": "eppi", "reference_price": "initial", "multiple": 2, "rebalance_every": 2},
    {"strategy": "quantile_multiple", "keep_base": "initial", "quantile_scope": "horizon", "quantile": 0.3},
    {"strategy": "exposure_function", "multiple": 2, "final_multiple": 1},
    {"strategy": "high_water_mark", "contribution": 0.1, "lock_in": 0.95, "multiple": 3},
    {"strategy": "ex_post", "payments": PAYMENTS, "safe_asset": "cash"},
    {"strategy": "synthetic_option", "contribution": 0.1},
    {"strategy": "buy_and_hold", "weight": 0.5, "contribution": 0.1},
    {"strategy": "yearly_reset", "frequency": "daily", "multiple": 3},
    {"strategy": "stepped_floor", "marks": "1.02:0.9", "frequency": "monthly", "multiple": 3},
]


def light(rules):
    """Fitting a forecaster is slow, and tested elsewhere."""
    fitted = PRESETS[rules.get("strategy", "standard")].values.get("forecaster") == "egarch"
    return rules | {"forecaster": "riskmetrics"} if fitted else rules


@pytest.mark.parametrize("rules", RULES, ids=lambda rules: " ".join(map(str, rules.values()))[:40])
def test_a_backtests_own_position_gives_its_trade(rules):
    prices = SPX["2004":"2008-12-31"]
    terms = {"curve": CURVES, "start": "2007-08-31", "horizon": 5, "capital": 1000, **light(rules)}
    history = cppilab.backtest(prices, **terms).history
    cost = rules.get("trading_cost", 0)
    for day in ("2007-08-31", "2008-02-29", "2008-09-05", "2008-10-10"):
        row = history[:day].iloc[-1]
        found = cppilab.allocate(prices, on=row.name, **terms)
        assert found.value - cost * abs(found.trade) == pytest.approx(1000 * row["value"], rel=1e-12)
        assert (found.floor, found.exposure) == pytest.approx(
            (1000 * row["floor"], row["exposure"]), abs=1e-9
        )

    # With no payment, the state after one review and the next position are all that the next review needs.
    before, row = history[:"2008-09-05"].index[-2], history[:"2008-09-05"].iloc[-1]
    if not {"contribution", "payments"} & rules.keys():
        last, replayed = (cppilab.allocate(prices, on=day, **terms) for day in (before, row.name))
        actual = cppilab.allocate(
            prices, on=row.name, value=replayed.value, held=replayed.held, state=last.state, **terms
        )
        assert (actual.trade, actual.floor) == pytest.approx((replayed.trade, replayed.floor), abs=1e-9)
        assert not any("no state gives it" in note for note in actual.notes)


@pytest.mark.parametrize(
    "rules",
    [
        {"strategy": "standard", "multiple": 3},
        {"strategy": "tipp", "lock_in": 0.8, "fee": 0.02, "trading_cost": 0.01},
        {"margin": 0.05, "multiple": 4, "fee": 0.01, "lag": 1},
        {"max_exposure": 3, "multiple": 8, "borrowing_spread": 0.05},
        {"rate": None, "curve": CURVE, "multiple": 3, "margin": 0.02},
        {"curve": CURVE, "safe_asset": "cash", "multiple": 3},
        {"strategy": "high_water_mark", "curve": CURVE, "multiple": 3, "fee": 0.01},
        {"strategy": "open_ended", "multiple": 3},
        {"strategy": "yearly_reset", "multiple": 3},
        {"strategy": "flat_floor", "multiple": 3, "frequency": "daily"},
        {"strategy": "stepped_floor", "multiple": 3},
        {"strategy": "constant_mix"},
        {"strategy": "synthetic_option"},
    ],
)
def test_the_stated_fall_takes_the_fund_exactly_to_its_floor(rules):
    daily = rules.get("frequency") == "daily"
    prices, terms = PRICES.resample("B").interpolate() if daily else PRICES, FUND | rules
    today = cppilab.allocate(prices, **terms)
    for fall, floor in ((today.breach_fall, "floor"), (today.gap_fall, "target_floor")):
        fallen = pd.Series(
            [prices.iloc[-1] * (1 - fall)], [FRIDAYS[-1] + pd.Timedelta(days=3 if daily else 7)]
        )
        then = cppilab.backtest(pd.concat([prices, fallen]), **terms).history.iloc[-1]
        assert then["value"] == pytest.approx(then[floor], abs=1e-10)


def test_an_actual_position_by_hand_needs_only_todays_price_and_curve():
    today = {"on": "2023-01-20", "maturity": "2026-01-16", "multiple": 4, "value": 1050, "held": 400}
    curve = pd.DataFrame({1: [0.02], 5: [0.04]}, pd.DatetimeIndex(["2023-01-19"]))
    found = cppilab.allocate(PRICES[-1:], curve=curve, state={"owed": 950}, **today)
    floor = 950 * math.exp(-0.03 * 3)
    assert (found.floor, found.trade, found.steps_left) == pytest.approx(
        (floor, 4 * (1050 - floor) - 400, 156)
    )
    assert (
        found.rates == "The curve of 2023-01-19 gives 3.00% a year until maturity. Cash earns 2.00% a year."
    )
    assert not found.breached


def test_an_open_ended_fund_needs_only_its_highest_value():
    def review(value):
        terms = {"rate": 0.03, "lock_in": 0.8, "multiple": 4, "state": {"peak": 1200}}
        return cppilab.allocate(PRICES, "open_ended", value=value, held=500, **terms)

    assert (review(1100).floor, review(1100).trade, review(1100).steps_left) == pytest.approx((960, 60, None))
    assert review(1300).state == pytest.approx({"peak": 1300})
    assert (review(950).breached, review(950).trade, review(950).breach_fall) == (
        True,
        pytest.approx(-500),
        0,
    )


def test_a_margin_is_given_in_todays_money_or_as_it_will_be_at_maturity():
    terms = {"rate": 0.03, "maturity": "2025-01-17", "multiple": 2, "value": 100, "held": 0, "capital": 100}
    for state in ({"margin": 5 * math.exp(-0.06)}, {"reserve": 5}):
        found = cppilab.allocate(PRICES, "ex_post", state=state, **terms)
        assert (found.floor, found.state["reserve"]) == pytest.approx((90 * math.exp(-0.06), 5))


def test_a_floor_that_is_reset_today_can_have_been_broken_first():
    terms = {"rate": 0, "start": "2022-01-20", "lock_in": 0.9, "state": {"reset_value": 100}}
    found = cppilab.allocate(PRICES, "yearly_reset", value=85, held=0, **terms)
    assert (found.breached, found.floor, found.state["reset_value"]) == (True, pytest.approx(76.5), 85)


def test_state_that_is_not_given_is_replayed_and_named():
    replayed = cppilab.allocate(PRICES, "tipp", capital=100, **FUND)
    actual = cppilab.allocate(PRICES, "tipp", state={"paid_in": 100}, value=90, held=10, **FUND)
    assert actual.state == pytest.approx(replayed.state)
    assert "as no state gives it: peak 1" in actual.notes[0]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"value": 1}, "give both"),
        ({"value": 1e6, "held": 0}, "capital: give"),
        ({"value": -1, "held": 0}, "value is negative"),
        ({"value": math.nan, "held": 0}, "value: input should be a finite number"),
        ({"state": {"peak": 2}}, "'peak' has no effect; this strategy reads paid_in, owed"),
        ({"peak": 2}, "--state peak="),
        ({"value": 1, "held": 0, "guarantee": 90}, "write 90% or 0.9"),
        ({"start": None}, "start: give"),
        ({"start": "2023-02-01"}, "before the start"),
        ({"value": 1, "held": 0, "strategy": "tipp", "start": "2019-01-04"}, "--state peak="),
    ],
)
def test_a_position_that_cannot_be_is_refused(change, cause):
    with pytest.raises(InputError) as error:
        cppilab.allocate(PRICES, **FUND | change)
    assert cause in str(error.value)


def test_a_fund_is_launched_on_its_own_day():
    terms = {"start": "2022-06-16", "horizon": 5, "rate": 0.03, "guarantee": 1, "multiple": 4, "capital": 1e6}
    thursday, friday = (cppilab.allocate(SPX, on=day, **terms) for day in ("2022-06-16", "2022-06-17"))
    bought = 4e6 * (1 - math.exp(-0.15))
    assert (thursday.value, thursday.trade, thursday.steps_left) == pytest.approx((1e6, bought, 260))
    held, interest = bought * SPX["2022-06-17"] / SPX["2022-06-16"], math.exp(0.03 / 52 / 7)
    assert (friday.start, friday.held) == (date(2022, 6, 16), pytest.approx(held))
    assert friday.value == pytest.approx(held + (1e6 - bought) * interest)
    assert friday.floor == pytest.approx(thursday.floor * interest)


def test_a_daily_fund_runs_to_its_maturity_date():
    terms = {
        "start": "2008-01-02",
        "maturity": "2014-01-04",
        "frequency": "daily",
        "rate": 0.03,
        "guarantee": 1,
    }
    found = cppilab.allocate(SPX, on="2013-12-02", **terms)
    assert found.floor == pytest.approx(math.exp(-0.03 * 32 / 365.25))  # To Friday the 3rd.
    assert cppilab.allocate(SPX, on="2014-01-02", **terms).steps_left == 1
    with pytest.raises(InputError, match="matured on 2014-01-03"):
        cppilab.allocate(SPX, on="2014-01-03", **terms)


def test_nothing_dated_after_today_changes_the_answer():
    terms = {
        "start": "2007-08-29",
        "horizon": 5,
        "on": "2008-02-20",
        "capital": 1000,
        "strategy": "ex_post_rc",
    }
    known = {"curve": CURVES[:"2008-02-20"], "payments": {"2007-09-05": 300}}
    assert cppilab.allocate(SPX[:"2008-02-20"], **known, **terms) == cppilab.allocate(
        SPX, curve=CURVES, payments=PAYMENTS, **terms
    )


def test_the_trade_takes_last_weeks_holding_to_the_multiple_of_the_cushion():
    terms = {**FUND, "multiple": 3, "capital": 1e6}
    before, today = cppilab.allocate(PRICES, on=FRIDAYS[-2], **terms), cppilab.allocate(PRICES, **terms)
    assert today.held == pytest.approx(before.invested * PRICES.iloc[-1] / PRICES.iloc[-2])
    assert today.held + today.trade == pytest.approx(3 * today.cushion)
    assert (today.date, today.steps_left) == (date(2023, 1, 20), 206)


def test_a_fund_on_its_first_day_buys_its_whole_exposure():
    today = cppilab.allocate(PRICES, rate=0, start="2023-01-20", maturity="2024-01-21", multiple=2)
    assert (today.held, today.trade, today.breach_fall, today.steps_left) == pytest.approx((0, 0.3, 0.5, 52))


def test_inside_a_week_the_fund_is_valued_but_does_not_trade():
    daily = PRICES.resample("B").interpolate()
    daily.loc[pd.Timestamp("2023-01-24")] = 0.9 * daily.iloc[-1]
    friday, tuesday = (cppilab.allocate(daily, on=day, multiple=3, **FUND) for day in ("2023-01-20", None))
    assert (tuesday.date, tuesday.trade, tuesday.steps_left) == (date(2023, 1, 24), 0, friday.steps_left)
    assert tuesday.invested == pytest.approx(0.9 * friday.invested)
    assert "The week is not over" in tuesday.notes[0]


def test_no_fall_breaches_an_option_and_a_matured_fund_has_nothing_to_allocate():
    assert cppilab.allocate(PRICES, "option", **FUND).breach_fall is None
    with pytest.raises(InputError, match="matured on 2021-01-01"):
        cppilab.allocate(PRICES, rate=0.03, start="2020-01-03", horizon=1)


ACTUAL = {"rate": 0.03, "maturity": "2027-01-08", "value": 1100, "held": 300, "capital": 1000}


@pytest.mark.parametrize(
    "rules",
    [
        {"strategy": "exposure_function"},
        {"strategy": "quantile_multiple", "keep_power": 0.5},
        {"strategy": "quantile_multiple", "final_keep": 0.5},
    ],
)
def test_a_rule_that_counts_from_the_launch_asks_for_its_date(rules):
    with pytest.raises(InputError, match="start: give the day"):
        cppilab.allocate(PRICES, **ACTUAL, **rules)


@pytest.mark.parametrize(
    ("given", "note"),
    [
        ({"held": 3000}, "More is held than the fund is worth"),
        ({"value": 11, "held": 3, "capital": None}, "taken to have started with 1"),
        ({"strategy": "option", "start": "2022-01-07"}, "their delta"),
    ],
)
def test_a_position_that_is_doubtful_or_not_used_gets_a_note(given, note):
    assert note in " ".join(cppilab.allocate(PRICES, **ACTUAL | given).notes)

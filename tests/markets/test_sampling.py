from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.tseries.holiday import USFederalHolidayCalendar

from cppilab.core.errors import InputError
from cppilab.markets.bundled import bundled_closes
from cppilab.markets.files.prices import read_prices
from cppilab.markets.sampling import cut, last_step_note, rates_on, sample_closes


def series(start, end, every="B"):
    days = pd.date_range(start, end, freq=every)
    return pd.Series(100.0 + np.arange(len(days)), days)


def days(closes):
    return list(closes.index.strftime("%m-%d"))


def test_a_week_ends_at_its_last_close_up_to_friday():
    closes = series("2021-03-01", "2021-03-31").drop(pd.bdate_range("2021-03-12", "2021-03-19"))
    assert days(sample_closes(closes, "weekly")) == ["03-05", "03-11", "03-26"]


@pytest.mark.parametrize(
    ("end", "frequency", "last"),
    [
        ("2021-03-25", "weekly", "03-19"),
        ("2021-04-01", "weekly", "04-01"),  # The next day is Good Friday.
        ("2021-05-27", "monthly", "04-30"),
        ("2021-07-30", "monthly", "07-30"),  # The 31st is a Saturday.
    ],
)
def test_only_an_unfinished_last_step_is_dropped(end, frequency, last):
    assert days(sample_closes(series("2021-01-01", end), frequency))[-1] == last


def test_weekend_closes_belong_to_the_next_week():
    closes = series("2021-03-01", "2021-03-14", "D")
    assert days(sample_closes(closes, "weekly")) == ["03-05", "03-12"]
    assert len(sample_closes(closes, "daily")) == 14


@pytest.mark.parametrize("every", ["W-MON", "W-WED", "W-FRI", "W-SAT", "W-SUN", "MS", "ME", "BME", "BMS"])
def test_sampled_data_is_kept_whatever_day_stamps_it(every):
    closes = series("2020-01-01", "2021-06-30", every)
    assert sample_closes(closes, "weekly" if every[0] == "W" else "monthly").equals(closes)


@pytest.mark.parametrize(("every", "frequency"), [("ME", "weekly"), ("W-FRI", "daily"), ("QE", "monthly")])
def test_coarser_data_is_refused(every, frequency):
    with pytest.raises(InputError, match=f"too far apart for a {frequency} study"):
        sample_closes(series("2019-01-01", "2021-01-01", every), frequency)


@given(st.sets(st.integers(0, 99), max_size=30), st.integers(50, 100))
def test_weekly_closes_match_pandas_and_later_prices_change_none(holidays, known):
    closes = series("2021-05-03", "2021-09-24")
    closes = closes.drop(closes.index[list(holidays)])
    weekly = sample_closes(closes, "weekly")
    assert list(weekly) == list(closes.resample("W-FRI").last().dropna())
    earlier = sample_closes(closes[:known], "weekly")
    assert earlier.equals(weekly[: len(earlier)])


def test_cut():
    weekly = sample_closes(series("2021-03-01", "2021-03-31"), "weekly")
    assert days(cut(weekly, date(2021, 3, 15), date(2021, 3, 25))) == ["03-12", "03-19"]
    assert days(cut(weekly, date(2020, 1, 1), date(2021, 3, 12))) == ["03-05", "03-12"]
    assert cut(weekly, None, date(2020, 1, 1)).empty


def test_the_sample_lengths_of_pluzanski_and_prigent(vendor_data):
    for market in ("spx", "sx5e"):
        weekly = sample_closes(read_prices(vendor_data / "data" / f"{market}.csv").closes, "weekly")
        assert len(cut(weekly, date(2007, 1, 1), date(2011, 12, 31))) - 1 == 261
        assert len(cut(weekly, date(2017, 1, 1), date(2022, 12, 31))) - 1 == 313


def test_the_bundled_series_holds_the_crash_of_1987():
    closes = bundled_closes("spx")
    assert (closes.index[0].date(), closes.index[-1].date()) == (date(1967, 12, 29), date(2022, 12, 28))
    assert closes.pct_change()["1987-10-19"] == pytest.approx(-0.2047, abs=5e-5)


def test_the_bundled_series_equals_a_separate_history(vendor_data):
    closes = bundled_closes("spx")
    assert closes.equals(read_prices(vendor_data / "data" / "spx.csv").closes["1967-12-29":"2022-12-28"])


def test_rates_are_the_last_known():
    rates = series("2021-03-01", "2021-03-31")
    assert list(rates_on(rates, pd.DatetimeIndex(["2021-03-01", "2021-03-07", "2021-04-20"]))) == [
        100,
        104,
        122,
    ]
    with pytest.raises(InputError, match="start on 2021-03-01"):
        rates_on(rates, pd.DatetimeIndex(["2021-02-26"]))
    with pytest.raises(InputError, match="that of 2021-03-31, 92 days earlier"):
        rates_on(rates, pd.DatetimeIndex(["2021-07-01"]))


def test_a_policy_rate_holds_until_the_next_decision():
    rates = pd.Series(
        [3.0, 2, 1, 4], pd.DatetimeIndex(["2008-10-01", "2008-11-01", "2008-12-01", "2015-12-01"])
    )
    assert list(rates_on(rates, pd.DatetimeIndex(["2012-01-01"]))) == [1]


@pytest.mark.parametrize(
    ("end", "frequency", "shuts", "finished"),
    [
        ("2021-05-28", "monthly", USFederalHolidayCalendar().holidays(), True),
        ("2021-05-28", "monthly", [], False),
        ("2020-07-02", "weekly", USFederalHolidayCalendar().holidays(), True),
        ("2020-07-02", "weekly", [], False),
        ("2021-04-29", "monthly", [f"{year}-04-30" for year in range(2005, 2021)], True),
        ("2021-04-29", "monthly", ["2020-04-30"], False),
    ],
)
def test_a_market_s_own_holidays_say_whether_its_last_step_is_over(end, frequency, shuts, finished):
    closes = series("2005-01-01", end).drop(pd.DatetimeIndex(shuts), errors="ignore")
    assert (sample_closes(closes, frequency).index[-1] == closes.index[-1]) == finished
    assert ["unfinished" in note for note in last_step_note(closes, frequency)] == [True] * (not finished)


def test_a_date_is_no_holiday_for_having_once_been_good_friday():
    assert days(sample_closes(bundled_closes("spx")[:"2005-03-31"], "weekly"))[-1] == "03-24"


def test_a_week_may_end_on_thursday():
    closes = series("2021-06-06", "2021-07-22", pd.offsets.CustomBusinessDay(weekmask="Sun Mon Tue Wed Thu"))
    assert days(sample_closes(closes, "weekly"))[-1] == "07-22"
    assert days(sample_closes(closes[:-1], "weekly"))[-1] == "07-15"


def test_a_holiday_that_the_history_has_not_met_is_a_guess_that_is_told():
    closes = series("2021-02-01", "2021-05-28")
    assert days(sample_closes(closes, "monthly"))[-1] == "05-28"
    assert "2021-05-31 is often a holiday" in last_step_note(closes, "monthly")[0]
    assert last_step_note(closes[:-3], "monthly", date(2021, 4, 30)) == []

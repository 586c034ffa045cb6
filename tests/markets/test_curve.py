"""Zero rates by date and maturity."""

import numpy as np
import pandas as pd
import pytest

from cppilab.core.errors import InputError
from cppilab.markets.curve import checked_curve, curve_notes, zero_rates

DAYS = pd.bdate_range("2020-01-06", periods=40)


def test_rates_equal_a_plain_loop_over_curves_with_gaps():
    rng = np.random.default_rng(1)
    grid = np.array([0.25, 1, 2, 5, 10, 30])
    values = np.where(rng.random((40, 6)) < 0.4, np.nan, rng.normal(0.01, 0.02, (40, 6)))
    values[0, 2], values[7] = 0.01, np.nan
    frame = pd.DataFrame(values, DAYS, grid)
    dates = pd.date_range(DAYS[0], periods=70)
    wanted = rng.uniform(0, 35, (70, 3))
    curve = checked_curve(frame.iloc[::-1, ::-1])
    found = zero_rates(curve, dates, wanted)
    for at, day in enumerate(dates):
        row = frame.dropna(how="all").loc[:day].iloc[-1].dropna()
        np.testing.assert_allclose(found[at], np.interp(wanted[at], row.index, row), atol=1e-15)
    np.testing.assert_array_equal(zero_rates(curve, dates, wanted[:, 0]), found[:, 0])


def test_a_typed_curve_holds_on_every_date():
    curve = checked_curve(checked_curve({1: "2.1%", "5": 0.026, "6M": -0.001}))
    dates = pd.DatetimeIndex(["1930-01-01", "2020-01-01", "2090-01-01"])
    assert zero_rates(curve, dates, [0, 3, 9]) == pytest.approx([-0.001, 0.0235, 0.026])
    assert "stops at 5 years, short of the 8" in curve_notes(curve, dates[:1], 8)[0]
    assert curve_notes(curve, dates[:1], 5) == []
    assert "no rate under 30 years" in curve_notes(checked_curve(pd.DataFrame({30: 0.01}, DAYS)), DAYS, 5)[0]


@pytest.mark.parametrize(
    ("day", "message"), [("2019-12-31", "curves start on 2020-01-06"), ("2020-06-01", "94 days earlier")]
)
def test_a_missing_or_stale_curve_is_refused(day, message):
    with pytest.raises(InputError, match=message):
        zero_rates(checked_curve(pd.DataFrame({1: 0.01}, DAYS)), pd.DatetimeIndex([day]), [1])


@pytest.mark.parametrize(
    ("curve", "message"),
    [
        ({}, "no rates"),
        ({1: 2.1}, "write 3%"),
        ({1: "high"}, "not a rate"),
        ({-1: 0.02}, "not a maturity"),
        ({1: 0.02, "12M": 0.03}, "repeated"),
        (0.03, "not a float"),
        (pd.DataFrame({1: [0.01, 0.02]}, DAYS[[0, 0]]), "two different curves"),
    ],
)
def test_a_bad_curve_is_refused(curve, message):
    with pytest.raises(InputError, match=message):
        checked_curve(curve)

import numpy as np
import pandas as pd
import pytest

from cppilab.core.errors import InputError
from cppilab.markets.checks import checked_closes, oddities

DAYS = pd.bdate_range("2021-03-01", periods=60)
PRICES = pd.Series(100.0 + np.arange(60), DAYS)
NOISE = np.random.default_rng(1).normal(0, 0.01, 60)


@pytest.mark.parametrize(
    "series",
    [
        PRICES[::-1],
        PRICES.tz_localize("Asia/Tokyo"),
        PRICES.set_axis(DAYS + pd.Timedelta(hours=23)).tz_localize("America/New_York"),
        PRICES.set_axis(DAYS.date),
        PRICES.set_axis(DAYS.strftime("%Y-%m-%d")),
        PRICES.to_period("D"),
        PRICES.astype("Int64"),
        pd.concat([PRICES, PRICES[:3]]),
    ],
)
def test_a_series_comes_out_sorted_on_its_local_dates(series):
    closes = checked_closes(series, "prices")
    assert list(closes.index) == list(DAYS)
    assert list(closes) == list(PRICES)


@pytest.mark.parametrize(
    ("series", "cause"),
    [
        (PRICES.to_frame(), "one column"),
        (PRICES[:0], "no values"),
        (PRICES.reset_index(drop=True), "index must hold dates"),
        (PRICES.set_axis(DAYS.strftime("%d/%m/%Y")), "index must hold dates"),
        (PRICES.where(PRICES != 101), "2021-03-02 is missing"),
        (PRICES.replace(101, np.inf), "infinite"),
        (PRICES.replace(101, -1), "positive"),
        (PRICES.astype(str) + "x", "must be numbers"),
        (pd.concat([PRICES, PRICES[:1] + 1]), "conflicting"),
        (pd.Series(NOISE, DAYS), "returns, not prices"),
        (pd.Series(1 + NOISE, DAYS), "returns, not prices"),
    ],
)
def test_refusals(series, cause):
    with pytest.raises(InputError, match=f"^mine: .*{cause}"):
        checked_closes(series, "mine")


def test_prices_that_start_at_one_are_not_taken_for_returns():
    assert len(checked_closes(pd.Series(np.cumprod(1 + NOISE), DAYS), "prices")) == 60


def test_warnings():
    assert oddities(PRICES) == []
    assert "start of their period" in oddities(PRICES[::5])[0]
    assert oddities(PRICES.drop(DAYS[5:20])) == [
        "A gap of 24 days with no price, from 2021-03-05 to 2021-03-29."
    ]
    assert "154 for 6 closes in a row" in oddities(PRICES.clip(upper=154))[0]
    (split,) = oddities(PRICES.where(PRICES < 130, PRICES / 4))
    assert "-75% on 2021-04-12 looks like a split or a change of unit by 4" in split

import numpy as np
import pandas as pd
import pytest

from cppilab.strategies.presets import build_strategy
from cppilab.studies.backtest import backtest
from cppilab.studies.starts import rolling_backtests

DATES = pd.date_range("2020-01-03", periods=70, freq="W-FRI")
CLOSES = pd.Series(100 * np.exp(np.random.default_rng(5).normal(0, 0.06, 70).cumsum()), DATES)
RATES = pd.Series(np.linspace(0.01, 0.06, 70), DATES)
STRATEGIES = {
    "plain": build_strategy("standard", {"multiple": 9, "trading_cost": 0.002, "lag": 1}),
    "forecast": build_strategy("ex_ante_rc", {"window": 20, "quantile": 0.1}),
}


@pytest.mark.parametrize("rate", [0.03, RATES])
def test_each_start_is_the_single_backtest_that_knows_nothing_after_its_maturity(rate):
    frame, notes = rolling_backtests(CLOSES, STRATEGIES, rate, 26, "weekly")
    assert notes[0] == "The first 20 returns only feed the forecasters."
    assert frame["start"].tolist() == 2 * list(DATES[20:44])
    for _, row in frame.iterrows():
        alone = backtest(CLOSES[: row["end"]], STRATEGIES[row["strategy"]], rate, row["start"].date())
        assert len(alone.history) == 27
        np.testing.assert_allclose(row[alone.measures.index].astype(float), alone.measures, atol=1e-12)


def test_later_prices_change_no_earlier_decision():
    altered = CLOSES.where(CLOSES.index <= DATES[50], CLOSES * 0.5)
    before, after = (backtest(closes, STRATEGIES["forecast"], 0.03).history for closes in (CLOSES, altered))
    pd.testing.assert_frame_equal(before[: DATES[50]], after[: DATES[50]])
    assert after["value"].iloc[-1] != before["value"].iloc[-1]


def test_no_fund_starts_before_the_rates_or_where_they_cannot_buy_the_guarantee():
    rates = pd.Series(0.03, DATES[5:]).where(lambda each: each.index >= DATES[10], -0.01)
    full = {"full": build_strategy("standard", {"guarantee": 1})}
    frame, notes = rolling_backtests(CLOSES, full, rates, 26, "weekly")
    assert frame["start"].tolist() == list(DATES[10:44])
    assert "2020-02-07" in notes[0]
    assert notes[1].startswith("On 5 dates")


def test_a_history_shorter_than_one_life_gives_a_note_and_no_rows():
    frame, notes = rolling_backtests(CLOSES, STRATEGIES, 0.03, 50, "weekly")
    assert frame.empty
    assert "too short" in notes[-1]

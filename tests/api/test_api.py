import math
import subprocess
import sys
from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import cppilab
from cppilab import InputError

FRIDAYS = pd.date_range("2020-01-03", periods=160, freq="W-FRI")
PRICES = pd.Series(100 * np.exp(np.random.default_rng(3).normal(0, 0.02, 160).cumsum()), FRIDAYS)
FUND = {"rate": 0.03, "start": "2022-01-07", "horizon": 5}


def test_importing_the_package_loads_nothing_heavy_and_every_name_resolves():
    code = "import sys, cppilab; print(sorted({'numpy', 'pandas', 'pydantic'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
    assert [getattr(cppilab, name).__name__ for name in cppilab.__all__] == cppilab.__all__
    assert not hasattr(cppilab, "backtests")


def test_a_backtest_is_the_textbook_recursion():
    history = cppilab.backtest(
        PRICES, rate=0.03, start="2020-01-08", end=date(2021, 1, 1), multiple=4
    ).history
    assert list(history.index) == list(FRIDAYS[:53])
    value = 1.0
    for step, (_, row) in enumerate(history.iterrows()):
        floor = 0.85 * math.exp(-0.03 * (52 - step) / 52)
        risky = min(4 * (value - floor), value)
        assert (row["value"], row["floor"], row["exposure"]) == pytest.approx((value, floor, risky / value))
        value = risky * PRICES.iloc[step + 1] / PRICES.iloc[step] + (value - risky) * math.exp(0.03 / 52)


def test_zones_order_and_a_flat_series_of_rates_change_nothing():
    plain = cppilab.backtest(PRICES, rate=0.02).history
    other = cppilab.backtest(PRICES.tz_localize("Asia/Tokyo")[::-1], rate=pd.Series(0.02, FRIDAYS)).history
    pd.testing.assert_frame_equal(plain, other)


def test_a_backtest_says_when_the_prices_end_before_the_fund():
    running = cppilab.backtest(PRICES, **FUND)
    assert not running.matured
    assert "206 of its 260 weeks" in running.notes[0]
    assert "matures on 2023-01-20" in cppilab.backtest(PRICES, rate=0.03, end="2030-01-01").notes[0]


@pytest.mark.parametrize(
    ("prices", "options", "cause"),
    [
        (PRICES.to_frame(), {}, "pass one column"),
        (PRICES.pct_change().dropna(), {}, "look like returns"),
        (PRICES.where(PRICES.index != FRIDAYS[5]), {}, "2020-02-07 is missing"),
        (PRICES.reset_index(drop=True), {}, "index must hold dates"),
        (PRICES[::4], {}, "prices: the prices are monthly"),
        (PRICES, {"start": "01/02/2021"}, "start: '01/02/2021' is not a date"),
        (PRICES, {"start": "2031-01-01"}, "stop on 2023-01-20"),
        (PRICES, {"end": "1999-01-01"}, "no week is complete by 1999-01-01"),
        (PRICES, {"start": "2020-06-05", "strategy": "ex_post_rc"}, "earliest start is 2021-12-31"),
        (PRICES, {"rate": 3}, "write 3% a year as 0.03"),
        (PRICES, {"rate": pd.Series(3.0, FRIDAYS)}, "write 3% a year as 0.03"),
        (PRICES, {"rate": pd.Series(0.03, FRIDAYS[9:])}, "rate: the rates start on 2020-03-06"),
        (PRICES, {"multipel": 3}, "did you mean 'multiple'"),
        (PRICES, {"guarantee": 1.5}, "must be below"),
    ],
)
def test_bad_input_is_refused_with_its_cause(prices, options, cause):
    with pytest.raises(InputError, match=cause):
        cppilab.backtest(prices, **{"rate": 0.03, **options})


def test_a_file_is_read_with_its_notes_and_warnings(tmp_path):
    file = tmp_path / "p.csv"
    file.write_text("Datum;Kurs\n01.02.2024;100,5\n02.02.2024;50,2\n05.02.2024;50,4\n")
    with pytest.warns(UserWarning, match="split"):
        closes = cppilab.read_prices(file, date_order="dmy")
    assert closes.tolist() == [100.5, 50.2, 50.4]
    assert "3 daily values" in closes.attrs["notes"][-1]


def test_a_simulation_agrees_with_the_lognormal_law():
    found = cppilab.simulate(
        PRICES,
        {"asset": {"preset": "buy_and_hold"}, "safe": {"preset": "standard", "multiple": 1}},
        rate=0.03,
        horizon=1,
        model={"kind": "gbm", "drift": 0.05, "volatility": 0.2},
        paths=4000,
    )
    exact = {"total": math.expm1(0.05), "shortfall": norm.cdf((math.log(0.85) - 0.03) / 0.2)}
    for measure, value in exact.items():
        assert abs(found.measures.loc[measure, "asset"] - value) < 4 * found.errors.loc[measure, "asset"]
    assert found.measures.loc["participation", "asset"] == pytest.approx(1)
    np.testing.assert_allclose(found.finals["asset"], found.asset)
    assert found.measures.loc["shortfall", "safe"] == 0
    assert found.high.loc["shortfall", "safe"] == pytest.approx(1 - 0.025 ** (1 / 4000))


def test_a_simulation_refuses_too_short_a_history():
    with pytest.raises(InputError, match="the period has 9"):
        cppilab.simulate(PRICES[:10], rate=0, horizon=1, model="iid_bootstrap")


def test_a_simulation_follows_its_seed():
    def finals(seed):
        return cppilab.simulate(
            PRICES, "ex_post_rc", rate=0, horizon=1, model="iid_bootstrap", paths=50, seed=seed
        ).finals

    assert finals(1).equals(finals(1))
    assert not finals(1).equals(finals(2))


def test_the_presets_are_listed_with_the_parameters_that_they_read():
    presets = cppilab.list_strategies()
    assert presets.loc["ex_post", "parameters"]["margin"] == 0.075
    assert "multiple" not in presets.loc["option", "parameters"]

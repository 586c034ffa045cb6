"""A study that ends today, on a fake Yahoo."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("updates")]

# Serve served.csv, fail if it is gone, and record each request.
FAKE = """
import json, pathlib, pandas, yfinance
from fake_yahoo import FakeYahoo
yfinance.set_tz_cache_location("zones")
fake = FakeYahoo(pandas.read_csv("served.csv", index_col=0, parse_dates=True).iloc[:, 0]).install()
if pathlib.Path("limited").exists():
    fake.fault = lambda text: (_ for _ in ()).throw(yfinance.exceptions.YFRateLimitError())
else:
    fake.fault = lambda text: pathlib.Path("requests.json").write_text(json.dumps(fake.requests)) and text
"""


def test_update_fetches_the_missing_days_reports_revisions_and_survives_a_rate_limit(fresh):
    days = pd.bdate_range(end=pd.Timestamp.today().normalize() - pd.Timedelta(days=2), periods=900)
    closes = pd.Series(100 * np.exp(np.random.default_rng(1).normal(0, 0.01, 900).cumsum()), days).round(2)
    fresh.write("served.csv", closes[:-20].to_csv())
    fresh.online(FAKE)
    fresh.edit("market: mine\n    start: 2010-01-01\n    end: 2019-12-31", "market: live\n    end: today")
    fresh.edit("studies:", "markets: {live: {ticker: ^X}}\nstudies:")

    def update():
        command = [
            Path(sys.executable).with_name("cppilab"),
            "update",
            fresh.summary,
            "--verbose",
            "--cores",
            "1",
        ]
        result = subprocess.run(
            command, cwd=fresh.folder, env=fresh.environment, capture_output=True, text=True
        )
        return result.returncode, result.stdout + result.stderr

    jobs = fresh.run(fresh.summary)
    assert (jobs["download_prices"], jobs["simulate"]) == (1, 2)

    before, closes.iloc[-22] = fresh.read(), 77.5
    fresh.write("served.csv", closes.to_csv())
    code, output = update()
    assert (code, output.count("(Rule: simulate)")) == (0, 2), output
    assert f"{days[-22]:%Y-%m-%d}" in output
    assert "became 77.5" in output
    asked = [
        request["period1"] for request in json.loads(fresh.read("requests.json")) if "period1" in request
    ]
    assert pd.Timestamp(asked[0], unit="s") > days[-40]
    assert fresh.read() != before

    stored = fresh.read("data/downloads/live.parquet")
    fresh.write("limited", "")
    code, output = update()
    assert (code, output.count("(Rule: simulate)")) == (1, 0), output
    assert "limiting the rate" in output
    assert fresh.read("data/downloads/live.parquet") == stored

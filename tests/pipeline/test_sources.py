"""The samples that a run cuts from files and from fake services."""

import json

import numpy as np
import pandas as pd
import pytest
from fake_banks import FakeBanks
from projects import Project

from cppilab.core.parquet import read_frame
from cppilab.pipeline.layout import INDEX

pytestmark = pytest.mark.slow

YAHOO = """
import pandas, yfinance
from fake_yahoo import FakeYahoo
yfinance.set_tz_cache_location("zones")
FakeYahoo(pandas.read_csv("served.csv", index_col=0, parse_dates=True).iloc[:, 0]).install()
"""


def samples(project):
    return list(json.loads(project.read(INDEX))["samples"].values())


def test_stoxx_s_file_yahoo_and_the_banks_fill_every_sample_of_the_paper(tmp_path):
    project = Project(tmp_path)
    project.write("config/config.yaml", "papers: [pluzanski-prigent-2023]")
    project.run(INDEX)
    (message,) = {each["missing"] for each in samples(project) if "STOXX" in each["name"]}
    assert "hbrbcpe.txt, as data/prices/sx5e.txt" in message

    days = pd.bdate_range("2004-01-01", "2023-01-31")
    closes = pd.Series(3000 * np.exp(np.random.default_rng(1).normal(0, 0.01, len(days)).cumsum()), days)
    rows = [
        f"{day:%d.%m.%Y};9.00 ; {close * ((day.month, day.day) != (5, 1)):.2f} ;8.00"
        + ";" * (day.year > 2011)
        for day, close in closes[:"2016-10-04"].items()
    ]
    header = ["Price Indices - EURO Currency", "Date ;Blue-Chip;Blue-Chip;Broad", " ;Europe;Euro-Zone;Europe"]
    project.write("data/prices/sx5e.txt", "\n".join([*header, " ; SX5P ; SX5E ;SXXP", *rows, ""]))
    project.write("served.csv", closes["2007-03-30":].to_csv())
    with FakeBanks("2004-01-01", "2023-01-31") as banks:
        project.online(YAHOO + banks.redirection())
        project.run(INDEX)
    assert all(each["complete"] for each in samples(project))
    assert {
        (each["source"], each["last"] < "2015") for each in samples(project) if "STOXX" in each["name"]
    } == {
        ("data/prices/sx5e.txt", True),
        ("Yahoo Finance (^STOXX50E)", False),
    }


def test_a_curve_by_name_is_cut_to_its_period_and_a_file_comes_first(tmp_path):
    project = Project(tmp_path)
    study = "{market: spx, start: 2019-01-01, end: 2019-12-31, horizon: 1, curve: usd, strategies: {standard: {}}}"
    project.write("config/config.yaml", f"studies: {{s: {study}}}")
    project.run(INDEX, fails=True)
    assert "Run `cppilab update` with a network, or put" in project.output

    with FakeBanks("2018-01-01", "2020-06-30") as banks:
        project.online(banks.redirection())
        project.run(INDEX)
        curve = samples(project)[1]
        assert (curve["first"], curve["last"]) == ("2018-11-16", "2019-12-31")
        assert read_frame(tmp_path / curve["file"])[0].iloc[-1, 0] == pytest.approx(
            banks.rates["2019-12-31"] / 100
        )
        project.run(INDEX, "--forcerun", "download_prices")
        assert (samples(project)[1], len(banks.requests)) == (curve, 1)
        project.write("data/curves/usd.csv", "date,1Y,5Y\n2018-11-01,2,3\n2019-12-31,2,3\n")
        project.run(INDEX)
    assert samples(project)[1]["source"] == "data/curves/usd.csv"
    assert "`quote: par` under `markets.usd`" in samples(project)[1]["notes"][0]

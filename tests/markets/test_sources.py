from datetime import date

import numpy as np
import pandas as pd
import pytest

from cppilab.core.errors import InputError
from cppilab.core.spec import parse
from cppilab.markets.downloads.store import Download, Revision, store_path, write_download
from cppilab.markets.sources import NoData, Source, covers, downloaded_source, local_sources, select
from cppilab.markets.spec import Market, Period, find_file, is_offline

TODAY = date(2024, 6, 12)


def source(kind, start, end, every="B"):
    days = pd.date_range(start, end, freq=every, name="date")
    return Source(kind, f"the {kind}", pd.Series(1000.0 + np.arange(len(days)), days, name="close"))


def choose(*sources, start="2010-01-01", end="2012-12-31"):
    return select("x", Market(ticker="^X"), list(sources), Period(market="x", start=start, end=end), TODAY)


def test_the_first_source_that_covers_wins():
    sample = choose(source("file", "2009", "2014"), source("bundled", "2000", "2020"))
    assert (sample.kind, sample.complete, sample.notes) == ("file", True, [])


def test_a_file_passed_over_is_named():
    sample = choose(source("file", "2011", "2014"), source("bundled", "2000", "2020"))
    assert sample.kind == "bundled"
    assert "the file was passed over: it has only 2011-01-07 to 2012-12-28" in sample.notes[0]


def test_with_no_cover_the_longest_part_is_used_alone():
    longer = source("yahoo", "2011", "2020")
    sample = choose(source("file", "2000", "2011"), longer)
    assert (sample.kind, sample.complete) == ("yahoo", False)
    assert sample.closes.equals(longer.closes[sample.closes.index])
    assert "Only part of the period" in sample.notes[1]


@pytest.mark.parametrize(
    "sources", [[], [source("file", "2012-12-18", "2014")], [source("file", "2000", "2005")]]
)
def test_no_data_says_how_to_supply_it(sources):
    result = choose(*sources)
    assert isinstance(result, NoData)
    assert "data/prices/x.csv" in result.message
    assert "`cppilab update`" in result.message


def test_today_needs_a_current_source_and_an_open_end_does_not():
    old, current = source("file", "2020", "2024-05-31"), source("yahoo", "2020", "2024-06-11")
    assert covers(old, Period(market="x"), TODAY)
    assert not covers(old, Period(market="x", end="today"), TODAY)
    assert choose(old, current, start="2021-01-01", end="today").kind == "yahoo"


def test_later_prices_change_nothing_in_a_fixed_period():
    whole = source("file", "2009", "2016").closes.drop(pd.bdate_range("2011-03-01", "2011-03-31"))
    whole["2015":] /= 2
    before, after = (choose(Source("file", "f", closes)) for closes in (whole[:"2012-12-31"], whole))
    assert before.closes.equals(after.closes)
    assert before.notes == after.notes
    assert [note[:13] for note in after.notes] == ["A gap of 32 d", "Weeks with no"]


def test_only_the_spacing_within_the_period_counts():
    closes = pd.concat([source("file", "1900", "2009", "ME").closes, source("file", "2009", "2013").closes])
    assert choose(Source("file", "f", closes)).complete
    with pytest.raises(InputError, match="f: the prices are monthly"):
        choose(Source("file", "f", closes), start="2000-01-01", end="2005-01-01")


def test_local_sources_put_the_users_file_first(tmp_path):
    (tmp_path / "data" / "prices").mkdir(parents=True)
    source("file", "2010", "2011").closes.to_csv(tmp_path / "data" / "prices" / "SPX.CSV")
    mine, bundled = local_sources("spx", Market(), tmp_path)
    assert mine.label == "data/prices/SPX.CSV"
    assert "1990-01-02" in bundled.label
    assert local_sources("sx5e", Market(), tmp_path) == []
    with pytest.raises(InputError, match=r"gone.csv: there is no such file"):
        local_sources("spx", Market(file="gone.csv"), tmp_path)


def test_the_bundled_series_says_that_it_lacks_the_last_week_of_2022(tmp_path):
    sample = choose(*local_sources("spx", Market(), tmp_path), start="2017-01-01", end="2022-12-31")
    assert (len(sample.closes) - 1, sample.complete) == (312, True)
    assert "ends on 2022-12-23" in sample.notes[0]


def test_a_download_serves_only_its_own_ticker_and_shows_its_revisions(tmp_path):
    revisions = [Revision(day, 1.0, 2.0, "2024-01-01") for day in ("2011-05-06", "2015-05-06")]
    write_download(
        store_path(tmp_path, "x"),
        Download(
            "^X", "Yahoo Finance", source("yahoo", "2009", "2020").closes.to_frame(), TODAY, TODAY, revisions
        ),
    )
    assert downloaded_source("x", Market(ticker="^Y"), tmp_path) is None
    (note,) = choose(downloaded_source("x", Market(ticker="^X"), tmp_path)).notes
    assert "revised 1 of this period's closes" in note


def test_two_files_for_one_market_are_refused(tmp_path):
    for name in ("spx.csv", "spx.xlsx", "spx.csv.bak"):
        (tmp_path / name).touch()
    with pytest.raises(InputError, match=r"spx.csv and spx.xlsx could"):
        find_file(tmp_path, "spx")


def test_a_period_runs_forwards():
    with pytest.raises(InputError, match="must be before end"):
        parse(Period, {"market": "x", "start": "2012-01-01", "end": "2011-01-01"})


@pytest.mark.parametrize(("setting", "expected"), [("1", True), ("true", True), ("0", False), ("", False)])
def test_offline(monkeypatch, setting, expected):
    monkeypatch.setenv("CPPILAB_OFFLINE", setting)
    assert is_offline() is expected
    assert is_offline(configured=True)


@pytest.mark.parametrize(
    ("key", "advice"),
    [("SPX", "`market: spx`"), ("mine.csv", "`market: mine`"), ("AAPL", "{AAPL: {ticker: AAPL}}")],
)
def test_an_unknown_market_is_told_what_to_write(key, advice):
    assert advice in select(key, Market(), [], Period(market=key), TODAY).message

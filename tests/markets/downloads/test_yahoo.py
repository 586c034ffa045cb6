"""Downloads, with the HTTP layer of yfinance replaced by a fake Yahoo."""

import hashlib
import threading
from dataclasses import replace
from datetime import date, timedelta
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import yfinance
from curl_cffi.requests.exceptions import ConnectionError as LostConnection
from curl_cffi.requests.exceptions import DNSError, Timeout
from fake_yahoo import ZONE, FakeYahoo
from yfinance.data import YfData
from yfinance.exceptions import YFRateLimitError

from cppilab.core.parquet import read_frame, write_frame
from cppilab.markets.downloads import updates
from cppilab.markets.downloads import yahoo as fetch
from cppilab.markets.downloads.store import read_download, write_download

REAL_GET = YfData.get
DAYS = pd.bdate_range("2021-01-04", periods=120)
HISTORY = pd.Series(100.0 + np.arange(120), DAYS)


@pytest.fixture
def yahoo(monkeypatch, tmp_path):
    fake = FakeYahoo(HISTORY[:100].copy()).install(monkeypatch.setattr)
    monkeypatch.delenv("CPPILAB_OFFLINE")
    yfinance.set_tz_cache_location(str(tmp_path / "zones"))
    return fake


@pytest.fixture
def store(tmp_path):
    return tmp_path / "downloads" / "x.parquet"


def update(ticker, store, **settings):
    return updates.update(fetch.yahoo_feed(ticker, **settings), store)


def held(store):
    return read_download(store).values["close"].to_dict()


def raising(error):
    def fault(text):
        raise error

    return fault


def test_the_first_download_keeps_local_dates_and_its_origin(yahoo, store):
    assert update("^X", store).status == "downloaded"
    assert held(store) == HISTORY[:100].to_dict()
    header = read_frame(store)[1]
    assert (header["source"], header["ticker"], len(header["sha256"])) == ("Yahoo Finance", "^X", 64)


def test_later_updates_ask_only_for_the_missing_days(yahoo, store):
    update("^X", store)
    before = store.read_bytes()
    assert update("^X", store).status == "up_to_date"
    assert store.read_bytes() == before
    yahoo.closes, yahoo.requests = HISTORY, []
    report = update("^X", store)
    assert (report.status, report.revised) == ("downloaded", [])
    assert [request["period1"] for request in yahoo.requests] == [DAYS[90].tz_localize(ZONE).timestamp()]
    assert held(store) == HISTORY.to_dict()


def test_a_revision_is_reported_and_stays_on_record(yahoo, store):
    update("^X", store)
    yahoo.closes.iloc[95] = 200.5
    report = update("^X", store)
    assert "2021-05-17: 195 became 200.5" in report.message
    yahoo.closes = pd.concat([yahoo.closes, HISTORY[100:]])
    assert update("^X", store).revised == []
    assert read_download(store).revisions == report.revised
    assert held(store) == yahoo.closes.to_dict()


def test_a_split_leaves_no_false_jump(yahoo, store):
    update("^X", store)
    yahoo.closes = HISTORY.drop(DAYS[40]) / 2
    assert len(update("^X", store).revised) == 100
    assert held(store) == yahoo.closes.to_dict()


def test_rounding_noise_and_an_omitted_day_are_no_revision(yahoo, store):
    update("^X", store)
    yahoo.closes = yahoo.closes.drop(DAYS[95]) * (1 + 1e-7)
    assert update("^X", store).status == "up_to_date"


@pytest.mark.parametrize("has_earlier_data", [True, False])
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (raising(YFRateLimitError()), "limiting the rate"),
        (raising(LostConnection("reset by peer", 56)), "connection to Yahoo failed"),
        (raising(DNSError("no such host", 6)), "no network"),
        (lambda text: text[: len(text) // 2], "incomplete"),
        (lambda text: "", "incomplete"),
        (
            lambda text: '{"chart": {"result": null, "error": {"description": "No data found"}}}',
            "No data found",
        ),
    ],
)
def test_a_fault_leaves_earlier_data_whole(yahoo, store, has_earlier_data, fault, cause):
    before = update("^X", store) and store.read_bytes() if has_earlier_data else None
    yahoo.closes, yahoo.fault, yahoo.requests = HISTORY, fault, []
    report = update("^X", store)
    assert report.status == "failed"
    assert cause in report.message
    assert len(yahoo.requests) <= (1 if cause == "no network" else 8)
    assert (store.read_bytes() if store.exists() else None) == before


@pytest.mark.parametrize("served", [slice(0, 12), slice(-5, None), slice(0, 0)])
def test_a_reply_that_lacks_its_start_or_end_is_not_taken(yahoo, store, served):
    update("^X", store)
    yahoo.closes, yahoo.served = HISTORY, served
    assert update("^X", store).status == "failed"
    assert held(store) == HISTORY[:100].to_dict()


def test_a_passing_fault_is_retried(yahoo, store):
    faults = iter([raising(YFRateLimitError())])
    yahoo.fault = lambda text: next(faults, str)(text)
    assert update("^X", store).status == "downloaded"


def test_silence_is_given_up_on(yahoo, store, monkeypatch):
    update("^X", store)
    monkeypatch.setattr(fetch, "SHORT_SECONDS", 0.05)
    released, running = threading.Event(), set(threading.enumerate())
    yahoo.fault = lambda text: released.wait() and text
    report = update("^X", store)
    released.set()
    for thread in set(threading.enumerate()) - running:
        thread.join()
    assert "did not answer" in report.message


@pytest.mark.parametrize("live", [True, False])
def test_a_live_or_empty_last_bar_is_dropped(yahoo, store, live):
    now = pd.Timestamp.now(ZONE)
    days = pd.date_range(end=now.date(), periods=30) - pd.Timedelta(days=0 if live else 1)
    yahoo.closes = pd.Series([*range(100, 129), 129 if live else np.nan], days, dtype=float)
    yahoo.bell = now + pd.Timedelta(minutes=5)
    update("^X", store)
    assert held(store) == yahoo.closes[:-1].to_dict()


def test_a_changed_ticker_starts_afresh_and_the_old_one_is_kept(yahoo, store):
    update("^X", store)
    yahoo.closes = HISTORY[50:] * 3
    assert update("^Y", store).revised == []
    assert held(store) == yahoo.closes.to_dict()
    (aside,) = store.parent.glob("x.replaced-*")
    assert held(aside) == HISTORY[:100].to_dict()


def test_a_damaged_store_is_reported(yahoo, store):
    update("^X", store)
    store.write_bytes(store.read_bytes()[:-20])
    assert "damaged" in update("^X", store).message


def test_offline_asks_nothing(yahoo, store, monkeypatch):
    monkeypatch.setenv("CPPILAB_OFFLINE", "1")
    assert (update("^X", store).status, yahoo.requests) == ("failed", [])


def test_a_failed_reply_about_the_time_zone_is_not_served_again_from_the_cache(yahoo, store):
    faults = iter([lambda text: "<html>502 Bad Gateway</html>"])
    yahoo.fault = lambda text: next(faults, str)(text)
    assert update("^X", store).status == "downloaded"


def test_a_silent_cookie_host_leaves_time_for_the_prices(yahoo, store, monkeypatch):
    waited = []

    def get(url, params=None, timeout=None, **_):
        if "/chart/" in url:
            return yahoo.get(url, params)
        waited.append(timeout)
        raise Timeout("timed out", 28)

    monkeypatch.setattr(YfData(), "_session", SimpleNamespace(get=get, cookies=set()))
    monkeypatch.setattr(YfData, "_load_cookie_curlCffi", lambda _: False)
    monkeypatch.setattr(YfData, "get", REAL_GET)
    assert len(fetch.yahoo_feed("^X").fetch(DAYS[90].date())) == 10
    assert 0 < sum(waited) < fetch.SHORT_SECONDS


def test_adjusted_closes_stay_on_one_scale_after_a_dividend(yahoo, store):
    yahoo.adjustment = 0.6
    update("^X", store, adjusted=True)
    assert held(store) == pytest.approx((0.6 * HISTORY[:100]).to_dict())
    yahoo.closes, yahoo.adjustment = HISTORY, np.where(np.arange(120) < 110, 0.6 * 0.98, 0.6)
    report = update("^X", store, adjusted=True)
    assert ("dividend has rescaled" in report.message, report.revised) == (True, [])
    assert held(store) == pytest.approx((HISTORY * yahoo.adjustment).to_dict())
    assert "is kept as" in update("^X", store).message


def test_pence_and_a_negative_close_are_mended_until_yahoo_does_it(yahoo, store):
    yahoo.closes.iloc[20:23] *= 100
    yahoo.closes.iloc[50] = -1
    update("^X", store)
    closes, warnings = fetch.mended(read_download(store).values["close"], "^X")
    assert closes.to_dict() == pytest.approx(HISTORY[:100].drop(DAYS[50]).to_dict())
    assert [warning[:19] for warning in warnings] == ["Left out 1 negative", "Rescaled 3 closes t"]
    yahoo.closes = HISTORY
    assert len(update("^X", store).revised) == 4


def test_an_old_revision_is_seen_within_a_month(yahoo, store):
    update("^X", store)
    yahoo.closes.iloc[20] += 1
    assert update("^X", store).revised == []
    write_download(store, replace(read_download(store), compared=date.today() - timedelta(days=31)))
    assert len(update("^X", store).revised) == 1
    assert read_download(store).compared == date.today()


def test_a_split_that_yahoo_has_not_yet_applied_leaves_no_jump(yahoo, store):
    update("^X", store)
    yahoo.closes, yahoo.splits = pd.concat([HISTORY[:110], HISTORY[110:] / 4]), {DAYS[110]: 4}
    update("^X", store)
    assert held(store) == (HISTORY / 4).to_dict()


def test_a_download_in_the_first_format_still_opens(store):
    days, values = DAYS[:2].to_numpy().astype("<M8[D]"), np.array([1.0, 2.0])
    header = {"source": "Yahoo Finance", "ticker": "^X", "downloaded": "2021-01-06", "revisions": []}
    header["sha256"] = hashlib.sha256(days.tobytes() + values.tobytes()).hexdigest()
    write_frame(store, pd.DataFrame({"close": values}, DAYS[:2]), header)
    assert updates.is_of(read_download(store), fetch.yahoo_feed("^X"))

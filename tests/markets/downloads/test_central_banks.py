"""Downloads of rates and curves, from a local fake. No real service is asked."""

import threading

import numpy as np
import pytest
from fake_banks import FakeBanks

from cppilab.markets.downloads import central_banks, feed
from cppilab.markets.downloads.central_banks import published_feed
from cppilab.markets.downloads.store import read_download
from cppilab.markets.downloads.updates import update
from cppilab.markets.spec import PUBLISHED


@pytest.fixture
def banks(monkeypatch):
    with FakeBanks("2019-09-02", "2019-11-29") as fake:
        monkeypatch.setattr(central_banks, "HOSTS", dict.fromkeys(central_banks.HOSTS, fake.address))
        monkeypatch.setattr(feed, "RETRY_WAITS", (0, 0))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("CPPILAB_OFFLINE")
        yield fake


@pytest.fixture
def store(tmp_path):
    return tmp_path / "x.parquet"


def euro_two_years(level):
    slope, second = 1 - np.exp(-1), (1 - np.exp(-2 / 9)) * 9 / 2
    return (level - slope + 0.5 * (slope - np.exp(-1)) + 0.25 * (second - np.exp(-2 / 9))) / 100


EXPECTED = {
    "eur": (2.0, euro_two_years),
    "usd": (10.0, lambda level: (level + 1) / 100),
    "usd_par": (0.5, lambda level: 2 * np.log1p(level / 200)),
    "eur_overnight": ("rate", lambda level: level / 100),
    "usd_overnight": ("rate", lambda level: level / 100),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_download_is_extended_and_its_revisions_are_recorded(banks, store, name):
    (column, expected), whole = EXPECTED[name], banks.rates
    banks.rates = whole[:-5]
    assert update(published_feed(name), store).status == "downloaded"
    before = store.read_bytes()
    assert update(published_feed(name), store).status == "up_to_date"
    assert store.read_bytes() == before
    banks.rates, banks.requests, whole.iloc[-7] = whole, [], -0.5
    report = update(published_feed(name), store)
    assert "5 new" in report.message
    assert [each.day for each in report.revised] == [whole.index[-7]]
    (request,) = banks.requests
    assert whole.index[-15] in request or name in ("usd", "usd_par")
    download = read_download(store)
    assert download.revisions == report.revised
    assert list(download.values[column]) == pytest.approx(list(expected(whole)), abs=1e-12)


@pytest.mark.parametrize("name", ["eur", "usd_overnight"])
@pytest.mark.parametrize(
    ("fault", "cause", "tries"),
    [
        (lambda body: (429, b"", 0), "limiting the rate", 3),
        (lambda body: (503, b"", 0), "error 503", 3),
        (lambda body: (404, b"", 0), "error 404", 1),
        (lambda body: (200, b"", 0), "empty", 3),
        (lambda body: (200, body[:-8], len(body)), "cut short", 3),
        (lambda body: (200, body[:-8], None), "cut short", 3),
        (lambda body: (200, b"<html><body>Sorry</body></html>\n", None), "malformed", 3),
    ],
)
def test_a_fault_leaves_earlier_data_whole(banks, store, name, fault, cause, tries):
    update(published_feed(name), store)
    before, banks.fault, banks.requests = store.read_bytes(), fault, []
    report = update(published_feed(name), store)
    assert (report.status, len(banks.requests), store.read_bytes()) == ("failed", tries, before)
    assert cause in report.message


def test_silence_is_given_up_on(banks, store, monkeypatch):
    monkeypatch.setattr(central_banks, "SILENT_SECONDS", 0.05)
    released = threading.Event()
    banks.fault = lambda body: released.wait() and (200, b"", 0)
    report = update(published_feed("usd"), store)
    released.set()
    assert "did not answer" in report.message


def test_a_hole_between_the_two_euro_rates_is_not_taken(banks, store):
    banks.rates = banks.rates.drop(banks.rates["2019-09-10":"2019-09-30"].index)
    banks.fault = lambda body: (200, body.split(b"EON.D.EONIA_TO.RATE,B,2019-10")[0], None)
    assert "cut short at 2019-09-09" in update(published_feed("eur_overnight"), store).message

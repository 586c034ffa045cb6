"""Yield curves and overnight rates from the ECB and the Federal Reserve, in plain units."""

import json
import socket
from collections.abc import Callable
from datetime import date
from http.client import HTTPException
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar
from urllib.error import HTTPError
from urllib.request import urlopen

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.markets.checks import by_date
from cppilab.markets.downloads.feed import DownloadError, Feed, persistently
from cppilab.markets.files.curves import read_curve
from cppilab.markets.files.rates import read_rates
from cppilab.markets.files.table import MAX_BYTES
from cppilab.markets.spec import PUBLISHED, ReadOptions

T = TypeVar("T")
HOSTS = {
    "the ECB": "https://data-api.ecb.europa.eu",
    "the Federal Reserve": "https://www.federalreserve.gov",
    "the New York Fed": "https://markets.newyorkfed.org",
}
SILENT_SECONDS = 30.0
"""The time that a service may send nothing. A whole reply may take ten times as long."""

_PER_CENT = ReadOptions(rate_unit="percent")
_EURO_SHORT_TERM_START = date(2019, 10, 1)
_EONIA_SPREAD = 0.00085
_H15 = (
    "/datadownload/Output.aspx?rel=H15&series=bf17364827e38702b42a58cf8eaa3f78"
    "&lastobs=&from=&to=&filetype=csv&label=include&layout=seriescolumn"
)


def published_feed(name: str) -> Feed:
    """The feed of one of the names in `PUBLISHED`."""
    fetchers: dict[str, Callable[[date | None], pd.DataFrame]] = {
        "eur": _euro_curve,
        "usd": lambda _: _get("the Federal Reserve", "/data/yield-curve-tables/feds200628.csv", _curve),
        "usd_par": lambda _: _get("the Federal Reserve", _H15, _curve),
        "eur_overnight": _eonia,
        "usd_overnight": _federal_funds,
    }
    return Feed(name, PUBLISHED[name].provider, PUBLISHED[name].kind, fetchers[name])


def _euro_curve(start: date | None) -> pd.DataFrame:
    return _ecb("YC/B.U2.EUR.4F.G_N_A.SV_C_YM.BETA0+BETA1+BETA2+BETA3+TAU1+TAU2", start, _curve)


def _eonia(start: date | None) -> pd.DataFrame:
    """From October 2019 EONIA was defined as the euro short-term rate plus a spread, and so it goes on."""
    later = _ecb("EST/B.EU000A2X2A25.WT", start, _rates) + _EONIA_SPREAD
    if start and start >= _EURO_SHORT_TERM_START:
        return later
    earlier = _ecb("EON/D.EONIA_TO.RATE", start, _rates)
    if later.index[0] - earlier.index[-1] > pd.Timedelta(days=5):
        raise DownloadError(f"the reply of the ECB was cut short at {earlier.index[-1]:%Y-%m-%d}")
    return pd.concat([earlier[earlier.index < later.index[0]], later])


def _federal_funds(start: date | None) -> pd.DataFrame:
    def read(file: Path) -> pd.DataFrame:
        rows = [
            row for row in json.loads(file.read_bytes())["refRates"] if row.get("percentRate") is not None
        ]
        rates = pd.Series([row["percentRate"] for row in rows], [row["effectiveDate"] for row in rows])
        return (by_date(rates, str(file)) / 100).to_frame("rate")

    query = f"startDate={start or date(2000, 1, 1)}&endDate={date.today()}"
    return _get("the New York Fed", f"/api/rates/unsecured/effr/search.json?{query}", read)


def _ecb(series: str, start: date | None, read: Callable[[Path], T]) -> T:
    since = f"&startPeriod={start}" if start else ""
    return _get("the ECB", f"/service/data/{series}?format=csvdata&detail=dataonly{since}", read)


def _curve(file: Path) -> pd.DataFrame:
    return read_curve(file, _PER_CENT)


def _rates(file: Path) -> pd.DataFrame:
    return read_rates(file, ReadOptions(rate_unit="percent", column="OBS_VALUE")).rates.to_frame()


def _get(service: str, path: str, read: Callable[[Path], T]) -> T:
    """A reply, through the reader of users' files."""

    def ask() -> T:
        content = _reply(service, HOSTS[service] + path)
        with TemporaryDirectory() as folder:
            file = Path(folder, "reply")
            file.write_bytes(content)
            try:
                return read(file)
            except InputError as error:
                cause = str(error).removeprefix(f"{file}: ").split(". ")[0].rstrip(".")
            except (ValueError, LookupError, TypeError, AttributeError) as error:
                cause = type(error).__name__
        raise DownloadError(f"the reply of {service} was incomplete or malformed ({cause})", retry=True)

    return persistently(ask, 10 * SILENT_SECONDS, service)


def _reply(service: str, address: str) -> bytes:
    try:
        with urlopen(address, timeout=SILENT_SECONDS) as response:
            is_measured = response.length is not None or response.chunked
            content: bytes = response.read(MAX_BYTES + 1)
            is_cut = bool(response.length) if is_measured else not content.endswith((b"\n", b"}"))
    except HTTPError as error:
        error.close()
        if error.code == 429:
            raise DownloadError(
                f"{service} is limiting the rate of requests; try again later", True
            ) from None
        raise DownloadError(f"{service} answered with error {error.code}", error.code >= 500) from None
    except (OSError, HTTPException) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, TimeoutError):
            raise DownloadError(f"{service} did not answer within {SILENT_SECONDS:g} seconds") from None
        if isinstance(cause, socket.gaierror | ConnectionRefusedError):
            raise DownloadError(f"{service} cannot be reached; there seems to be no network") from None
        raise DownloadError(f"the connection to {service} failed ({str(cause)[:120]})", True) from None
    if not content.strip() or is_cut:
        raise DownloadError(f"the reply of {service} was {'cut short' if content.strip() else 'empty'}", True)
    return content

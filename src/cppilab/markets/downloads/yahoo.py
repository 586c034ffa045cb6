"""Daily closes from Yahoo Finance, through yfinance."""

import logging
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.markets.checks import by_date, checked_closes
from cppilab.markets.downloads.feed import DownloadError, Feed, persistently, require_most

PROVIDER = "Yahoo Finance"
SHORT_SECONDS = 20.0
"""The time allowed for a few days' prices."""
LONG_SECONDS = 100.0
"""The time allowed for a whole history."""

_REQUESTS = 5
"""One call makes two requests, and before each it may wait in vain for two cookies that it can do without."""
_UNREACHABLE = (5, 6, 7, 28)
"""curl's codes for a proxy or host not found, no connection and a time-out."""
_SETTLING = pd.Timedelta(hours=1)
_JUMP = np.log(1.4)


def yahoo_feed(ticker: str, *, adjusted: bool = False) -> Feed:
    """A ticker's closes. They are adjusted for splits, and if `adjusted` for dividends too."""

    def fetch(start: date | None) -> pd.DataFrame:
        if start:
            return _fetch(ticker, adjusted, {"start": start.isoformat()}, SHORT_SECONDS).loc[str(start) :]
        # A small request first, so that a missing network shows at once and a cut reply can be told.
        recent = _fetch(ticker, adjusted, {"period": "1mo"}, SHORT_SECONDS)
        whole = _fetch(ticker, adjusted, {"period": "max"}, LONG_SECONDS)
        require_most(whole, recent, share=0.7)
        return whole

    return Feed(ticker, PROVIDER, "close", fetch, adjusted, _is_suspect)


def mended(closes: pd.Series, name: str) -> tuple[pd.Series, list[str]]:
    """Stored closes without Yahoo's two usual errors, and a warning of each. The store keeps what was sent."""
    warnings = []
    if len(negative := closes.index[closes < 0]):
        warnings.append(f"Left out {counted(len(negative), 'negative close')}, from {negative[0]:%Y-%m-%d}.")
    closes = closes[closes > 0]
    steps = np.log10(closes).diff().fillna(0).to_numpy()
    units = np.cumsum(np.where(np.abs(np.abs(steps) - 2) < 0.08, 2 * np.sign(steps), 0))
    if units.any():
        units -= pd.Series(units).mode().iloc[-1]
        odd = closes.index[units != 0]
        warnings.append(
            f"Rescaled {counted(len(odd), 'close')} that Yahoo gives in a unit 100 times too large or small, "
            f"as pence for pounds, from {odd[0]:%Y-%m-%d}."
        )
    return checked_closes(closes / 10**units, name), warnings


def _is_suspect(values: pd.DataFrame) -> bool:
    closes = values["close"].to_numpy()
    return bool((closes < 0).any() or (np.abs(np.diff(np.log(closes))) > _JUMP).any())


def _fetch(ticker: str, adjusted: bool, span: dict[str, str], seconds: float) -> pd.DataFrame:
    import yfinance

    def ask() -> pd.Series:
        try:
            asset = yfinance.Ticker(ticker)
            bars = asset.history(**span, auto_adjust=False, timeout=seconds / _REQUESTS)
            return _final_closes(bars, "Adj Close" if adjusted else "Close", asset)
        except Exception as error:  # A malformed reply raises almost anything inside yfinance.
            # It keeps a failed reply about the time zone, and would answer the next try with it.
            getattr(yfinance.data.YfData.cache_get, "cache_clear", bool)()
            raise _explained(error, yfinance.exceptions) from None

    hidden = yfinance.config.debug.hide_exceptions
    yfinance.config.debug.hide_exceptions = False
    # Failures reach the user through the report, not through lines about cookies.
    logger = logging.getLogger("yfinance")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        return persistently(ask, seconds, "Yahoo").to_frame("close")
    finally:
        yfinance.config.debug.hide_exceptions = hidden
        logger.disabled = was_disabled


def _final_closes(bars: pd.DataFrame, column: str, asset: Any) -> pd.Series:
    """Drop empty bars and the bar of a session that is still open. Stamps are in the exchange's zone."""
    closes = bars[column].dropna() if len(bars) else pd.Series()
    closes = closes[closes != 0]
    if not (closes > 0).any():
        raise DownloadError("Yahoo's reply was empty", retry=True)
    about = asset.get_history_metadata()
    stamps = pd.DatetimeIndex(closes.index)
    traded = about.get("regularMarketTime")
    if isinstance(traded, pd.Timestamp) and traded - stamps[-1] > pd.Timedelta(days=10):
        raise DownloadError(f"Yahoo's reply was cut short at {stamps[-1]:%Y-%m-%d}", retry=True)
    now = pd.Timestamp.now(stamps.tz)
    bell = about.get("currentTradingPeriod", {}).get("regular", {}).get("end")
    is_over = isinstance(bell, pd.Timestamp) and bell.date() == now.date() and now > bell + _SETTLING
    closes = _with_late_splits(closes, bars["Stock Splits"])
    closes = closes[stamps.date <= now.date() if is_over else stamps.date < now.date()]
    return by_date(closes, "Yahoo's reply")


def _with_late_splits(closes: pd.Series, splits: pd.Series) -> pd.Series:
    """Yahoo may list a split days before it adjusts the earlier closes. They then jump by its ratio."""
    for day, ratio in splits[splits > 0].items():
        earlier = closes.index < day
        if earlier.any() and not earlier.all() and abs(np.log(ratio)) > _JUMP:
            jump = closes[earlier].iloc[-1] / closes[~earlier].iloc[0]
            if abs(jump / ratio - 1) < 0.1:
                closes = closes.mask(earlier, closes / ratio)
    return closes


def _explained(error: Exception, kinds: Any) -> DownloadError:
    if isinstance(error, DownloadError):
        return error
    if isinstance(error, InputError):
        return DownloadError(str(error).split(". ")[0].rstrip("."))
    if isinstance(error, kinds.YFRateLimitError):
        return DownloadError("Yahoo is limiting the rate of requests; try again later", retry=True)
    if isinstance(error, kinds.YFTickerMissingError):
        reason = getattr(error, "yahoo_reason", None)
        said = f", and it says {str(reason)[:200]!r}" if reason else "; check the ticker"
        return DownloadError(f"Yahoo's reply was empty{said}", retry=True)
    if getattr(error, "code", None) in _UNREACHABLE or isinstance(error, TimeoutError):
        return DownloadError("Yahoo cannot be reached; there seems to be no network")
    if isinstance(error, OSError) and not isinstance(error, ValueError):
        return DownloadError(f"the connection to Yahoo failed ({str(error)[:120]})", retry=True)
    return DownloadError(f"Yahoo's reply was incomplete or malformed ({type(error).__name__})", retry=True)

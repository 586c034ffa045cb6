"""Daily closes from Yahoo Finance, through yfinance, in bounded time."""

import logging
import threading
import time
from concurrent.futures import Future
from datetime import date
from typing import Any

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.markets.checks import checked_closes

SHORT_SECONDS = 8.0
"""The time allowed for a few days' prices, and so for finding that there is no network."""
LONG_SECONDS = 30.0
"""The time allowed for a longer history."""
RETRY_WAITS = (1.0, 2.0)

_UNREACHABLE = (5, 6, 7, 28)
"""curl's codes for a proxy or host not found, no connection and a time-out."""
_SETTLING = pd.Timedelta(hours=1)


class DownloadError(Exception):
    """Yahoo gave no usable answer. The message says why."""

    def __init__(self, message: str, retry: bool = False) -> None:
        super().__init__(message)
        self.retry = retry


def fetch_closes(ticker: str, start: date | None, short: bool) -> pd.Series:
    """Final closes from `start`, or those of the last month. They are adjusted for splits, not dividends."""
    import yfinance

    hidden = yfinance.config.debug.hide_exceptions
    yfinance.config.debug.hide_exceptions = False
    # Failures reach the user through the report, not through lines about cookies.
    logger = logging.getLogger("yfinance")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        for wait in RETRY_WAITS:
            try:
                return _attempt(yfinance, ticker, start, short)
            except DownloadError as error:
                if not error.retry:
                    raise
            time.sleep(wait)
        return _attempt(yfinance, ticker, start, short)
    finally:
        yfinance.config.debug.hide_exceptions = hidden
        logger.disabled = was_disabled


def _attempt(yfinance: Any, ticker: str, start: date | None, short: bool) -> pd.Series:
    seconds = SHORT_SECONDS if short else LONG_SECONDS
    reply: Future[pd.Series] = Future()

    def ask() -> None:
        try:
            asset = yfinance.Ticker(ticker)
            span = {"start": start.isoformat()} if start else {"period": "1mo"}
            bars = asset.history(**span, auto_adjust=False, actions=False, timeout=seconds)
            reply.set_result(_final_closes(bars, asset))
        except Exception as error:  # A malformed reply raises almost anything inside yfinance.
            reply.set_exception(_explained(error, yfinance.exceptions))

    # The time-out of yfinance holds for each request, and one call makes several.
    threading.Thread(target=ask, daemon=True).start()
    try:
        return reply.result(seconds)
    except TimeoutError:
        raise DownloadError(f"Yahoo did not answer within {seconds:g} seconds") from None


def _final_closes(bars: pd.DataFrame, asset: Any) -> pd.Series:
    """Drop empty bars and the bar of a session that is still open. Stamps are in the exchange's zone."""
    closes = bars["Close"].dropna() if len(bars) else pd.Series()
    closes = closes[closes != 0]
    if closes.empty:
        raise DownloadError("Yahoo's reply was empty", retry=True)
    about = asset.get_history_metadata()
    stamps = pd.DatetimeIndex(closes.index)
    traded = about.get("regularMarketTime")
    if isinstance(traded, pd.Timestamp) and traded - stamps[-1] > pd.Timedelta(days=10):
        raise DownloadError(f"Yahoo's reply was cut short at {stamps[-1]:%Y-%m-%d}", retry=True)
    now = pd.Timestamp.now(stamps.tz)
    bell = about.get("currentTradingPeriod", {}).get("regular", {}).get("end")
    is_over = isinstance(bell, pd.Timestamp) and bell.date() == now.date() and now > bell + _SETTLING
    closes = closes[stamps.date <= now.date() if is_over else stamps.date < now.date()]
    return checked_closes(closes, "Yahoo's reply")


def _explained(error: Exception, kinds: Any) -> DownloadError:
    if isinstance(error, DownloadError):
        return error
    if isinstance(error, InputError):
        return DownloadError(str(error).split(". ")[0].rstrip("."))
    if isinstance(error, kinds.YFRateLimitError):
        return DownloadError("Yahoo is limiting the rate of requests; try again later", retry=True)
    if isinstance(error, kinds.YFTickerMissingError):
        return DownloadError("Yahoo's reply was empty; check the ticker", retry=True)
    if getattr(error, "code", None) in _UNREACHABLE or isinstance(error, TimeoutError):
        return DownloadError("Yahoo cannot be reached; there seems to be no network")
    if isinstance(error, OSError) and not isinstance(error, ValueError):
        return DownloadError(f"the connection to Yahoo failed ({str(error)[:120]})", retry=True)
    return DownloadError(f"Yahoo's reply was incomplete or malformed ({type(error).__name__})", retry=True)

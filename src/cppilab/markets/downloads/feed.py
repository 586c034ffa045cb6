"""What an update needs of a service, and how a request is bounded and repeated."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

import pandas as pd

T = TypeVar("T")
RETRY_WAITS = (1.0, 2.0)


class DownloadError(Exception):
    """A service gave no usable answer. The message says why."""

    def __init__(self, message: str, retry: bool = False) -> None:
        super().__init__(message)
        self.retry = retry


@dataclass(frozen=True)
class Feed:
    """One series of one service."""

    name: str
    """A ticker, or the name of a rate or a curve."""
    provider: str
    noun: str
    """What a row is: a close, a rate or a curve."""
    fetch: Callable[[date | None], pd.DataFrame]
    """The rows from a date, or all of them. It may give earlier ones too."""
    adjusted: bool = False
    """Whether each new dividend rescales the history."""
    is_suspect: Callable[[pd.DataFrame], bool] = lambda _: False
    """Whether stored values look like an error that the service may since have mended."""


def persistently(ask: Callable[[], T], seconds: float, provider: str) -> T:
    """Ask again after a fault that may pass. Each try has `seconds` in all, however many requests it makes."""
    for wait in RETRY_WAITS:
        try:
            return _within(ask, seconds, provider)
        except DownloadError as error:
            if not error.retry:
                raise
        time.sleep(wait)
    return _within(ask, seconds, provider)


def require_most(reply: pd.DataFrame, known: pd.DataFrame, share: float) -> None:
    """A reply that lacks days known to exist was cut short, and may lack others."""
    held = known.index.isin(reply.index)
    if held.sum() < share * len(held):
        raise DownloadError(f"the reply was cut short: it lacks {(~held).sum():,} days seen before")


def _within(ask: Callable[[], T], seconds: float, provider: str) -> T:
    reply: Future[T] = Future()

    def run() -> None:
        try:
            reply.set_result(ask())
        except Exception as error:
            reply.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    try:
        return reply.result(seconds)
    except TimeoutError:
        raise DownloadError(f"{provider} did not answer within {seconds:g} seconds") from None

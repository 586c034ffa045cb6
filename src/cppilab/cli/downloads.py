"""Downloads for a single command. They are kept in the user's cache."""

from urllib.parse import quote

import pandas as pd

from cppilab.cli.terminal import tell, working
from cppilab.core.errors import InputError
from cppilab.core.files import user_cache
from cppilab.markets.advice import option
from cppilab.markets.downloads.central_banks import published_feed
from cppilab.markets.downloads.feed import Feed
from cppilab.markets.downloads.store import Download, read_download
from cppilab.markets.downloads.updates import update
from cppilab.markets.downloads.yahoo import mended, yahoo_feed
from cppilab.markets.files.vocabulary import ADJUSTED, CLOSE, words
from cppilab.markets.rate_sources import downloaded_rates
from cppilab.markets.spec import ReadOptions


def ticker_closes(ticker: str, options: ReadOptions) -> tuple[pd.Series, list[str]]:
    """A ticker's closes, with warnings."""
    asked = set(words("close" if options.column is None else str(options.column)))
    if not asked or not asked <= CLOSE | ADJUSTED:
        raise InputError(
            f"{ticker}: a download has no column {options.column!r}. Leave it out, or to count dividends set "
            f"{option('column', repr('Adj Close'))}."
        )
    feed = yahoo_feed(ticker, adjusted=bool(asked & ADJUSTED))
    download = _current(feed, "the ticker ", "Give a price file, or spx for the bundled S&P 500.")
    return mended(download.values["close"], ticker)


def published_rates(name: str, options: ReadOptions) -> pd.DataFrame:
    """A central bank's curves, or its rates in a column "rate"."""
    feed = published_feed(name)
    download = _current(feed, f"the {feed.noun} ", f"Give a file of {feed.noun}s.")
    values, notes = downloaded_rates(download, options)
    tell([f"Source: {download.label}.", *notes])
    return values


def _current(feed: Feed, kind: str, otherwise: str) -> Download:
    """Bring the download up to date. An older one serves if that fails."""
    variant = "-adjusted" if feed.adjusted else "" if feed.noun == "close" else f"-{feed.noun}"
    store = user_cache() / "cppilab" / f"{quote(feed.name, safe='')}{variant}.parquet"
    with working(f"Downloading {feed.name}"):
        report = update(feed, store)
    if (download := read_download(store)) is None:
        raise InputError(f"there is no file {feed.name}, and {kind}{report.message} {otherwise}")
    if report.status == "failed":
        tell([f"{report.message} Using the download of {download.downloaded}."], "warning: ")
    else:
        tell([report.message])
    return download

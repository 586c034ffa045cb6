"""Keeping a download up to date: only the missing days are fetched, and revisions are put on record."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
from filelock import FileLock, Timeout

from cppilab.core.errors import InputError
from cppilab.core.spec import digest
from cppilab.core.text import counted
from cppilab.markets.fetch import DownloadError, fetch_closes
from cppilab.markets.spec import is_offline
from cppilab.markets.store import Download, Revision, read_download, write_download

_EARLIEST = date(1900, 1, 1)
_OVERLAP = 10
"""Stored closes that are fetched again, to see whether Yahoo has revised them."""
_TOLERANCE = 1e-6
"""Yahoo serves 32-bit numbers, whose last digits vary from one reply to the next."""
_LOCK_SECONDS = 120


@dataclass(frozen=True)
class DownloadReport:
    """What an update did. `revised` lists the past closes that this update found changed."""

    status: Literal["downloaded", "up_to_date", "failed"]
    message: str
    revised: list[Revision] = field(default_factory=list)


def update(ticker: str, store: Path) -> DownloadReport:
    """Bring the store up to date. A failure is reported, not raised, and leaves the store as it was."""
    if is_offline():
        return DownloadReport("failed", f"{ticker} was not downloaded: CPPILAB_OFFLINE is set.")
    try:
        store.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(store.with_name(f".{store.name}.lock"), timeout=_LOCK_SECONDS):
            return _update(ticker, store)
    except Timeout:
        cause = "another update of it is still running"
    except (DownloadError, InputError, OSError) as error:
        cause = str(error).rstrip(".")
    kept = " Earlier data is unchanged." if store.exists() else ""
    return DownloadReport("failed", f"{ticker} was not downloaded: {cause}.{kept}")


def _update(ticker: str, store: Path) -> DownloadReport:
    stored = read_download(store)
    if stored is not None and stored.ticker == ticker:
        return _extend(stored, store)
    # A small request first, so that a missing network shows at once and a cut reply can be told.
    recent = fetch_closes(ticker, None, short=True)
    closes = _whole_history(ticker, recent)
    message = f"{ticker}: downloaded {len(closes):,} closes, {closes.index[0]:%Y-%m-%d} to {_last(closes)}."
    if stored is not None:
        aside = store.with_name(f"{store.stem}.replaced-{digest([stored.ticker, stored.downloaded])}.parquet")
        write_download(aside, stored)
        message += f" The earlier download, of {stored.ticker}, is kept as {aside.name}."
    write_download(store, Download(ticker, closes, date.today(), []))
    return DownloadReport("downloaded", message)


def _extend(stored: Download, store: Path) -> DownloadReport:
    ticker, old = stored.ticker, stored.closes
    overlap = old.iloc[-_OVERLAP:]
    start = overlap.index[0]
    new = fetch_closes(ticker, start.date(), short=True).loc[start:]
    _require_most(new, overlap, share=0.7)
    changed = _changed(old, new)
    if len(changed) and changed[0] == new.index.intersection(old.index)[0]:
        # The change may reach further back, as after a split. Prices on two scales must not be joined.
        new = _whole_history(ticker, new)
        _require_most(new, old, share=0.98)
        changed = _changed(old, new)
    # A day that Yahoo has merely left out is kept, unless the history around it has been rescaled.
    rescaled = len(changed) > max(_OVERLAP, len(old) / 10)
    withdrawn = old.index.difference(new.index) if rescaled else old.index[:0]
    added = new.index.difference(old.index)
    closes = pd.concat([old.drop(changed.union(withdrawn)), new.loc[changed.union(added)]]).sort_index()

    today = date.today()
    days = changed.union(withdrawn).union(added[added < old.index[-1]])
    revised = [Revision(f"{day:%Y-%m-%d}", _at(old, day), _at(closes, day), str(today)) for day in days]
    appended = int((added > old.index[-1]).sum())
    if not appended and not revised:
        return DownloadReport(
            "up_to_date", f"{ticker} is up to date: its last close is that of {_last(old)}."
        )
    write_download(store, Download(ticker, closes, today, stored.revisions + revised))
    message = f"{ticker}: {counted(appended, 'new close')}, to {_last(closes)}."
    if revised:
        examples = "; ".join(map(str, revised[:3])) + ("; ..." if len(revised) > 3 else "")
        message += (
            f" Yahoo has revised {len(revised):,} of the earlier closes ({examples}). "
            f"The revised values are now used, and the old ones are on record in {store.name}."
        )
    return DownloadReport("downloaded", message, revised)


def _whole_history(ticker: str, recent: pd.Series) -> pd.Series:
    closes = fetch_closes(ticker, _EARLIEST, short=False)
    _require_most(closes, recent, share=0.7)
    return closes


def _require_most(reply: pd.Series, known: pd.Series, share: float) -> None:
    """A reply that lacks days known to exist was cut short, and may lack others."""
    held = known.index.isin(reply.index)
    if held.mean() < share:
        raise DownloadError(f"Yahoo's reply was cut short: it lacks {(~held).sum():,} closes seen before")


def _changed(old: pd.Series, new: pd.Series) -> pd.Index:
    shared = old.index.intersection(new.index)
    return shared[~np.isclose(old.loc[shared], new.loc[shared], rtol=_TOLERANCE, atol=0)]


def _at(closes: pd.Series, day: pd.Timestamp) -> float | None:
    return float(closes.loc[day]) if day in closes.index else None


def _last(closes: pd.Series) -> str:
    return f"{closes.index[-1]:%Y-%m-%d}"

"""Keeping a download up to date: only the missing days are fetched, and revisions are put on record."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
from filelock import FileLock, Timeout

from cppilab.core.errors import InputError
from cppilab.core.spec import digest
from cppilab.core.text import counted
from cppilab.markets.downloads.feed import DownloadError, Feed, require_most
from cppilab.markets.downloads.store import Download, Revision, read_download, write_download
from cppilab.markets.spec import is_offline

_OVERLAP = 10
"""Stored days that are fetched again, to see whether they have been revised."""
_TRUSTED = timedelta(days=30)
"""After this long, the whole history is compared again."""
_TOLERANCE, _ADJUSTED_TOLERANCE = 1e-6, 2e-5
"""Yahoo serves 32-bit numbers, whose last digits vary from one reply to the next."""
_LOCK_SECONDS = 120


@dataclass(frozen=True)
class DownloadReport:
    """What an update did. `revised` lists the past values that this update found changed."""

    status: Literal["downloaded", "up_to_date", "failed"]
    message: str
    revised: list[Revision] = field(default_factory=list)


def update(feed: Feed, store: Path) -> DownloadReport:
    """Bring the store up to date. A failure is reported, not raised, and leaves the store as it was."""
    if is_offline():
        return DownloadReport("failed", f"{feed.name} was not downloaded: CPPILAB_OFFLINE is set.")
    try:
        store.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(store.with_name(f".{store.name}.lock"), timeout=_LOCK_SECONDS):
            stored = read_download(store)
            return (
                _extend(feed, stored, store)
                if stored and is_of(stored, feed)
                else _begin(feed, stored, store)
            )
    except Timeout:
        cause = "another update of it is still running"
    except (DownloadError, InputError, OSError) as error:
        cause = str(error).rstrip(".")
    kept = " Earlier data is unchanged." if store.exists() else ""
    return DownloadReport("failed", f"{feed.name} was not downloaded: {cause}.{kept}")


def is_of(stored: Download, feed: Feed) -> bool:
    """Whether a download came from this feed."""
    return (stored.name, stored.provider, stored.adjusted) == (feed.name, feed.provider, feed.adjusted)


def _begin(feed: Feed, other: Download | None, store: Path) -> DownloadReport:
    values, today = feed.fetch(None), date.today()
    span = f"{values.index[0]:%Y-%m-%d} to {values.index[-1]:%Y-%m-%d}"
    message = f"{feed.name}: downloaded {counted(len(values), feed.noun)}, {span}."
    if other is not None:
        aside = store.with_name(f"{store.stem}.replaced-{digest([other.label, other.downloaded])}.parquet")
        write_download(aside, other)
        message += f" The earlier download, from {other.label}, is kept as {aside.name}."
    write_download(store, Download(feed.name, feed.provider, values, today, today, [], feed.adjusted))
    return DownloadReport("downloaded", message)


def _extend(feed: Feed, stored: Download, store: Path) -> DownloadReport:
    old, today = stored.values, date.today()
    is_due = today - stored.compared > _TRUSTED
    new, is_whole = _reply(feed, old, whole=is_due or feed.is_suspect(old))
    changed, added = _changed(feed, old, new), new.index.difference(old.index)
    # A day that has merely been left out is kept, unless the prices around it have been rescaled.
    rescaled = feed.noun == "close" and len(changed) > max(_OVERLAP, len(old) / 10)
    withdrawn = old.index.difference(new.index) if rescaled else old.index[:0]
    values = pd.concat([old.drop(changed.union(withdrawn)), new.loc[changed.union(added)]])
    values = values.sort_index().sort_index(axis=1)

    by_dividends = _by_dividends(old, new, changed) if feed.adjusted else changed[:0]
    days = changed.difference(by_dividends).union(withdrawn).union(added[added < old.index[-1]])
    revised = [_revision(old, values, day, today) for day in days]
    appended, last = int((added > old.index[-1]).sum()), f"{values.index[-1]:%Y-%m-%d}"
    if not appended and not revised and changed.empty:
        if is_due:
            write_download(store, replace(stored, compared=today))
        return DownloadReport(
            "up_to_date", f"{feed.name} is up to date: its last {feed.noun} is that of {last}."
        )
    compared, record = today if is_whole else stored.compared, stored.revisions + revised
    write_download(
        store, replace(stored, values=values, downloaded=today, compared=compared, revisions=record)
    )
    message = f"{feed.name}: {counted(appended, f'new {feed.noun}')}, to {last}."
    if len(by_dividends):
        message += f" A dividend has rescaled the closes up to {by_dividends[-1]:%Y-%m-%d}."
    if revised:
        examples = "; ".join(map(str, revised[:3])) + ("; ..." if len(revised) > 3 else "")
        message += (
            f" {feed.provider} has revised {len(revised):,} of the earlier {feed.noun}s ({examples}). "
            f"The revised values are now used, and the old ones are on record in {store.name}."
        )
    return DownloadReport("downloaded", message, revised)


def _reply(feed: Feed, old: pd.DataFrame, whole: bool) -> tuple[pd.DataFrame, bool]:
    """The latest days, or the whole history if more may have changed, and which of the two it is."""
    overlap = old.iloc[-_OVERLAP:]
    new = feed.fetch(None if whole else overlap.index[0].date())
    require_most(new, overlap, share=0.7)
    if not whole and new.index[0] >= overlap.index[0]:
        if new.index.intersection(old.index)[0] not in _changed(feed, old, new):
            return new, False
        # The change may reach further back, as after a split. Prices on two scales must not be joined.
        return _reply(feed, old, whole=True)
    require_most(new, old.loc[str(date.today().year - 98) :], share=0.98)
    return new, True


def _changed(feed: Feed, old: pd.DataFrame, new: pd.DataFrame) -> pd.Index:
    shared = old.index.intersection(new.index)
    before, after = old.loc[shared].align(new.loc[shared])
    tolerance = _ADJUSTED_TOLERANCE if feed.adjusted else _TOLERANCE
    is_close = np.isclose(before, after, rtol=tolerance, atol=1e-12, equal_nan=True)
    return shared[np.flatnonzero(~is_close.all(axis=1))]


def _by_dividends(old: pd.DataFrame, new: pd.DataFrame, changed: pd.Index) -> pd.Index:
    """The closes that fell by the same factor as the first. Their returns are as they were."""
    factors = (new.loc[changed, "close"] / old.loc[changed, "close"]).to_numpy()
    usual = np.median(factors[:_OVERLAP]) if len(factors) > _OVERLAP else np.nan
    return changed[np.flatnonzero(np.isclose(factors, usual, rtol=_ADJUSTED_TOLERANCE) & (factors < 1))]


def _revision(old: pd.DataFrame, new: pd.DataFrame, day: pd.Timestamp, today: date) -> Revision:
    before, after = (each.loc[day].to_dict() if day in each.index else {} for each in (old, new))
    pairs = {key: (before.get(key, np.nan), after.get(key, np.nan)) for key in new.columns}
    quoted = {key: pair for key, pair in pairs.items() if not np.isnan(pair).all()}
    key = max(quoted, key=lambda each: np.nan_to_num(abs(quoted[each][1] - quoted[each][0]), nan=np.inf))
    was, now = (None if np.isnan(value) else float(value) for value in quoted[key])
    return Revision(f"{day:%Y-%m-%d}", was, now, str(today), None if isinstance(key, str) else float(key))

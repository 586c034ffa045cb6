"""Downloaded closes on disk, with their origin and a record of every revision."""

import hashlib
from dataclasses import asdict, dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from cppilab.core.files import damaged
from cppilab.core.parquet import read_frame, write_frame
from cppilab.markets.calendar import day_numbers

PROVIDER = "Yahoo Finance"


@dataclass(frozen=True)
class Revision:
    """A past close that the provider changed. `old` is None for an added day, `new` for a withdrawn one."""

    day: str
    old: float | None
    new: float | None
    noticed: str

    def __str__(self) -> str:
        old, new = ("no close" if value is None else f"{value:.8g}" for value in (self.old, self.new))
        return f"{self.day}: {old} became {new}"


@dataclass(frozen=True)
class Download:
    """All that has been downloaded for one ticker."""

    ticker: str
    closes: pd.Series
    downloaded: date
    revisions: list[Revision]


def store_path(project: Path, market: str) -> Path:
    """Where a project keeps a market's download."""
    return project / "data" / "downloads" / f"{market}.parquet"


def write_download(path: Path, download: Download) -> None:
    """Write the closes and their record as one file, whole or not at all."""
    header = {
        "source": PROVIDER,
        "ticker": download.ticker,
        "downloaded": download.downloaded.isoformat(),
        "sha256": _hash(download.closes),
        "revisions": [asdict(revision) for revision in download.revisions],
    }
    write_frame(path, download.closes.to_frame("close"), header)


def read_download(path: Path) -> Download | None:
    """Read a download back, or None if there is none. A damaged one is an `InputError`."""
    if not path.exists():
        return None
    frame, header = read_frame(path)
    if "close" not in frame or _hash(frame["close"]) != header.get("sha256"):
        raise damaged(path, "its closes do not match their hash")
    revisions = [Revision(**revision) for revision in header["revisions"]]
    return Download(header["ticker"], frame["close"], date.fromisoformat(header["downloaded"]), revisions)


def _hash(closes: pd.Series) -> str:
    days, values = day_numbers(closes.index).astype("<i8"), closes.to_numpy().astype("<f8")
    return hashlib.sha256(days.tobytes() + values.tobytes()).hexdigest()

"""Downloads on disk, with their origin and a record of every revision."""

import hashlib
from dataclasses import asdict, dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from cppilab.core.files import damaged
from cppilab.core.parquet import read_frame, write_frame
from cppilab.markets.calendar import day_numbers


@dataclass(frozen=True)
class Revision:
    """A past value that the provider changed. `old` is None for an added day, `new` for a withdrawn one."""

    day: str
    old: float | None
    new: float | None
    noticed: str
    maturity: float | None = None
    """Of a curve, only the rate that moved most is on record."""

    def __str__(self) -> str:
        old, new = ("no value" if value is None else f"{value:.8g}" for value in (self.old, self.new))
        where = "" if self.maturity is None else f" at {self.maturity:.3g} years"
        return f"{self.day}{where}: {old} became {new}"


@dataclass(frozen=True)
class Download:
    """All that has been downloaded from one feed."""

    name: str
    provider: str
    values: pd.DataFrame
    """By date: a column "close", a column "rate", or one for each maturity."""
    downloaded: date
    compared: date
    """When the whole history was last fetched."""
    revisions: list[Revision]
    adjusted: bool = False

    @property
    def label(self) -> str:
        """What a report calls the source."""
        return f"{self.provider} ({self.name}{', adjusted for dividends' * self.adjusted})"

    def revision_notes(self, dates: pd.Index, noun: str) -> list[str]:
        """A sentence on the revisions between the first and the last of some dates, if there are any."""
        days = sorted(
            {each.day for each in self.revisions if dates[0] <= pd.Timestamp(each.day) <= dates[-1]}
        )
        if not days:
            return []
        return [
            f"{self.provider} revised {len(days)} of this period's {noun}s ({days[0]} to {days[-1]}) "
            f"after they were first downloaded. The revised {noun}s are used."
        ]


def store_path(project: Path, key: str) -> Path:
    """Where a project keeps a download."""
    return project / "data" / "downloads" / f"{key}.parquet"


def write_download(path: Path, download: Download) -> None:
    """Write the values and their record as one file, whole or not at all."""
    header = {
        "source": download.provider,
        "ticker": download.name,
        "adjusted": download.adjusted,
        "downloaded": download.downloaded.isoformat(),
        "compared": download.compared.isoformat(),
        "sha256": content_hash(download.values),
        "revisions": [asdict(revision) for revision in download.revisions],
    }
    write_frame(path, storable(download.values), header)


def read_download(path: Path) -> Download | None:
    """Read a download back, or None if there is none. A damaged one is an `InputError`."""
    if not path.exists():
        return None
    values, header = read_frame(path)
    if content_hash(values) != header.get("sha256"):
        raise damaged(path, "its values do not match their hash")
    if values.columns[0] not in ("close", "rate"):
        values.columns = values.columns.astype(float)
    downloaded = header["downloaded"]
    return Download(
        header["ticker"],
        header["source"],
        values,
        date.fromisoformat(downloaded),
        date.fromisoformat(header.get("compared", downloaded)),
        [Revision(**revision) for revision in header["revisions"]],
        header.get("adjusted", False),
    )


def storable(values: pd.DataFrame) -> pd.DataFrame:
    """Parquet takes only text for a column's name. Notes are not data."""
    return pd.DataFrame(values.to_numpy(), values.index, list(map(str, values.columns)))


def content_hash(values: pd.DataFrame) -> str:
    """The SHA-256 hash of dates and values."""
    days, numbers = day_numbers(values.index).astype("<i8"), values.to_numpy().astype("<f8")
    return hashlib.sha256(days.tobytes() + numbers.tobytes()).hexdigest()

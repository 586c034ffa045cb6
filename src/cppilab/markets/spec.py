"""Settings that say where prices come from and which of them a study uses."""

import os
from datetime import date
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BeforeValidator, model_validator

from cppilab.core.dates import End, Start
from cppilab.core.errors import InputError
from cppilab.core.frequency import Frequency
from cppilab.core.spec import Spec

BUNDLED = frozenset({"spx"})
"""The markets whose closes ship in the package."""

ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".parquet")

Quote = Literal["zero", "par", "svensson"]
ReturnUnit = Literal["percent", "plain", "gross", "log", "log_percent"]
DayCount = Literal["actual/360", "actual/365"]
RateKind = Literal["rate", "curve"]


class Published(NamedTuple):
    kind: RateKind
    provider: str


PUBLISHED = {
    "eur": Published("curve", "European Central Bank"),
    "usd": Published("curve", "Federal Reserve Board"),
    "usd_par": Published("curve", "Federal Reserve Board"),
    "eur_overnight": Published("rate", "European Central Bank"),
    "usd_overnight": Published("rate", "Federal Reserve Bank of New York"),
}
"""The curves and rates that are downloaded by name."""


def _whole(value: object) -> object:
    return int(value) if isinstance(value, str) and value.isdecimal() else value


class ReadOptions(Spec):
    """What a file leaves open. The reader works each one out, or refuses and asks for it."""

    column: str | int | None = None
    """The name of the column of values, or its position from 1."""
    series: str | int | None = None
    """A ticker or an identifier, in a file that holds several series."""
    date_column: str | int | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal[".", ","] | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    timezone: str | None = None
    """The exchange's time zone, such as Europe/Paris, for stamps that were converted to another."""
    returns: ReturnUnit | None = None
    """That the column holds returns, not prices, and whether 1% is written 1, 0.01 or 1.01."""
    rate_unit: Literal["percent", "plain"] | None = None
    """For rates and curves: whether 3% a year is written 3 or 0.03."""
    day_count: DayCount | None = None
    """That rates are simple overnight ones, to be converted. Otherwise they count as continuous."""
    quote: Quote | None = None
    """What a curve's values are."""
    coupons: Annotated[Literal[1, 2, 4], BeforeValidator(_whole)] = 2
    """The coupons a year behind par yields."""


class Market(ReadOptions):
    """A risky asset and where to find its prices."""

    name: str = ""
    ticker: str | None = None
    """The symbol on Yahoo Finance."""
    file: str | None = None
    """A path relative to the project, in place of data/prices/<market>.<ending>."""
    hint: str = ""
    """A sentence on where to get a file of the prices, shown when they are missing."""


class Period(Spec):
    """A stretch of one market's history. An open start or end goes as far as the source does."""

    market: str
    start: Start | None = None
    end: End | None = None
    frequency: Frequency = "weekly"

    @model_validator(mode="after")
    def _start_before_end(self) -> Self:
        if self.start and isinstance(self.end, date) and self.start >= self.end:
            raise ValueError(f"start ({self.start}) must be before end ({self.end})")
        return self


class RatePeriod(Spec):
    """A stretch of the rates, or of the curves, with the given name."""

    name: str
    start: Start | None = None
    end: Start | None = None
    kind: RateKind = "rate"

    @property
    def is_published(self) -> bool:
        """Whether the name is one that can be downloaded."""
        return self.name in PUBLISHED and PUBLISHED[self.name].kind == self.kind

    @property
    def store(self) -> str:
        """The name of its download, which no market's can be taken for."""
        return f"{self.name}_{self.kind}"


def published_names(kind: RateKind) -> list[str]:
    """The names of the rates, or of the curves, that can be downloaded."""
    return [name for name, each in PUBLISHED.items() if each.kind == kind]


def user_file(
    project: Path, name: str, market: Market, kind: RateKind | Literal["payment"] | None = None
) -> Path | None:
    """The user's own file of a market's prices, or of rates, curves or payments. Their name may be a file's path."""
    if market.file:
        if not (project / market.file).is_file():
            raise InputError(f"markets.{name}.file: there is no file {market.file}")
        return project / market.file
    folders = {
        None: ["prices"],
        "rate": ["rates", "prices"],
        "curve": ["curves", "rates"],
        "payment": ["payments", ""],
    }[kind]
    found = [find_file(project / "data" / folder, name) for folder in folders]
    if kind and name.lower().endswith(ENDINGS):
        found += [project / name, *(project / "data" / folder / name for folder in folders)]
    return next((file for file in found if file and (file.is_symlink() or file.is_file())), None)


def find_file(folder: Path, name: str) -> Path | None:
    """The file `<name>.<ending>` in a folder, with any supported ending and in any case."""
    wanted = {name.casefold() + ending for ending in ENDINGS}
    entries = folder.iterdir() if folder.is_dir() else ()
    found = sorted(entry for entry in entries if entry.name.casefold() in wanted and not entry.is_dir())
    if len(found) > 1:
        names = " and ".join(file.name for file in found)
        raise InputError(f"{folder}: {names} could each be the file for {name!r}. Keep only one of them.")
    return found[0] if found else None


def is_offline(configured: bool = False) -> bool:
    """Whether the configuration or CPPILAB_OFFLINE forbids the network."""
    setting = os.environ.get("CPPILAB_OFFLINE", "").strip().lower()
    return configured or setting not in ("", "0", "false", "no", "off")

"""Settings that say where prices come from and which of them a study uses."""

import os
from datetime import date
from pathlib import Path
from typing import Literal, Self

from pydantic import model_validator

from cppilab.core.errors import InputError
from cppilab.core.frequency import Frequency
from cppilab.core.spec import Spec

BUNDLED = frozenset({"spx"})
"""The markets whose closes ship in the package."""

ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".parquet")


class ReadOptions(Spec):
    """What a file leaves open. The reader works each one out, or refuses and asks for it."""

    column: str | int | None = None
    """The name of the column of values, its position from 1, or a ticker in a file that stacks several."""
    date_column: str | int | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal[".", ","] | None = None
    sheet: str | int | None = None
    encoding: str | None = None
    timezone: str | None = None
    """The exchange's time zone, such as Europe/Paris, for stamps that were converted to another."""
    rate_unit: Literal["percent", "plain"] | None = None
    """For rate files: whether 3% a year is written 3 or 0.03."""


class Market(ReadOptions):
    """A risky asset and where to find its prices."""

    name: str = ""
    ticker: str | None = None
    """The symbol on Yahoo Finance."""
    file: str | None = None
    """A path relative to the project, in place of data/prices/<market>.<ending>."""


class Period(Spec):
    """A stretch of one market's history. An open start or end goes as far as the source does."""

    market: str
    start: date | None = None
    end: date | Literal["today"] | None = None
    frequency: Frequency = "weekly"

    @model_validator(mode="after")
    def _start_before_end(self) -> Self:
        if self.start and isinstance(self.end, date) and self.start >= self.end:
            raise ValueError(f"start ({self.start}) must be before end ({self.end})")
        return self


def option(key: str, value: str) -> str:
    """Spell a `ReadOptions` key for both the command line and the configuration."""
    return f"--{key.replace('_', '-')} {value} (`{key}` in the configuration)"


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

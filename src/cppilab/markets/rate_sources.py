"""The source of a named rate or curve: the user's file, or else a download."""

from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import pandas as pd

from cppilab.markets.advice import as_keys, spelled
from cppilab.markets.curve import checked_curve
from cppilab.markets.downloads.store import Download, read_download, store_path
from cppilab.markets.files.curves import read_curve
from cppilab.markets.files.rates import converted, read_rates
from cppilab.markets.spec import ENDINGS, Market, RatePeriod, ReadOptions, published_names, user_file

_GRACE = timedelta(days=35)
_LEAD = timedelta(days=45)
"""A study's first close may be that of the month before its start."""


@dataclass(frozen=True)
class RateSample:
    """A period's rates in a column "rate", or its curves, with the sentences that belong beside a result."""

    values: pd.DataFrame
    source: str
    notes: list[str]
    complete: bool


def rate_sample(period: RatePeriod, market: Market, project: Path) -> RateSample | None:
    """The period's values, from the last one known at its start. None if no source has any."""
    download = None
    if file := user_file(project, period.name, market, period.kind):
        source = file.relative_to(project).as_posix() if file.is_relative_to(project) else file.name
        with spelled(as_keys(period.name)):
            values, notes = _read(file, market, period)
    elif period.is_published and (download := read_download(store_path(project, period.store))):
        source, (values, notes) = download.label, downloaded_rates(download, market)
    else:
        return None
    start = period.start and pd.Timestamp(
        period.start - _LEAD * (period.kind == "curve" and period.start.year > 1)
    )
    first = max(values.index.searchsorted(start, "right") - 1, 0) if start else 0
    values = values.iloc[first:].loc[: period.end and str(period.end)].dropna(axis=1, how="all")
    if values.empty:
        return None
    begins, ends = values.index[0].date(), values.index[-1].date()
    is_short = (period.start and begins - period.start > _GRACE) or (
        period.end and period.end - ends > _GRACE
    )
    notes += [f"Only part of the period is covered: {begins} to {ends}."] if is_short else []
    notes += download.revision_notes(values.index, period.kind) if download else []
    return RateSample(values, source, notes, not is_short)


def downloaded_rates(download: Download, options: ReadOptions) -> tuple[pd.DataFrame, list[str]]:
    """A download's rates or curves as they are to be used, with notes."""
    if "rate" not in download.values:
        return checked_curve(download.values, download.name), []
    rates, notes = converted(download.values["rate"], options.day_count)
    return rates.to_frame(), notes


def how_to_supply(period: RatePeriod, market: Market) -> str:
    """What to do about a rate or a curve that no source has."""
    what = "annual rates" if period.kind == "rate" else "a column of rates for each maturity"
    is_path = period.name.lower().endswith(ENDINGS)
    where = market.file or (period.name if is_path else None) or f"data/{period.kind}s/{period.name}.csv"
    put = f"dates and {what} in {where}"
    if period.is_published:
        return f"No data for {market.name or period.name}. Run `cppilab update` with a network, or put {put}."
    names = ", ".join(published_names(period.kind))
    return f"No data for {market.name or period.name}. Put {put}, or name one that is downloaded: {names}."


def is_current(period: RatePeriod, project: Path) -> bool:
    """Whether a download already reaches the period's end, so that no later day is of use."""
    download = read_download(store_path(project, period.store))
    last: date | None = download.values.index[-1].date() if download else None
    return bool(last and period.end and last >= period.end)


def _read(file: Path, market: Market, period: RatePeriod) -> tuple[pd.DataFrame, list[str]]:
    if period.kind == "rate":
        return read_rates(file, market).rates.to_frame(), []
    curve = read_curve(file, market)
    return curve, [*curve.attrs["assumed"], *curve.attrs["warnings"]]

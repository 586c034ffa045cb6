"""The sources of a market's prices, and the choice of one for a period. Sources are never spliced."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME
from cppilab.markets.advice import as_keys, spelled
from cppilab.markets.bundled import LABELS, bundled_closes
from cppilab.markets.calendar import spacing, trading_days_between, usual_gap
from cppilab.markets.checks import oddities
from cppilab.markets.downloads.feed import Feed
from cppilab.markets.downloads.store import Download, read_download, store_path
from cppilab.markets.downloads.updates import is_of
from cppilab.markets.downloads.yahoo import mended, yahoo_feed
from cppilab.markets.files.prices import read_prices
from cppilab.markets.files.vocabulary import ADJUSTED, words
from cppilab.markets.sampling import cut, last_step_note, require_spacing, sample_closes, step_numbers
from cppilab.markets.spec import BUNDLED, ENDINGS, Market, Period, find_file

Kind = Literal["file", "bundled", "yahoo"]

_FEWEST_CLOSES = 3
_GRACE_DAYS = 2
"""Trading days that may be missing at either end of a period that still counts as covered."""
_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Source:
    """All the closes that one source has."""

    kind: Kind
    label: str
    closes: pd.Series
    warnings: list[str] = field(default_factory=list)
    """What was skipped or mended on the way. Oddities of the closes are told for each period."""
    download: Download | None = None


@dataclass(frozen=True)
class Sample:
    """The sampled closes of a period, with the sentences that belong beside any result drawn from them."""

    closes: pd.Series
    source: str
    kind: Kind
    notes: list[str]
    complete: bool
    fine: pd.Series
    """Every close of the source between the first and the last of `closes`."""


@dataclass(frozen=True)
class NoData:
    """No source has the period. The message says how to supply it."""

    message: str


def local_sources(key: str, market: Market, project: Path) -> list[Source]:
    """The sources that need no network, in order: the user's file, then the bundled series."""
    sources = []
    path = project / market.file if market.file else find_file(project / "data" / "prices", key)
    if path is not None:
        with spelled(as_keys(key)):
            read = read_prices(path, market, key)
        inside = path.is_relative_to(project)
        label = path.relative_to(project).as_posix() if inside else path.name
        odd = oddities(read.closes)
        warnings = [f"{label}: {each}" for each in read.warnings if each not in odd]
        sources.append(Source("file", label, read.closes, warnings))
    if key in BUNDLED:
        sources.append(Source("bundled", LABELS[key], bundled_closes(key)))
    return sources


def market_feed(market: Market) -> Feed:
    """The feed of a market that has a ticker. Any `column` but an adjusted one is meant for its file."""
    return yahoo_feed(str(market.ticker), adjusted=not ADJUSTED.isdisjoint(words(str(market.column))))


def downloaded_source(key: str, market: Market, project: Path) -> Source | None:
    """What has been downloaded for the market's present ticker, if anything."""
    download = read_download(store_path(project, key)) if market.ticker else None
    if download is None or not is_of(download, market_feed(market)):
        return None
    closes, warnings = mended(download.values["close"], download.label)
    return Source("yahoo", download.label, closes, warnings, download)


def covers(source: Source, period: Period, today: date) -> bool:
    """Whether a source reaches both ends of a period. An end of "today" asks that it be current."""
    return _reaches(source, period, today) and len(_sampled(source, period, today)) >= _FEWEST_CLOSES


def select(key: str, market: Market, sources: list[Source], period: Period, today: date) -> Sample | NoData:
    """Sample the first source that covers the period, or else the one that has most of it."""
    tried: list[tuple[Source, pd.Series]] = []
    complete = False
    for source in sources:
        closes = _sampled(source, period, today)
        tried.append((source, closes))
        if complete := len(closes) >= _FEWEST_CLOSES and _reaches(source, period, today):
            break
    if not complete:
        if all(len(closes) < _FEWEST_CLOSES for _, closes in tried):
            return NoData(_how_to_supply(key, market, sources, period))
        source, closes = max(tried, key=lambda pair: len(pair[1]))
    notes = [
        f"{other.label} was passed over: it has {_extent(held)} of the period {_span(period)}."
        for other, held in tried
        if other.kind == "file" and other is not source
    ]
    notes += _coverage(source, closes, period, today, complete) + _flaws(source, closes, period)
    fine = source.closes.loc[closes.index[0] : closes.index[-1]]
    return Sample(closes, source.label, source.kind, notes, complete, fine)


def _last_day(period: Period, today: date) -> date | None:
    return today if period.end == "today" else period.end


def _sampled(source: Source, period: Period, today: date) -> pd.Series:
    """The period's closes. Only the spacing near the period counts: old history is often sparser."""
    end = _last_day(period, today)
    if len(cut(source.closes, period.start, end)) < _FEWEST_CLOSES:
        return source.closes.iloc[:0]
    lead = period.start - 70 * _DAY if period.start and period.start.year > 1 else None
    try:
        require_spacing(cut(source.closes, period.start, end).index, period.frequency)
        sampled = sample_closes(cut(source.closes, lead, None), period.frequency)
    except InputError as error:
        raise InputError(f"{source.label}: {error}") from None
    return cut(sampled, period.start, end)


def _reaches(source: Source, period: Period, today: date) -> bool:
    dates = source.closes.index
    slack = (0 if spacing(dates) == "daily" else usual_gap(dates)) * _DAY
    end = _last_day(period, today)
    late = trading_days_between(period.start, dates[0].date() - slack) if period.start else 0
    early = trading_days_between(dates[-1].date() + slack, min(end, today) + _DAY) if end else 0
    return late <= _GRACE_DAYS and early <= _GRACE_DAYS


def _coverage(source: Source, closes: pd.Series, period: Period, today: date, complete: bool) -> list[str]:
    if not complete:
        return [f"Only part of the period {_span(period)} is covered: {source.label} has {_extent(closes)}."]
    notes = []
    first, last = closes.index[0].date(), closes.index[-1].date()
    if period.start and first > period.start:
        notes.append(f"The sample starts on {first}: there is no {period.frequency} close by {period.start}.")
    if isinstance(period.end, date) and period.end > today:
        return [*notes, f"The period runs to {period.end}; the sample so far ends on {last}."]
    return notes + last_step_note(
        source.closes, period.frequency, None if period.end == "today" else period.end
    )


def _flaws(source: Source, closes: pd.Series, period: Period) -> list[str]:
    first, last = closes.index[0], closes.index[-1]
    within = source.closes.loc[first:last]
    notes = source.warnings + oddities(within)
    missing = int((np.diff(step_numbers(closes.index, period.frequency)) - 1).sum())
    if missing and period.frequency != "daily":
        step = STEP_NAME[period.frequency]
        notes.append(
            f"{step.title()}s with no close: {missing}. The return across each gap counts as one {step}."
        )
    return notes + (source.download.revision_notes(closes.index, "close") if source.download else [])


def _span(period: Period) -> str:
    start, end = f"from {period.start}" if period.start else "", f"to {period.end}" if period.end else ""
    return f"{start} {end}".strip() or "asked for"


def _extent(closes: pd.Series) -> str:
    if len(closes) < _FEWEST_CLOSES:
        return f"under {_FEWEST_CLOSES} closes"
    return f"only {closes.index[0]:%Y-%m-%d} to {closes.index[-1]:%Y-%m-%d}"


def _how_to_supply(key: str, market: Market, sources: list[Source], period: Period) -> str:
    # With no source at all, every period gets the same words, so a report says them once.
    when = f" in the period {_span(period)}" if sources else ""
    message = f"No data for {market.name or key}{when}. "
    for source in sources:
        message += f"There are under {_FEWEST_CLOSES} {period.frequency} closes for it in {source.label}. "
    is_unknown = not (sources or market.ticker or market.file)
    if is_unknown and key.lower().lstrip("^") in (*BUNDLED, "gspc", "sp500", "s&p 500", "s&p500"):
        return f"{message}For the bundled S&P 500, write `market: spx`, in small letters."
    if is_unknown and key.lower().endswith(ENDINGS):
        return f"{message}Put the file in data/prices, and write `market: {Path(key).stem}`, with no ending."
    where = market.file or f"data/prices/{key}.csv (or {', '.join(ENDINGS[1:])})"
    message += f"Put dates and closes in {where}"
    if not market.ticker:
        ticker = key if key.isupper() else "TICKER"
        message += f", or to download them from Yahoo, add `markets: {{{key}: {{ticker: {ticker}}}}}`"
    elif all(source.kind != "yahoo" for source in sources):
        message += f", or run `cppilab update` with a network to download {market.ticker}"
    return f"{message}, then run again. {market.hint}".strip()

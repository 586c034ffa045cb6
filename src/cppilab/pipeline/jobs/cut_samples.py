"""Cut every sample from its source, and index them."""

import hashlib
from datetime import date
from pathlib import Path

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.files import read_json, write_json
from cppilab.core.parquet import write_frame
from cppilab.markets.checks import check_length
from cppilab.markets.downloads.store import content_hash, storable
from cppilab.markets.files.series import naming
from cppilab.markets.rate_sources import how_to_supply, rate_sample
from cppilab.markets.sampling import last_known
from cppilab.markets.sources import NoData, Source, downloaded_source, local_sources, select
from cppilab.markets.spec import Market, Period, RatePeriod
from cppilab.pipeline import layout
from cppilab.pipeline.tasks import CutSamples
from cppilab.studies.inputs import SampleInfo


def cut_samples(task: CutSamples, index_file: Path) -> None:
    """A sample's file is named by its content and never rewritten, so only a real change reruns its jobs."""
    periods = [request.period for request in task.requests.values()]
    markets = {period.market for period in periods if isinstance(period, Period)}
    sources = {key: _sources(key, task.markets[key]) for key in sorted(markets)}
    samples = {}
    for key, request in task.requests.items():
        period = request.period
        if isinstance(period, Period):
            samples[key] = _prices(
                period, task.markets[period.market], sources[period.market], request.required
            )
        else:
            samples[key] = _rates(period, task.markets[period.name], request.required)
    write_json(
        index_file, {"samples": {key: sample.model_dump(mode="json") for key, sample in samples.items()}}
    )


def _sources(key: str, market: Market) -> list[Source]:
    downloaded = downloaded_source(key, market, Path())
    return local_sources(key, market, Path()) + ([downloaded] if downloaded else [])


def _prices(period: Period, market: Market, sources: list[Source], required: bool) -> SampleInfo:
    name = market.name or period.market
    sample = select(period.market, market, sources, period, date.today())
    if isinstance(sample, NoData):
        if required and not market.ticker:
            raise InputError(sample.message)
        return SampleInfo(name=name, missing=sample.message)
    if required:
        check_length(sample.closes, period.frequency, f"market {period.market} ({sample.source})")
    stored = _store(name, sample.closes.to_frame("close"), sample.source, sample.notes, sample.complete)
    if required and len(sample.fine) > len(sample.closes):
        return stored.model_copy(
            update={"fine": _store(name, sample.fine.to_frame("close"), "", [], True).file}
        )
    return stored


def _rates(period: RatePeriod, market: Market, required: bool) -> SampleInfo:
    name = market.name or period.name
    if (sample := rate_sample(period, market, Path())) is None:
        if required:
            raise InputError(f"{period.kind}: {_failure(period)}{how_to_supply(period, market)}")
        return SampleInfo(name=name, missing=how_to_supply(period, market))
    if required and period.end:
        with naming(sample.source):
            last_known(sample.values.index, pd.DatetimeIndex([min(period.end, date.today())]), period.kind)
    return _store(name, sample.values, sample.source, sample.notes, sample.complete)


def _failure(period: RatePeriod) -> str:
    """Why this run's download failed, if it did."""
    receipt = Path(layout.RECEIPT.format(market=period.store))
    report = read_json(receipt) if period.is_published and receipt.exists() else {}
    return f"{report['message']} " if report.get("status") == "failed" else ""


def _store(name: str, values: pd.DataFrame, source: str, notes: list[str], complete: bool) -> SampleInfo:
    """A curve's maturities are part of its content, and its last value is its longest rate."""
    content, values = content_hash(values)[:16], storable(values)
    if values.columns[0] not in ("close", "rate"):
        content = hashlib.sha256(f"{content} {list(values.columns)}".encode()).hexdigest()[:16]
    file = Path(layout.SAMPLE.format(sample=content))
    if not file.exists():
        write_frame(file, values)
    return SampleInfo(
        name=name,
        file=file.as_posix(),
        hash=content,
        source=source,
        first=values.index[0].date(),
        last=values.index[-1].date(),
        last_value=float(values.iloc[-1].dropna().iloc[-1]),
        complete=complete,
        notes=notes,
    )

"""Cut every sample from its source, and index them."""

import hashlib
from datetime import date
from pathlib import Path

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.files import write_json
from cppilab.core.parquet import write_frame
from cppilab.markets.checks import check_length
from cppilab.markets.files.rates import read_rates
from cppilab.markets.sampling import cut, rates_on
from cppilab.markets.sources import NoData, Source, downloaded_source, local_sources, select
from cppilab.markets.spec import Market, Period
from cppilab.papers.spec import RatePeriod
from cppilab.pipeline import layout
from cppilab.pipeline.data_plan import user_file
from cppilab.pipeline.tasks import CutSamples
from cppilab.studies.inputs import SampleInfo

_RATE_GRACE = pd.Timedelta(days=35)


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
    stored = _store(name, sample.closes, sample.source, sample.notes, sample.complete)
    if required and len(sample.fine) > len(sample.closes):
        return stored.model_copy(update={"fine": _store(name, sample.fine, "", [], True).file})
    return stored


def _rates(period: RatePeriod, market: Market, required: bool) -> SampleInfo:
    name, file = market.name or period.name, user_file(Path(), period.name, market, rates=True)
    rates = cut(read_rates(file, market).rates, period.start, period.end) if file else pd.Series()
    if file is None or rates.empty:
        message = (
            f"No data for {name}. Put dates and annual rates in data/rates/{period.name}.csv, then run again."
        )
        if required:
            raise InputError(f"rate: {message}")
        return SampleInfo(name=name, missing=message)
    first, last = rates.index[0], rates.index[-1]
    if required and period.end:
        rates_on(rates, pd.DatetimeIndex([min(period.end, date.today())]))
    late = period.start and first > pd.Timestamp(period.start) + _RATE_GRACE
    early = period.end and last < pd.Timestamp(period.end) - _RATE_GRACE
    notes = (
        [f"Only part of the period is covered: {first:%Y-%m-%d} to {last:%Y-%m-%d}."] if late or early else []
    )
    return _store(name, rates, file.name if file.is_absolute() else file.as_posix(), notes, not notes)


def _store(name: str, values: pd.Series, source: str, notes: list[str], complete: bool) -> SampleInfo:
    days = values.index.to_numpy().astype("<M8[D]")
    content = hashlib.sha256(days.tobytes() + values.to_numpy().astype("<f8").tobytes()).hexdigest()[:16]
    file = Path(layout.SAMPLE.format(sample=content))
    if not file.exists():
        write_frame(file, values.to_frame())
    return SampleInfo(
        name=name,
        file=file.as_posix(),
        hash=content,
        source=source,
        first=days[0].item(),
        last=days[-1].item(),
        last_value=float(values.iloc[-1]),
        complete=complete,
        notes=notes,
    )

"""Cut every sample from its source, and index them."""

import hashlib
from datetime import date
from pathlib import Path

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.files import read_json, write_json
from cppilab.core.frequency import Frequency
from cppilab.core.parquet import read_frame, write_frame
from cppilab.core.spec import digest
from cppilab.core.text import listed
from cppilab.markets.advice import as_keys, spelled
from cppilab.markets.checks import check_length
from cppilab.markets.downloads.store import content_hash, storable
from cppilab.markets.files.payments import read_payments
from cppilab.markets.files.series import naming
from cppilab.markets.holdings import basket, with_dividends
from cppilab.markets.holdings_spec import basket_name
from cppilab.markets.rate_sources import how_to_supply, rate_sample
from cppilab.markets.sampling import last_known, sample_closes
from cppilab.markets.sources import NoData, Source, downloaded_source, local_sources, select
from cppilab.markets.spec import ENDINGS, Market, Period, RatePeriod, user_file
from cppilab.markets.timeline import rows_a_year
from cppilab.pipeline import layout
from cppilab.pipeline.tasks import CutSamples, Holding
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
    for holding in task.holdings:
        samples[digest(holding)] = _held(holding, [samples[digest(member)] for member in holding.members])
    for payments in task.payments:
        samples[digest(payments)] = _payments(payments.name, task.markets[payments.name])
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
    return _paced(stored, sample.closes, sample.fine if required else sample.closes, period.frequency)


def _paced(stored: SampleInfo, closes: pd.Series, every: pd.Series, frequency: Frequency) -> SampleInfo:
    fine = _store("", every.to_frame("close"), "", [], True).file if len(every) > len(closes) else None
    return stored.model_copy(update={"fine": fine, "rows_a_year": rows_a_year(closes.index, frequency)})


def _held(holding: Holding, members: list[SampleInfo]) -> SampleInfo:
    keys, frequency = [period.market for period in holding.members], holding.members[0].frequency
    name = basket_name(dict(zip((each.name for each in members), holding.weights, strict=True)))
    if missing := " ".join(each.missing for each in members if each.missing):
        return SampleInfo(name=name, missing=missing)
    prices = [read_frame(str(each.fine or each.file))[0]["close"] for each in members]
    if len(members) == 1:
        name, every, notes = members[0].name, prices[0], list(members[0].notes)
        closes = read_frame(str(members[0].file))[0]["close"]
    else:
        every = basket(
            dict(zip(keys, prices, strict=True)), dict(zip(keys, holding.weights, strict=True)), frequency
        )
        closes = sample_closes(every, frequency)
        notes = [
            every.attrs["notes"][0],
            *(f"{each.name}: {note}" for each in members for note in each.notes),
        ]
        check_length(closes, frequency, f"market: the basket of {name}")
    every = with_dividends(every, holding.dividend_yield)
    source = listed(list(dict.fromkeys(each.source for each in members)))
    stored = _store(
        name, every[closes.index].to_frame("close"), source, notes, all(each.complete for each in members)
    )
    return _paced(stored, closes, every, frequency)


def _payments(name: str, market: Market) -> SampleInfo:
    if (file := user_file(Path(), name, market, "payment")) is None:
        where = name if name.lower().endswith(ENDINGS) else f"data/payments/{name}.csv"
        raise InputError(f"payments: there is no file {name}. Put dates and amounts in {where}.")
    with spelled(as_keys(name)):
        payments = read_payments(file, market)
    source = file.name if file.is_absolute() else file.as_posix()
    return _store(
        market.name or name, payments.to_frame("payment"), source, payments.attrs["notes"][-1:], True
    )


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

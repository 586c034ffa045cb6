"""The jobs that bring in data. They are planned before any price is known."""

from pathlib import Path
from typing import Literal

from cppilab.core.errors import InputError
from cppilab.core.source import files_hash
from cppilab.core.spec import digest
from cppilab.markets.spec import Period, RateKind, RatePeriod, is_offline, user_file
from cppilab.pipeline import layout
from cppilab.pipeline.config import Config
from cppilab.pipeline.tasks import CutSamples, Download, Holding, Payments, SampleRequest
from cppilab.studies.spec import Study


def _rate_period(study: Study) -> RatePeriod | None:
    """The rates that a study reads, if its rate is a file."""
    if not isinstance(study.rate, str):
        return None
    return RatePeriod(name=study.rate, start=study.start, end=None if study.end == "today" else study.end)


def _curve_period(study: Study) -> RatePeriod | None:
    """The curves that a study reads, unless it has none or one that is typed in."""
    if not isinstance(study.curve, str):
        return None
    end = None if study.end == "today" else study.end
    return RatePeriod(name=study.curve, start=study.start, end=end, kind="curve")


def study_samples(study: Study) -> dict[str, Period | RatePeriod | Holding | Payments]:
    """What a study reads, by its role."""
    members, weights = [study.period_of(market) for market in study.weights], list(study.weights.values())
    prices: Period | Holding | None = members[0] if members else None
    if len(members) > 1 or (members and study.dividend_yield):
        prices = Holding(members=members, weights=weights, dividend_yield=study.dividend_yield)
    found = {
        "prices": prices,
        "rates": _rate_period(study),
        "curve": _curve_period(study),
        "safe": study.period_of(study.safe_market) if study.safe_market else None,
        "payments": Payments(name=study.payments) if study.payments else None,
    }
    return {role: sample for role, sample in found.items() if sample}


def _periods(studies: dict[str, Study]) -> list[Period | RatePeriod]:
    samples = [sample for study in studies.values() for sample in study_samples(study).values()]
    members = [member for sample in samples if isinstance(sample, Holding) for member in sample.members]
    return [sample for sample in (*samples, *members) if isinstance(sample, Period | RatePeriod)]


class DataPlan:
    """Every sample that the configuration asks for, and the downloads that may supply them."""

    def __init__(self, config: Config, project: Path) -> None:
        self.config, self.project = config, project
        optional: list[Period | RatePeriod] = []
        for paper in config.papers:
            optional += [*paper.samples.values(), *paper.rates.values(), *_periods(paper.studies)]
        required = _periods(config.studies)
        self.requests = {
            digest(period): SampleRequest(period=period, required=period in required)
            for period in (*optional, *required)
        }
        self.periods: dict[tuple[str, RateKind | None], list[Period | RatePeriod]] = {}
        """By name and kind, which is None for prices."""
        for request in self.requests.values():
            period = request.period
            source = (period.market, None) if isinstance(period, Period) else (period.name, period.kind)
            self.periods.setdefault(source, []).append(period)
        stores = (
            {} if is_offline(config.offline) else {source: self._store(*source) for source in self.periods}
        )
        self.downloads = {layout.slug(store): (store, source) for source, store in stores.items() if store}

    def receipts(self) -> list[str]:
        """The record that each download leaves."""
        return [layout.RECEIPT.format(market=market) for market in self.downloads]

    def download_prices(self, market: str) -> Download:
        store, source = self.downloads[market]
        settings, fingerprint = self.config.market(source[0]), self._fingerprint(*source)
        return Download(key=store, market=settings, periods=self.periods[source], fingerprint=fingerprint)

    def cut_samples(self) -> CutSamples:
        fingerprints = {f"{name} {kind}": self._fingerprint(name, kind) for name, kind in self.periods}
        if not self.downloads:  # Otherwise a receipt tells of a change, and the store changes during the run.
            stores = sorted((self.project / "data" / "downloads").glob("*.parquet"))
            fingerprints["data/downloads"] = files_hash(*stores)
        markets = {name: self.config.market(name) for name, _ in self.periods}
        studies = [*self.config.studies.values()]
        studies += [study for paper in self.config.papers for study in paper.studies.values()]
        samples = [sample for study in studies for sample in study_samples(study).values()]
        payments = [sample for sample in samples if isinstance(sample, Payments)]
        return CutSamples(
            requests=self.requests,
            holdings=[sample for sample in samples if isinstance(sample, Holding)],
            payments=payments,
            markets=markets | {each.name: self.config.market(each.name) for each in payments},
            fingerprints=fingerprints
            | {f"{each.name} payment": self._fingerprint(each.name, "payment") for each in payments},
        )

    def _store(self, name: str, kind: RateKind | None) -> str | None:
        """The name of the download, if there is to be one. A user's own rates or curves need none."""
        market = self.config.market(name)
        if kind is None:
            return name if market.ticker else None
        period = RatePeriod(name=name, kind=kind)
        return (
            period.store if period.is_published and not user_file(self.project, name, market, kind) else None
        )

    def _fingerprint(self, name: str, kind: RateKind | Literal["payment"] | None) -> str:
        file = user_file(self.project, name, self.config.market(name), kind)
        try:
            return f"{file.name} {files_hash(file)}" if file else ""
        except OSError as error:
            raise InputError(f"{file}: cannot be read: {error.strerror}") from None

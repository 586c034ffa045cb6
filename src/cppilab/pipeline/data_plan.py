"""The jobs that bring in data. They are planned before any price is known."""

from pathlib import Path

from cppilab.core.errors import InputError
from cppilab.core.source import files_hash
from cppilab.core.spec import digest
from cppilab.markets.spec import Market, Period, find_file, is_offline
from cppilab.papers.spec import RatePeriod
from cppilab.pipeline import layout
from cppilab.pipeline.config import Config
from cppilab.pipeline.tasks import CutSamples, Download, SampleRequest
from cppilab.studies.spec import Study


def rate_period(study: Study) -> RatePeriod | None:
    """The rates that a study reads, if its rate is a file."""
    if not isinstance(study.rate, str):
        return None
    return RatePeriod(name=study.rate, start=study.start, end=None if study.end == "today" else study.end)


def _periods(studies: dict[str, Study]) -> list[Period | RatePeriod | None]:
    return [period for study in studies.values() for period in (study.period, rate_period(study))]


def user_file(project: Path, name: str, market: Market, *, rates: bool = False) -> Path | None:
    """The user's own file of a market's prices, or of rates."""
    if market.file:
        if not (project / market.file).is_file():
            raise InputError(f"markets.{name}.file: there is no file {market.file}")
        return project / market.file
    found = (
        find_file(project / "data" / folder, name)
        for folder in (["rates", "prices"] if rates else ["prices"])
    )
    return next((file for file in found if file), None)


class DataPlan:
    """Every sample that the configuration asks for, and the downloads that may supply them."""

    def __init__(self, config: Config, project: Path) -> None:
        self.config, self.project = config, project
        optional: list[Period | RatePeriod | None] = []
        for paper in config.papers:
            optional += [*paper.samples.values(), *paper.rates.values(), *_periods(paper.studies)]
        required = _periods(config.studies)
        self.requests = {
            digest(period): SampleRequest(period=period, required=period in required)
            for period in (*optional, *required)
            if period
        }
        self.periods: dict[str, list[Period]] = {}
        for request in self.requests.values():
            if isinstance(request.period, Period):
                self.periods.setdefault(request.period.market, []).append(request.period)
        online = not is_offline(config.offline)
        self.downloads = {
            layout.slug(key): key for key in self.periods if online and config.market(key).ticker
        }

    def receipts(self) -> list[str]:
        """The record that each download leaves."""
        return [layout.RECEIPT.format(market=market) for market in self.downloads]

    def download_prices(self, market: str) -> Download:
        key = self.downloads[market]
        fingerprint = self._fingerprint(key)
        return Download(
            key=key, market=self.config.market(key), periods=self.periods[key], fingerprint=fingerprint
        )

    def cut_samples(self) -> CutSamples:
        periods = [request.period for request in self.requests.values()]
        rates = [period.name for period in periods if isinstance(period, RatePeriod)]
        fingerprints = {key: self._fingerprint(key, rates=key in rates) for key in (*self.periods, *rates)}
        if not self.downloads:  # Otherwise a receipt tells of a change, and the store changes during the run.
            stores = sorted((self.project / "data" / "downloads").glob("*.parquet"))
            fingerprints["data/downloads"] = files_hash(*stores)
        markets = {key: self.config.market(key) for key in (*self.periods, *rates)}
        return CutSamples(requests=self.requests, markets=markets, fingerprints=fingerprints)

    def _fingerprint(self, key: str, *, rates: bool = False) -> str:
        file = user_file(self.project, key, self.config.market(key), rates=rates)
        try:
            return f"{file.name} {files_hash(file)}" if file else ""
        except OSError as error:
            raise InputError(f"{file}: cannot be read: {error.strerror}") from None

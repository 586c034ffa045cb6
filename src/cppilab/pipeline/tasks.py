"""What each job is told. A task holds all that the job's result depends on, and nothing else.

Snakemake gets a task as a parameter, so a job reruns exactly when its task, an input or its code changes.
Snakemake cannot see a change behind an input that has been deleted, so some tasks have an `origin`: a hash
of what their inputs are made from.
"""

from typing import Any

from cppilab.core.frequency import Frequency
from cppilab.core.spec import Spec
from cppilab.markets.spec import Market, Period
from cppilab.models.spec import ModelSpec
from cppilab.papers.spec import RatePeriod
from cppilab.strategies.strategy import Strategy
from cppilab.studies.needs import Need
from cppilab.studies.spec import Convention


class Task(Spec):
    def files(self) -> list[str]:
        """The job's inputs."""
        return []


class Download(Task):
    key: str
    market: Market
    periods: list[Period]
    fingerprint: str
    """Of the user's own file, which may make the download needless."""


class SampleRequest(Spec):
    period: Period | RatePeriod
    required: bool = False
    """Whether having no source at all is an error, as it is in a user's study."""


class CutSamples(Task):
    requests: dict[str, SampleRequest]
    markets: dict[str, Market]
    receipts: list[str]
    fingerprints: dict[str, str]
    """Of the files that are read. Their content counts, not their time."""

    def files(self) -> list[str]:
        return self.receipts


class Sampled(Task):
    """A task that reads a sample of closes."""

    sample: str | None
    convention: Convention = "simple"

    def files(self) -> list[str]:
        return [self.sample] if self.sample else []


class FitModel(Sampled):
    name: str
    model: ModelSpec
    steps_per_year: int
    block_lengths: str | None

    def files(self) -> list[str]:
        return super().files() + ([self.block_lengths] if self.block_lengths else [])


class FitForecaster(Sampled):
    need: Need


class DrawPaths(Task):
    origin: str
    fit: str
    seed: int
    warmup: int
    steps: int
    paths: int

    def files(self) -> list[str]:
        return [self.fit]


class OnPaths(DrawPaths):
    """A task that runs strategies on the first `paths` paths."""

    stored: str
    steps_per_year: int
    rate: float
    strategies: dict[str, Strategy]
    forecasters: list[tuple[Need, str]]

    def files(self) -> list[str]:
        return [self.fit, self.stored, *(file for _, file in self.forecasters)]


class Simulate(OnPaths):
    first: int
    finals: bool


class SearchLimit(OnPaths):
    limit: float


class Aggregate(Task):
    origin: str
    parts: list[tuple[int, str, list[str]]]
    """For each model and parameter set, the files of its moments in order."""

    def files(self) -> list[str]:
        return [file for _, _, files in self.parts for file in files]


class BacktestStarts(Sampled):
    strategies: dict[str, Strategy]
    rate: float | str
    """A constant, or the file of a sample of rates."""
    steps: int
    frequency: Frequency

    def files(self) -> list[str]:
        return super().files() + ([self.rate] if isinstance(self.rate, str) else [])


class RunExperiment(Task):
    package: str
    module: str
    settings: dict[str, Any]
    samples: dict[str, str]
    seed: int
    code: str

    def files(self) -> list[str]:
        return list(self.samples.values())


class RenderReport(Task):
    chapters: dict[str, tuple[str, str]]
    """By key, the file of its tables and the folder of its figures."""
    seed: int
    data: list[dict[str, str]]
    missing: list[str]
    configuration: str
    pdf: bool

    def files(self) -> list[str]:
        return [file for files in self.chapters.values() for file in files]

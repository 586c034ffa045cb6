"""What each job is told. A task holds all that the job's result depends on besides its input files.

Snakemake gets a task as a parameter, so a job reruns exactly when its task, an input or its code changes.
Snakemake cannot see a change behind an input that has been deleted, so some tasks have an `origin`: a hash
of what their inputs are made from.
"""

from typing import Any

from cppilab.core.frequency import Frequency
from cppilab.core.spec import Spec
from cppilab.markets.spec import Market, Period, RatePeriod
from cppilab.models.spec import ModelSpec
from cppilab.strategies.strategy import Strategy
from cppilab.studies.needs import Need
from cppilab.studies.spec import Convention, Study


class Download(Spec):
    key: str
    market: Market
    periods: list[Period | RatePeriod]
    fingerprint: str
    """Of the user's own file, which may make the download needless."""


class SampleRequest(Spec):
    period: Period | RatePeriod
    required: bool = False
    """Whether having no source at all is an error, as it is in a user's study."""


class Holding(Spec):
    """A risky asset that is made from the samples of markets: a basket, or an index with its dividends."""

    members: list[Period]
    weights: list[float]
    dividend_yield: float


class Payments(Spec):
    name: str


class CutSamples(Spec):
    requests: dict[str, SampleRequest]
    holdings: list[Holding]
    payments: list[Payments]
    markets: dict[str, Market]
    fingerprints: dict[str, str]
    """Of the files that are read. Their content counts, not their time."""


class FitModel(Spec):
    name: str
    convention: Convention
    model: ModelSpec
    steps_per_year: int
    warmup: int
    """The real returns that open each path."""


class FitForecaster(Spec):
    convention: Convention
    need: Need


class Funded(Spec):
    """What surrounds a study's funds, besides the samples of its rates, curve, safe asset and payments."""

    rate: float | None
    """It counts if there is no sample of rates."""
    curve: dict[float, float] | None
    rate_volatility: float | None
    capital: float
    sources: dict[str, str]
    """How messages name each sample."""


class FitFunding(Spec):
    name: str
    funding: Funded
    frequency: Frequency


class DrawPaths(Spec):
    origin: str
    seed: int
    warmup: int
    steps: int
    paths: int


class OnPaths(DrawPaths):
    """A task that runs strategies on the first `paths` paths."""

    steps_per_year: int
    rate: float | None
    """It counts if there is no prospect."""
    funded: str
    """A hash of what the prospect is made from."""
    strategies: dict[str, Strategy]
    needs: list[Need]
    """One for each file of a forecaster."""


class Simulate(OnPaths):
    first: int
    finals: bool


class Judge(OnPaths):
    study: Study
    funding: Funded


class Aggregate(Spec):
    origin: str
    runs: list[tuple[int, str]]
    """Each model's number with each parameter set, in the order of the files. All have as many parts."""


class BacktestStarts(Spec):
    strategies: dict[str, Strategy]
    funding: Funded
    steps: int
    frequency: Frequency


class RunExperiment(Spec):
    package: str
    module: str
    settings: dict[str, Any]
    samples: list[str]
    """The names of the samples that have data, in the order of the files."""
    seed: int
    code: str


class RenderReport(Spec):
    chapters: list[str]
    seed: int
    data: list[dict[str, str]]
    missing: list[str]
    configuration: str
    pdf: bool

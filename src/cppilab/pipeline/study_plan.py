"""The jobs of one study, once its sample is known."""

from functools import cached_property
from typing import Any

from cppilab.core.errors import InputError
from cppilab.core.spec import digest
from cppilab.models.spec import BLOCK, BlockBootstrapSpec, ParetoTailSpec
from cppilab.pipeline import layout, tasks
from cppilab.pipeline.config import Config
from cppilab.strategies.strategy import Strategy
from cppilab.studies.inputs import SampleInfo, StudyFiles
from cppilab.studies.needs import Need, needs_of
from cppilab.studies.spec import Study, parameter_key

STORED_VALUES = 3_000_000
"""Paths are stored up to this many returns. Later ones are redrawn from their seed, which costs no disk."""


class StudyPlan:
    """The input files and the tasks of a study's rules."""

    def __init__(
        self, key: str, name: str, study: Study, config: Config, samples: dict[str, SampleInfo]
    ) -> None:
        """`samples` are by their role in `study_samples`."""
        self.key, self.name, self.seed, self.samples = key, name, config.seed, samples
        self.prices = prices = samples.get("prices")
        self.study = study.paced(prices.rows_a_year) if prices and prices.rows_a_year else study
        self.part_size = -(-config.paths_per_job // BLOCK) * BLOCK
        self.models = {f"{model.kind}-{digest(model)[:6]}": model for model in study.models}
        self.sample, self.fine_sample = (prices.file, prices.fine) if prices else (None, None)
        self.has_data = all(sample.file for sample in samples.values())

    @cached_property
    def rate(self) -> float | None:
        """A fund that starts at the sample's end earns the last rate known then."""
        if not isinstance(self.study.rate, str):
            return self.study.rate
        rate = self.samples["rates"].last_value or 0.0
        try:
            if self.study.curve is None:
                self.study.check_affordable(rate)
        except InputError as error:
            raise InputError(f"studies.{self.name}: {error}, the last in {self.study.rate}") from None
        return rate

    @cached_property
    def sets(self) -> dict[str, dict[str, Strategy]]:
        """The distinct parameter sets by their hash, the baseline first."""
        return {parameter_key(each): each for each in map(self.study.at, self.study.points())}

    @property
    def baseline(self) -> str:
        """The hash of the parameter set that the grid varies."""
        return next(iter(self.sets))

    # Input files

    def sample_for(self, model: str) -> str | None:
        """The sample, if the model is fitted to it."""
        return self.sample if self.models[model].needs_sample else None

    def block_lengths_for(self, model: str) -> str | None:
        """The sample's block lengths, if the model is a bootstrap that is given none."""
        spec = self.models[model]
        if isinstance(spec, BlockBootstrapSpec) and spec.block is None and self.prices:
            return layout.BLOCK_LENGTHS.format(sample=self.prices.hash)
        return None

    def surroundings(self, role: str) -> str | list[str]:
        """The sample of its `rates`, `curve`, `safe` asset or `payments`, if it has one."""
        return (role in self.samples and self.samples[role].file) or []

    def prospect(self) -> str | list[str]:
        """None is needed where a constant rate says it all."""
        needed = self.study.curve or self.study.safe_market or self.study.payments
        return layout.PROSPECT.format(study=self.key) if needed else []

    def fit(self, model: str) -> str:
        return layout.FIT.format(study=self.key, model=model)

    def forecasters(self, *parameters: str) -> list[str]:
        """The fitted forecasters that the parameter sets use."""
        needs = self._needs(*parameters)
        return [layout.FORECASTER.format(study=self.key, forecaster=_need_key(need)) for need in needs]

    def moments(self) -> list[str]:
        """Every part of every simulation."""
        return [file for run in self._runs() for file in self._parts(layout.MOMENTS, *run)]

    def files(self, design: bool) -> StudyFiles:
        """What a chapter reads. `design` adds what a user's study has: its verdict, and the evidence."""
        if not self.has_data:
            return StudyFiles(study=self.study)
        return StudyFiles(
            study=self.study,
            rate=self.rate,
            summary=layout.SUMMARY.format(study=self.key),
            fits=[self.fit(model) for model in self.models],
            finals=[self._parts(layout.FINALS, model, self.baseline) for model in self.models],
            forecasters=self.forecasters(*self.sets),
            verdict=layout.VERDICT.format(study=self.key) if design else None,
            examination=layout.EXAMINATION.format(study=self.key) if design else None,
            starts=layout.STARTS.format(study=self.key) if design else None,
            backtests=layout.BACKTESTS.format(study=self.key) if design else None,
        )

    # Tasks

    def fit_model(self, model: str) -> tasks.FitModel:
        return tasks.FitModel(
            name=self.name,
            convention=self.study.returns,
            model=self.models[model],
            warmup=self._warmup if isinstance(self.models[model], ParetoTailSpec) else 0,
            steps_per_year=self.study.steps_per_year,
        )

    def fit_forecaster(self, forecaster: str) -> tasks.FitForecaster:
        need = next(need for need in self._needs(*self.sets) if _need_key(need) == forecaster)
        return tasks.FitForecaster(convention=self.study.returns, need=need)

    def fit_funding(self) -> tasks.FitFunding:
        return tasks.FitFunding(name=self.name, funding=self._funding, frequency=self.study.frequency)

    def draw_paths(self, model: str) -> tasks.DrawPaths:
        room = STORED_VALUES // (self._warmup + self.study.life)
        return tasks.DrawPaths(**self._drawing(model), paths=min(self.study.paths, room))

    def simulate(self, model: str, parameters: str, part: int) -> tasks.Simulate:
        first = part * self.part_size
        return tasks.Simulate(
            **self._on_paths(model, parameters),
            first=first,
            paths=min(first + self.part_size, self.study.paths),
            finals=parameters == self.baseline,
        )

    def judge_study(self) -> tasks.Judge:
        study = self.study.model_copy(update={"title": "", "grid": {}, "warmup": self._warmup})
        on_paths = self._on_paths(next(iter(self.models)), self.baseline)
        return tasks.Judge(**on_paths, paths=study.paths, study=study, funding=self._funding)

    def aggregate_study(self) -> tasks.Aggregate:
        return tasks.Aggregate(
            origin=digest([self.simulate(model, self.baseline, 0) for model in self.models]),
            runs=[(list(self.models).index(model), parameters) for model, parameters in self._runs()],
        )

    def backtest_starts(self) -> tasks.BacktestStarts:
        return tasks.BacktestStarts(
            strategies=self.sets[self.baseline],
            funding=self._funding,
            steps=self.study.life,
            frequency=self.study.frequency,
        )

    @cached_property
    def _warmup(self) -> int:
        return self.study.warmup_steps()

    @cached_property
    def _funding(self) -> tasks.Funded:
        study = self.study
        return tasks.Funded(
            rate=self.rate,
            curve=study.curve if isinstance(study.curve, dict) else None,
            rate_volatility=study.rate_volatility,
            capital=study.capital,
            sources={role: each.source for role, each in self.samples.items() if role != "prices"},
        )

    def _runs(self) -> list[tuple[str, str]]:
        """Only the first model has the grid."""
        first, *others = self.models
        return [*((first, each) for each in self.sets), *((model, self.baseline) for model in others)]

    def _needs(self, *parameters: str) -> list[Need]:
        strategies = (strategy for each in parameters for strategy in self.sets[each].values())
        needs = needs_of(strategies, self.study.life, self.study.steps_per_year)
        return [need for need in needs if need.is_fitted]

    def _parts(self, pattern: str, model: str, parameters: str) -> list[str]:
        parts = range(-(-self.study.paths // self.part_size))
        return [
            pattern.format(study=self.key, model=model, parameters=parameters, part=part) for part in parts
        ]

    def _drawing(self, model: str) -> dict[str, Any]:
        origin = digest([self.sample, self.study.returns, self.study.frequency, model])
        return {"origin": origin, "seed": self.seed, "warmup": self._warmup, "steps": self.study.life}

    def _on_paths(self, model: str, parameters: str) -> dict[str, Any]:
        return self._drawing(model) | {
            "steps_per_year": self.study.steps_per_year,
            "rate": self.rate,
            "funded": digest([self._funding, [each.hash for each in self.samples.values()]])
            if self.prospect()
            else "",
            "strategies": self.sets[parameters],
            "needs": self._needs(parameters),
        }


def _need_key(need: Need) -> str:
    return f"{need.name}-{digest(need)[:6]}"

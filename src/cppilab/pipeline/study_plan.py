"""The jobs of one study, once its sample is known."""

from functools import cached_property
from typing import Any

from cppilab.core.errors import InputError
from cppilab.core.spec import digest
from cppilab.models.spec import BLOCK, BlockBootstrapSpec
from cppilab.pipeline import layout, tasks
from cppilab.pipeline.config import Config
from cppilab.strategies.strategy import Strategy
from cppilab.studies.inputs import SampleInfo, StudyFiles
from cppilab.studies.needs import Need, needs_of
from cppilab.studies.spec import Study, parameter_key

STORED_VALUES = 3_000_000
"""Paths are stored up to this many returns. Later ones are redrawn from their seed, which costs no disk."""


class StudyPlan:
    """Each public method that is named after a rule gives the task for that rule's wildcards."""

    def __init__(
        self,
        key: str,
        name: str,
        study: Study,
        config: Config,
        prices: SampleInfo | None,
        rates: SampleInfo | None,
    ) -> None:
        self.key, self.name, self.study, self.seed = key, name, study, config.seed
        self.prices, self.rates = prices, rates
        self.part_size = -(-config.paths_per_job // BLOCK) * BLOCK
        self.models = {f"{model.kind}-{digest(model)[:6]}": model for model in study.models}
        self.has_data = all(sample.file for sample in (prices, rates) if sample)

    @cached_property
    def rate(self) -> float:
        """A fund that starts at the sample's end earns the last rate known then."""
        if not isinstance(self.study.rate, str):
            return self.study.rate
        rate = float(self.rates.last_value or 0.0) if self.rates else 0.0
        try:
            self.study.check_affordable(rate)
        except InputError as error:
            raise InputError(f"studies.{self.name}: {error}, the last in {self.study.rate}") from None
        return rate

    @cached_property
    def sets(self) -> dict[str, dict[str, Strategy]]:
        """The distinct parameter sets by their hash, the baseline first."""
        return {parameter_key(each): each for each in map(self.study.at, self.study.points())}

    def fit_model(self, model: str) -> tasks.FitModel:
        spec = self.models[model]
        estimated = isinstance(spec, BlockBootstrapSpec) and spec.block is None and self.prices
        return tasks.FitModel(
            name=self.name,
            sample=self._sample if spec.needs_sample else None,
            convention=self.study.returns,
            model=spec,
            steps_per_year=self.study.steps_per_year,
            block_lengths=layout.BLOCK_LENGTHS.format(sample=estimated.hash) if estimated else None,
        )

    def fit_forecaster(self, forecaster: str) -> tasks.FitForecaster:
        need = next(need for need in self._needs(*self.sets.values()) if _need_key(need) == forecaster)
        return tasks.FitForecaster(sample=self._sample, convention=self.study.returns, need=need)

    def draw_paths(self, model: str) -> tasks.DrawPaths:
        room = STORED_VALUES // (self._warmup + self.study.life)
        return tasks.DrawPaths(**self._drawing(model), paths=min(self.study.paths, room))

    def simulate(self, model: str, parameters: str, part: str) -> tasks.Simulate:
        first = int(part) * self.part_size
        return tasks.Simulate(
            **self._on_paths(model, parameters),
            first=first,
            paths=min(first + self.part_size, self.study.paths),
            finals=parameters == self._baseline,
        )

    def simulate_limits(self, model: str) -> tasks.SearchLimit:
        on_paths = self._on_paths(model, self._baseline)
        return tasks.SearchLimit(**on_paths, paths=self.study.paths, limit=self.study.shortfall_limit)

    def aggregate_study(self) -> tasks.Aggregate:
        return tasks.Aggregate(
            origin=digest([self.simulate(model, self._baseline, "0") for model in self.models]),
            parts=[
                (number, parameters, self._parts(layout.MOMENTS, model, parameters))
                for number, model in enumerate(self.models)
                for parameters in (self.sets if number == 0 else [self._baseline])
            ],
        )

    def backtest_starts(self) -> tasks.BacktestStarts:
        return tasks.BacktestStarts(
            sample=self._sample,
            strategies=self.sets[self._baseline],
            rate=str(self.rates.file) if self.rates else self.rate,
            steps=self.study.life,
            frequency=self.study.frequency,
        )

    def files(self, design: bool) -> StudyFiles:
        """What a chapter reads. `design` adds what a user's study has: limits on the multiple, and backtests."""
        if not self.has_data:
            return StudyFiles(study=self.study)
        return StudyFiles(
            study=self.study,
            rate=self.rate,
            summary=layout.SUMMARY.format(study=self.key),
            fits=[layout.FIT.format(study=self.key, model=model) for model in self.models],
            finals=[self._parts(layout.FINALS, model, self._baseline) for model in self.models],
            forecasters=[file for _, file in self._forecasters(*self.sets.values())],
            limits=[layout.LIMITS.format(study=self.key, model=model) for model in self.models if design],
            backtests=layout.BACKTESTS.format(study=self.key) if design else None,
        )

    @property
    def _baseline(self) -> str:
        return next(iter(self.sets))

    @property
    def _sample(self) -> str | None:
        return self.prices.file if self.prices else None

    @cached_property
    def _warmup(self) -> int:
        return self.study.warmup_steps()

    def _needs(self, *sets: dict[str, Strategy]) -> list[Need]:
        strategies = (strategy for each in sets for strategy in each.values())
        return [
            need
            for need in needs_of(strategies, self.study.life, self.study.steps_per_year)
            if need.is_fitted
        ]

    def _forecasters(self, *sets: dict[str, Strategy]) -> list[tuple[Need, str]]:
        needs = self._needs(*sets)
        return [
            (need, layout.FORECASTER.format(study=self.key, forecaster=_need_key(need))) for need in needs
        ]

    def _parts(self, pattern: str, model: str, parameters: str) -> list[str]:
        parts = range(-(-self.study.paths // self.part_size))
        return [
            pattern.format(study=self.key, model=model, parameters=parameters, part=part) for part in parts
        ]

    def _drawing(self, model: str) -> dict[str, Any]:
        fit = layout.FIT.format(study=self.key, model=model)
        origin = digest([self._sample, self.study.returns, self.study.frequency])
        return {
            "origin": origin,
            "fit": fit,
            "seed": self.seed,
            "warmup": self._warmup,
            "steps": self.study.life,
        }

    def _on_paths(self, model: str, parameters: str) -> dict[str, Any]:
        return self._drawing(model) | {
            "stored": layout.PATHS.format(study=self.key, model=model),
            "steps_per_year": self.study.steps_per_year,
            "rate": self.rate,
            "strategies": self.sets[parameters],
            "forecasters": self._forecasters(self.sets[parameters]),
        }


def _need_key(need: Need) -> str:
    return f"{need.name}-{digest(need)[:6]}"

"""A user's study with all its results, and the rule that picks a strategy from them."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Literal, NamedTuple

import pandas as pd

from cppilab.core.files import read_json
from cppilab.core.parquet import read_frame
from cppilab.core.spec import parse
from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Estimate, mean
from cppilab.studies.inputs import RATES
from cppilab.studies.limit import Limit
from cppilab.studies.results import Results, StudyResults
from cppilab.studies.spec import Point, Study
from cppilab.study_chapter.words import description

Standing = Literal["yes", "not shown", "no"]


class Risk(NamedTuple):
    """The paths on which a fund missed its guarantee."""

    hits: int
    paths: int

    @property
    def interval(self) -> tuple[float, float]:
        return probability_interval(self.hits, self.paths)

    def standing(self, limit: float) -> Standing:
        """Whether the whole 95% interval is under the limit, straddles it, or is above it."""
        low, high = self.interval
        return "yes" if high <= limit else "no" if low > limit else "not shown"


class Subject(NamedTuple):
    """What is known of a study even if it has no data."""

    name: str
    study: Study
    samples: list[str]


def subject(results: Results) -> Subject:
    ((name, files),) = results.inputs.studies.items()
    return Subject(name, files.study, [key for key in (name, name + RATES) if key in results.inputs.samples])


class Design:
    """Path models are numbered as the study lists them. Returns are ranked under the first."""

    def __init__(self, found: StudyResults) -> None:
        self.found, self.study = found, found.study
        self.strategies = self.study.at({})
        self.names = list(self.strategies)
        self.limit = self.study.shortfall_limit
        self.models = range(len(self.study.models))

    def label(self, model: int) -> str:
        """The model's name, numbered if another has the same."""
        labels = [each.label for each in self.study.models]
        return labels[model] + (f", model {model + 1}" if labels.count(labels[model]) > 1 else "")

    def described(self, name: str) -> str:
        """What the strategy is, without the terms that all strategies share."""
        shared = {"guarantee": self.study.guarantee, **self.study.fund}
        return description(self.study.presets()[name], self.strategies[name], shared)

    def total(self, name: str, model: int = 0, point: Point | None = None) -> Estimate:
        return self.found.estimate(name, "total", point, model)

    def risk(self, name: str, model: int = 0, point: Point | None = None) -> Risk:
        paths = self.study.paths
        return Risk(round(self.found.estimate(name, "shortfall", point, model).value * paths), paths)

    def harshest(self, name: str) -> int:
        """The model under which the strategy misses its guarantee most often."""
        return max(self.models, key=lambda model: self.risk(name, model).hits)

    def worst_risk(self, name: str) -> Risk:
        return self.risk(name, self.harshest(name))

    def ranked(self, models: Iterable[int] | None = None) -> list[str]:
        """The strategies that meet the limit under all of the models, by falling return under the first of them."""
        models = list(self.models if models is None else models)
        safe = [
            name
            for name in self.names
            if all(self.risk(name, model).standing(self.limit) == "yes" for model in models)
        ]
        return sorted(safe, key=lambda name: -self.total(name, models[0]).value)

    @cached_property
    def focus(self) -> str:
        """The strategy to run or, if none qualifies, the one that comes nearest."""
        nearest = min(self.names, key=lambda name: (self.worst_risk(name).hits, -self.total(name).value))
        return next(iter(self.ranked()), nearest)

    def lead(self, name: str, other: str) -> Estimate:
        """The difference in expected return, path by path."""
        return mean((self.finals[name] - self.finals[other]).to_numpy())

    @property
    def cash_return(self) -> float:
        return math.expm1(self.found.rate * self.study.life / self.study.steps_per_year)

    @cached_property
    def finals(self) -> pd.DataFrame:
        return self.found.finals()

    @cached_property
    def limits(self) -> list[dict[str, Limit]]:
        """For each model, the search for the largest multiple of each strategy that has one."""
        return [parse(dict[str, Limit], read_json(file)["limits"]) for file in self.found.files.limits]

    def largest(self, name: str) -> tuple[float | None, int]:
        """The lowest of the multiples that the models confirm, and the model that sets it."""
        trials = [limits[name].confirmed for limits in self.limits]
        multiples = [trial.multiple if trial else 0.0 for trial in trials]
        return min(multiples) or None, multiples.index(min(multiples))

    @cached_property
    def history(self) -> tuple[dict[str, pd.DataFrame], list[str]]:
        """Each strategy's backtests, a row for each start date, and notes on them. There may be none."""
        frame, header = read_frame(str(self.found.files.backtests))
        by_name = {name: frame[frame["strategy"] == name] for name in self.names} if len(frame) else {}
        return by_name, header["notes"]

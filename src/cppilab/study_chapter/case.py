"""A user's study with all its results."""

from functools import cached_property
from typing import NamedTuple

import pandas as pd

from cppilab.core.files import read_json
from cppilab.core.parquet import read_frame
from cppilab.core.spec import parse
from cppilab.studies.examination import Examination
from cppilab.studies.inputs import SampleInfo
from cppilab.studies.results import Results, StudyResults
from cppilab.studies.spec import Study
from cppilab.study_chapter.words import amount, guarantee_of, percent


class Subject(NamedTuple):
    """What is known of a study even if it has no data."""

    name: str
    study: Study
    samples: list[str]


def subject(results: Results) -> Subject:
    ((name, files),) = results.inputs.studies.items()
    return Subject(name, files.study, list(results.inputs.samples))


class Case:
    """`name`, `advice`, `rung` and `fund` are those of the fund that the answer is about."""

    def __init__(self, found: StudyResults, prices: SampleInfo, closes: pd.Series) -> None:
        self.found, self.study, self.prices = found, found.study, prices
        self.verdict = found.verdict
        self.examination = parse(Examination, read_json(str(found.files.examination)))
        self.strategies = self.study.at({})
        self.limit, self.name = self.verdict.limit, self.verdict.focus
        self.advice = self.verdict.advice[self.name]
        self.rung = self.advice.shown
        self.fund = self.verdict.fund(self.strategies)
        self.guarantee, self.years = guarantee_of(self.fund), self.study.life / self.study.steps_per_year
        self.safe = "the bond" if self.study.curve is not None else "cash"
        """What earns `verdict.bond_return`."""
        if self.study.safe_market:
            self.safe = "the safe asset"
        self.saves = bool(self.fund.contribution or self.examination.prospect.payments)
        """Whether money comes or goes after the launch. Values are then shown as amounts."""
        self.worst_step = float(closes.pct_change().min())
        self.growth = float(
            (closes.iloc[-1] / closes.iloc[0]) ** (365.25 / (closes.index[-1] - closes.index[0]).days) - 1
        )
        """The asset's annual return over the sample."""
        self.base = "the money paid in" if self.saves else "the capital"

    def label(self, model: int) -> str:
        """The name of one of the study's own models, numbered if another has the same."""
        labels = [each.label for each in self.study.models]
        return labels[model] + (f", model {model + 1}" if labels.count(labels[model]) > 1 else "")

    def worth(self, value: float) -> str:
        """A value for a first capital of 1: as a share of that, or with payments as an amount."""
        return amount(value * self.study.capital) if self.saves else percent(value, 0)

    @cached_property
    def starts(self) -> pd.DataFrame:
        """The backtests of the fund that the answer is about, a row for each start date. There may be none."""
        return read_frame(str(self.found.files.starts))[0]

    @cached_property
    def backtests(self) -> tuple[dict[str, pd.DataFrame], list[str]]:
        """Each fund's backtests, a row for each start date, and notes on them. There may be none."""
        frame, header = read_frame(str(self.found.files.backtests))
        runs = frame.groupby("strategy", sort=False) if len(frame) else ()
        return {str(name): starts for name, starts in runs}, header["notes"]


def case_of(results: Results) -> Case | None:
    """None if the study has no data."""
    name = subject(results).name
    found, closes = results.study(name), results.series(name)
    return Case(found, results.inputs.samples[name], closes) if found and closes is not None else None

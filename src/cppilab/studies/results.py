"""Stored results, read back for a chapter's tables and figures."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import pandas as pd

from cppilab.core.files import read_json
from cppilab.core.frequency import STEP_NAME
from cppilab.core.parquet import read_frame
from cppilab.core.spec import Spec, parse
from cppilab.core.text import UNEXPLAINED
from cppilab.measures.estimate import Estimate
from cppilab.models.block_length import BlockLengths
from cppilab.models.fit import Fit
from cppilab.studies.inputs import ChapterInputs, StudyFiles
from cppilab.studies.spec import Point, parameter_key
from cppilab.studies.verdict import Verdict

S = TypeVar("S", bound=Spec)

PARTIAL = "The source of the data covers only part of the period."
_CONVENTIONS = {
    "simple": "",
    "log_as_simple": " Log returns are compounded as if they were simple.",
    "simple_as_log": " Simple returns are modelled as if they were log returns.",
}


class StudyResults:
    """One study's results. Path models are numbered as the study lists them; only the first has the grid."""

    def __init__(self, files: StudyFiles) -> None:
        self.files, self.study = files, files.study
        self.rate = float(files.rate or 0.0)
        self._keys: dict[str, str] = {}
        self._finals: dict[int, pd.DataFrame] = {}

    def estimate(
        self, strategy: str, measure: str, point: Point | None = None, model: int = 0, versus: str = ""
    ) -> Estimate:
        """A measure's mean over paths; with `versus`, the paired difference from the first or previous strategy."""
        value, error, _ = self._rows[model, self._key(point or {}), strategy, versus, measure]
        return Estimate(value, error)

    def undefined(self, strategy: str, measure: str, point: Point | None = None, model: int = 0) -> int:
        """The paths that a mean leaves out, such as those with no loss in an Omega ratio."""
        return self.study.paths - self._rows[model, self._key(point or {}), strategy, "", measure][2]

    def finals(self, model: int = 0) -> pd.DataFrame:
        """The baseline's final values, from 1: a row for each path, a column for each strategy and "" for the asset."""
        if model not in self._finals:
            parts = [read_frame(part)[0] for part in self.files.finals[model]]
            self._finals[model] = pd.concat(parts, ignore_index=True)
        return self._finals[model]

    def fit(self, model: int = 0) -> Fit:
        """The path model's estimates, diagnostics and notes."""
        return parse(Fit, read_json(self.files.fits[model]))

    @cached_property
    def verdict(self) -> Verdict:
        """What a user's study concludes. A paper's has none."""
        return parse(Verdict, read_json(str(self.files.verdict)))

    def notes(self, measures: Iterable[str] = (), model: int = 0) -> list[str]:
        """For beside an exhibit: what the paths are, any fallback in a fit, and what `measures` leave out."""
        study, fit = self.study, self.fit(model)
        estimated = [
            f" (blocks of {each.value:.3g}, estimated)" for each in fit.estimates if each.name == "block"
        ]
        blocks = "" if getattr(study.models[model], "block", None) else "".join(estimated)
        lines = [
            f"{study.models[model].label}{blocks}: {study.paths:,} simulated paths of {study.life} "
            f"{STEP_NAME[study.frequency]}s, the same for all strategies. Cash earns {self.rate:.3%}."
            + _CONVENTIONS[study.returns]
        ]
        if study.warmup_steps():
            lines[0] += f" {study.warmup_steps()} earlier steps fill the forecasters' window."
        lines += [*fit.notes, *(note for file in self.files.forecasters for note in read_json(file)["notes"])]
        undefined = (
            self.undefined(name, measure, model=model) for name in study.strategies for measure in measures
        )
        if most := max(undefined, default=0):
            lines.append(
                f"A mean leaves out the paths on which its ratio is undefined: at most {most:,} here."
            )
        return list(dict.fromkeys(lines))

    def _key(self, point: Point) -> str:
        if (name := repr(point)) not in self._keys:
            self._keys[name] = parameter_key(self.study.at(point))
        return self._keys[name]

    @cached_property
    def _rows(self) -> dict[tuple[int, str, str, str, str], tuple[float, float, int]]:
        frame = read_frame(str(self.files.summary))[0]
        keys = zip(
            *(frame[name] for name in ("model", "parameters", "strategy", "versus", "measure")), strict=True
        )
        return dict(zip(keys, zip(frame["value"], frame["error"], frame["paths"], strict=True), strict=True))


class Results:
    """A chapter's results, by the names in its configuration. What has no data is None."""

    def __init__(self, inputs: ChapterInputs) -> None:
        self.inputs = inputs
        self._experiments: dict[str, dict[str, pd.DataFrame]] = {}
        self._studies = {name: StudyResults(files) for name, files in inputs.studies.items() if files.summary}

    def series(self, sample: str) -> pd.Series | None:
        """A sample's closes or rates."""
        file = self.inputs.samples[sample].file
        return read_frame(file)[0].iloc[:, 0] if file else None

    def statistics(self, sample: str) -> pd.DataFrame | None:
        """Rows "simple" and "log", with `count` and the columns of `measures.returns.moments`."""
        file = self.inputs.statistics.get(sample)
        return read_frame(file)[0] if file else None

    def block_lengths(self, sample: str) -> BlockLengths | None:
        file = self.inputs.block_lengths.get(sample)
        return parse(BlockLengths, read_json(file)) if file else None

    def study(self, name: str) -> StudyResults | None:
        return self._studies.get(name)

    def experiment(self, name: str) -> dict[str, pd.DataFrame]:
        """The tables that an experiment returned. They are read once, so do not change them."""
        if name not in self._experiments:
            files = sorted(Path(self.inputs.experiments[name].folder).glob("*.parquet"))
            self._experiments[name] = {file.stem: read_frame(file)[0] for file in files}
        return self._experiments[name]

    def settings(self, name: str, kind: type[S]) -> S:
        """An experiment's settings."""
        return parse(kind, self.inputs.experiments[name].settings)

    def notes(self, *samples: str) -> list[str]:
        """For beside an exhibit: where each sample comes from, and what it lacks."""
        lines = []
        for info in (self.inputs.samples[sample] for sample in samples):
            if info.file:
                lines.append(f"{info.name}, {info.first} to {info.last}. Source: {info.source}.")
                lines += [f"{info.name}: {note}" for note in info.notes]
        return list(dict.fromkeys(lines))

    def missing(self, *samples: str) -> str:
        """How to supply those of the samples that have no data."""
        messages = (self.inputs.samples[sample].missing for sample in samples)
        return " ".join(dict.fromkeys(message for message in messages if message))

    def reason(self, sample: str, otherwise: str = UNEXPLAINED) -> str:
        """Why a value from the sample may differ from a printed one: too little data, or else `otherwise`."""
        return otherwise if self.inputs.samples[sample].complete else PARTIAL

"""The stored results that one chapter of the report is made from."""

from collections.abc import Callable
from datetime import date
from typing import Any

from cppilab.core.spec import Spec
from cppilab.studies.spec import Study


class SampleInfo(Spec):
    """A sample of prices or rates, or the reason that there is none."""

    name: str
    file: str | None = None
    fine: str | None = None
    """For a user's study, a file of every close in the period, if there are more than `file` has."""
    hash: str = ""
    source: str = ""
    first: date | None = None
    last: date | None = None
    last_value: float | None = None
    rows_a_year: float | None = None
    """Of prices."""
    complete: bool = False
    """Whether the source covers the whole period."""
    notes: list[str] = []
    missing: str = ""


class StudyFiles(Spec):
    """A study and its results. The lists have one entry for each of its path models."""

    study: Study
    rate: float | None = None
    """What cash earns in simulations. None if it follows a curve or, like the files, if there is no data."""
    summary: str | None = None
    fits: list[str] = []
    finals: list[list[str]] = []
    forecasters: list[str] = []
    verdict: str | None = None
    examination: str | None = None
    starts: str | None = None
    """The backtests of the fund that the verdict is about."""
    backtests: str | None = None


class ExperimentFiles(Spec):
    """An experiment's settings, and the folder of its tables."""

    settings: dict[str, Any]
    folder: str


class ChapterInputs(Spec):
    """Everything by the name that the configuration gives it. A study's prices have the study's name.

    Its other samples add their role, as in "NAME:rates".
    """

    key: str
    package: str
    origin: str = ""
    """A hash of the seed and of the source behind the chapter, so that a change in either reruns the job."""
    samples: dict[str, SampleInfo] = {}
    statistics: dict[str, str] = {}
    block_lengths: dict[str, str] = {}
    studies: dict[str, StudyFiles] = {}
    experiments: dict[str, ExperimentFiles] = {}

    def of_studies(self, pick: Callable[[StudyFiles], list[str] | str | None]) -> list[str]:
        """The files of one kind, from all the studies."""
        picked = (pick(study) or [] for study in self.studies.values())
        return [file for files in picked for file in ([files] if isinstance(files, str) else files)]

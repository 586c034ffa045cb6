"""A paper's configuration: its samples, its studies, and the experiments behind its other exhibits."""

from importlib import import_module
from pathlib import Path
from typing import Any, Self

from pydantic import model_validator

from cppilab.core.spec import Spec, parse, suggest
from cppilab.markets.spec import Market, Period, RatePeriod
from cppilab.studies.spec import Study


class Experiment(Spec):
    """A call of `run(settings, samples)` in one module of a paper's `experiments` folder."""

    module: str | None = None
    """By default, the experiment's own name."""
    samples: list[str] = []
    """Names among the paper's `samples`. One with no data is left out of the call."""
    settings: dict[str, Any] = {}


class Paper(Spec):
    """The content of `config/papers/<key>.yaml`."""

    key: str
    markets: dict[str, Market] = {}
    samples: dict[str, Period] = {}
    rates: dict[str, RatePeriod] = {}
    statistics: list[str] = []
    """The samples whose return statistics are shown."""
    block_lengths: list[str] = []
    studies: dict[str, Study] = {}
    experiments: dict[str, Experiment] = {}

    @property
    def package(self) -> str:
        """The dotted name of the paper's folder."""
        return f"cppilab.papers.{self.key.replace('-', '_')}"

    def module(self, experiment: str) -> str:
        """The dotted name of the module that runs an experiment."""
        return f"{self.package}.experiments.{self.experiments[experiment].module or experiment}"

    def settings(self, experiment: str) -> Spec:
        """An experiment's settings, as the class that the paper's `settings.SETTINGS` gives for its module."""
        kinds = import_module(f"{self.package}.settings").SETTINGS
        module = self.experiments[experiment].module or experiment
        if module not in kinds:
            raise ValueError(f"experiments.{experiment}: unknown module {module!r}; {suggest(module, kinds)}")
        return parse(
            kinds[module], self.experiments[experiment].settings, f"experiments.{experiment}.settings"
        )

    @model_validator(mode="after")
    def _names_resolve(self) -> Self:
        users = {"statistics": self.statistics, "block_lengths": self.block_lengths}
        for name, experiment in self.experiments.items():
            self.settings(name)
            users[f"experiments.{name}.samples"] = experiment.samples
        for key, names in users.items():
            for name in set(names) - set(self.samples):
                raise ValueError(f"{key}: unknown sample {name!r}; {suggest(name, self.samples)}")
        return self


def known_papers() -> list[str]:
    """The keys of the papers that the package has a folder for."""
    return sorted(file.parent.name.replace("_", "-") for file in Path(__file__).parent.glob("*/chapter.py"))

"""The paths that a simulation job runs on."""

from pathlib import Path

from cppilab.core.files import read_json
from cppilab.core.parquet import read_columns
from cppilab.core.spec import parse
from cppilab.forecasts.forecaster import FittedForecaster
from cppilab.models.fit import Fit
from cppilab.pipeline.tasks import OnPaths
from cppilab.studies.prospect import Prospect
from cppilab.studies.simulation import Scenario


def load_scenario(
    task: OnPaths, fit: Path, paths: Path | None, forecasters: list[Path], prospect: Path | None
) -> Scenario:
    ahead = parse(Prospect, read_json(prospect)) if prospect else Prospect(rate=task.rate)
    return Scenario(
        model=parse(Fit, read_json(fit)).model,
        terms=ahead.terms(task.steps, task.steps_per_year),
        warmup=task.warmup,
        paths=task.paths,
        seed=task.seed,
        forecasters={
            need: parse(FittedForecaster, read_json(file)).forecaster
            for need, file in zip(task.needs, forecasters, strict=True)
        },
        stored=read_columns(paths)[0] if paths else None,
        prospect=ahead,
    )

"""The paths that a simulation job runs on."""

from cppilab.core.files import read_json
from cppilab.core.parquet import read_columns
from cppilab.core.spec import parse
from cppilab.engine.terms import Terms
from cppilab.forecasts.forecaster import FittedForecaster
from cppilab.models.fit import Fit
from cppilab.pipeline.tasks import OnPaths
from cppilab.studies.simulation import Scenario


def load_scenario(task: OnPaths) -> Scenario:
    return Scenario(
        model=parse(Fit, read_json(task.fit)).model,
        terms=Terms(task.steps, task.steps_per_year, task.rate),
        warmup=task.warmup,
        paths=task.paths,
        seed=task.seed,
        forecasters={
            need: parse(FittedForecaster, read_json(file)).forecaster for need, file in task.forecasters
        },
        stored=read_columns(task.stored)[0],
    )

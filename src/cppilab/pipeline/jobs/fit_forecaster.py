"""Fit a forecaster to a study's sample, for use along its simulated paths."""

from pathlib import Path

from cppilab.core.files import write_json
from cppilab.forecasts import fitting
from cppilab.pipeline.jobs.stored import sample_returns
from cppilab.pipeline.tasks import FitForecaster


def fit_forecaster(task: FitForecaster, sample: Path | None, forecaster: Path) -> None:
    name, level, window = task.need
    fitted = fitting.fit_forecaster(name, sample_returns(sample, task.convention), level, window)
    write_json(forecaster, fitted.model_dump(mode="json"))

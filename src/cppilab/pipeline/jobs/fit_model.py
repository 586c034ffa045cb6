"""Fit a path model, GARCH among them, to a study's sample."""

from pathlib import Path

from cppilab.core.errors import InputError
from cppilab.core.files import read_json, write_json
from cppilab.core.spec import parse
from cppilab.models import fitting
from cppilab.models.block_length import BlockLengths
from cppilab.pipeline.jobs.stored import sample_returns
from cppilab.pipeline.tasks import FitModel


def fit_model(task: FitModel, sample: Path | None, block_lengths: Path | None, fit: Path) -> None:
    lengths = parse(BlockLengths, read_json(block_lengths)) if block_lengths else None
    returns = sample_returns(sample, task.convention)
    try:
        fitted = fitting.fit_model(task.model, returns, task.steps_per_year, lengths, task.warmup)
    except InputError as error:
        raise InputError(f"studies.{task.name}.models: {error}") from None
    write_json(fit, fitted.model_dump(mode="json"))

"""Draw and store a study's first paths."""

from pathlib import Path

from cppilab.core.files import read_json
from cppilab.core.parquet import write_columns
from cppilab.core.spec import parse
from cppilab.models import streams
from cppilab.models.fit import Fit
from cppilab.pipeline.tasks import DrawPaths


def draw_paths(task: DrawPaths, fit: Path, paths: Path) -> None:
    """A row is a path and a column a step's simple return. Steps up to 0 are the warm-up."""
    model = parse(Fit, read_json(fit)).model
    returns = streams.draw_paths(model, task.seed, task.warmup + task.steps, task.paths)
    write_columns(paths, [f"step_{step}" for step in range(1 - task.warmup, task.steps + 1)], returns)

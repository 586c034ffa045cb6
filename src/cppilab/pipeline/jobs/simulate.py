"""Run one parameter set on one part of a study's paths."""

from pathlib import Path

from cppilab.core.parquet import write_columns
from cppilab.pipeline.jobs.scenario import load_scenario
from cppilab.pipeline.tasks import Simulate
from cppilab.studies.simulation import simulate_blocks
from cppilab.studies.tally import tally


def simulate(
    task: Simulate,
    fit: Path,
    paths: Path,
    forecasters: list[Path],
    prospect: Path | None,
    moments: Path,
    finals: Path,
) -> None:
    scenario = load_scenario(task, fit, paths, forecasters, prospect)
    result = tally(simulate_blocks(scenario, task.strategies, task.first), task.finals)
    header = {"strategies": list(task.strategies), "shape": result.moments.shape}
    write_columns(moments, ["count", "mean", "squares"], result.moments.reshape(-1, 3).T, header)
    write_columns(finals, [*task.strategies, ""], result.finals)

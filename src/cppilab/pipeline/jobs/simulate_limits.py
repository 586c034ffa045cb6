"""Search for each strategy's largest multiple under one path model."""

from pathlib import Path

from cppilab.core.files import write_json
from cppilab.pipeline.jobs.scenario import load_scenario
from cppilab.pipeline.tasks import SearchLimit
from cppilab.studies.limit import largest_multiples


def simulate_limits(task: SearchLimit, fit: Path, paths: Path, forecasters: list[Path], limits: Path) -> None:
    found = largest_multiples(load_scenario(task, fit, paths, forecasters), task.strategies, task.limit)
    write_json(limits, {"limits": {name: limit.model_dump(mode="json") for name, limit in found.items()}})

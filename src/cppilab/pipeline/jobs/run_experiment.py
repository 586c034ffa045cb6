"""Run one of a paper's experiments and store the tables that it returns."""

from importlib import import_module
from pathlib import Path

from cppilab.core.parquet import read_frame, write_frame
from cppilab.core.spec import parse
from cppilab.pipeline.tasks import RunExperiment


def run_experiment(task: RunExperiment, samples: list[Path], folder: Path) -> None:
    kind = import_module(f"{task.package}.settings").SETTINGS[task.module.rpartition(".")[2]]
    closes = {name: read_frame(file)[0]["close"] for name, file in zip(task.samples, samples, strict=True)}
    frames = import_module(task.module).run(parse(kind, task.settings), closes, task.seed)
    folder.mkdir(parents=True, exist_ok=True)
    for name, frame in frames.items():
        write_frame(folder / f"{name}.parquet", frame)

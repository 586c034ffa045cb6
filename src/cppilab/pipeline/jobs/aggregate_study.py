"""Merge a study's simulations into one table of means and standard errors."""

from pathlib import Path

import numpy as np
import pandas as pd

from cppilab.core.parquet import read_columns, write_frame
from cppilab.pipeline.tasks import Aggregate
from cppilab.studies.tally import summarise


def aggregate_study(task: Aggregate, moments: list[Path], summary: Path) -> None:
    rows, count = [], len(moments) // len(task.runs)
    for run, (model, parameters) in enumerate(task.runs):
        parts = [read_columns(file) for file in moments[run * count : (run + 1) * count]]
        blocks = np.concatenate([columns.T.reshape(header["shape"]) for columns, header in parts])
        means = summarise(np.ascontiguousarray(blocks), parts[0][1]["strategies"])
        rows += [{"model": model, "parameters": parameters, **mean._asdict()} for mean in means]
    write_frame(summary, pd.DataFrame(rows))

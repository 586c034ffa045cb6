"""Reading samples back."""

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.parquet import read_table
from cppilab.pipeline.tasks import Sampled
from cppilab.studies.conventions import fed_returns


def sample_returns(task: Sampled) -> Floats:
    """The returns of the task's sample. They are empty if it has none."""
    if task.sample is None:
        return np.empty(0)
    closes = read_table(task.sample)[0].column("close").combine_chunks()
    return fed_returns(np.asarray(np.from_dlpack(closes), float), task.convention)

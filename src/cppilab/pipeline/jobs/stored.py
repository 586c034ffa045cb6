"""Reading samples back."""

from pathlib import Path

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.parquet import read_table
from cppilab.studies.conventions import fed_returns
from cppilab.studies.spec import Convention


def sample_returns(sample: Path | None, convention: Convention = "simple") -> Floats:
    """The returns of a sample. They are empty if there is none."""
    if sample is None:
        return np.empty(0)
    closes = read_table(sample)[0].column("close").combine_chunks()
    return fed_returns(np.asarray(np.from_dlpack(closes), float), convention)

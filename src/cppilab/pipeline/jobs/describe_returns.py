"""The statistics of a sample's simple and log returns."""

from pathlib import Path

import numpy as np
import pandas as pd

from cppilab.core.parquet import write_frame
from cppilab.measures.returns import moments
from cppilab.pipeline.jobs.stored import sample_returns


def describe_returns(sample: Path, statistics: Path) -> None:
    returns = sample_returns(sample)
    rows = [{"count": len(returns), **moments(values)} for values in (returns, np.log1p(returns))]
    write_frame(statistics, pd.DataFrame(rows, index=["simple", "log"]))

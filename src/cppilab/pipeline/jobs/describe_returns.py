"""The statistics of a sample's simple and log returns."""

from pathlib import Path

import numpy as np
import pandas as pd

from cppilab.core.parquet import write_frame
from cppilab.measures.returns import moments
from cppilab.pipeline.jobs.stored import sample_returns
from cppilab.pipeline.tasks import Sampled


def describe_returns(task: Sampled, statistics: Path) -> None:
    returns = sample_returns(task)
    rows = [{"count": len(returns), **moments(values)} for values in (returns, np.log1p(returns))]
    write_frame(statistics, pd.DataFrame(rows, index=["simple", "log"]))

"""The means of Tables 7 to 10 with their covariance, which the studies do not keep."""

import numpy as np
import pandas as pd

from cppilab.papers.pluzanski_prigent_2023.settings import (
    MARGIN_MEASURES,
    MEASURES,
    Covariances,
    first_columns,
    printed_measures,
)
from cppilab.studies.prospect import Prospect
from cppilab.studies.simulation import prepare, simulate_blocks


def run(settings: Covariances, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """For each sample, a row for each distinct cell: its `mean`, then its covariance with each."""
    frames = {}
    for sample, closes in samples.items():
        study = settings.studies[sample]
        scenario, _ = prepare(study, closes, Prospect(rate=float(study.rate or 0)), study.models[0], seed)
        funds = {column: study.at(point)[name] for column, point, name in first_columns(study).values()}
        cells = [(column, each) for column in funds for each in printed_measures(column.partition("/")[2])]
        blocks = simulate_blocks(scenario, funds, measures=MEASURES + MARGIN_MEASURES)
        values = np.hstack([[block[column].measures[each] for column, each in cells] for block in blocks])
        defined = np.isfinite(values)
        counts = defined.sum(axis=1, keepdims=True)
        means = values.sum(axis=1, where=defined, keepdims=True) / counts
        errors = np.where(defined, values - means, 0.0) / counts
        names = ["/".join(cell) for cell in cells]
        frames[sample] = pd.DataFrame(np.c_[means, errors @ errors.T], index=names, columns=["mean", *names])
    return frames

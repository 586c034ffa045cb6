"""Each of Tables 7 to 10 tested whole. That needs the covariance of its cells, which the studies do not keep."""

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.spec import parse
from cppilab.papers.pluzanski_prigent_2023.settings import (
    MARGIN_MEASURES,
    MEASURES,
    PAPER,
    PRINTED_PATHS,
    TABLES,
    JointTests,
    first_columns,
    printed_measures,
)
from cppilab.papers.printed import Judge, printed_values
from cppilab.studies.prospect import Prospect
from cppilab.studies.simulation import prepare, simulate_blocks
from cppilab.studies.spec import Study


def run(settings: JointTests, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """For each sample, a row for the whole table, under "", and one for the panel of each parameter."""
    frames = {}
    for index, case in TABLES.items():
        if case.name not in samples:
            continue
        study, judge = parse(Study, settings.studies[case.name]), Judge(PAPER, f"table-{index}")
        firsts = first_columns(study)
        funds = {column: study.at(point)[name] for column, point, name in firsts.values()}
        cells = [(column, each) for column in funds for each in printed_measures(column.partition("/")[2])]
        cells = [cell for cell in cells if (PAPER, judge.exhibit, "/".join(cell)) in printed_values()]
        scenario, _ = prepare(
            study, samples[case.name], Prospect(rate=float(study.rate or 0)), study.models[0], seed
        )
        blocks = simulate_blocks(scenario, funds, measures=MEASURES + MARGIN_MEASURES)
        means, covariance = _means(
            np.hstack([[block[fund].measures[each] for fund, each in cells] for block in blocks])
        )
        tests = {}
        for parameter in ("", *study.grid):
            shown = {first[0] for column, first in firsts.items() if column.startswith(parameter)}
            if kept := [at for at, (fund, _) in enumerate(cells) if fund in shown]:
                names, among = ["/".join(cells[at]) for at in kept], covariance[np.ix_(kept, kept)]
                tests[parameter] = judge.jointly(names, means[kept], among, study.paths, PRINTED_PATHS)
        frames[case.name] = pd.DataFrame(list(tests.values())).assign(parameter=list(tests))
    return frames


def _means(values: Floats) -> tuple[Floats, Floats]:
    """Each row's mean over the paths where it is defined, and the covariance of those means."""
    defined = np.isfinite(values)
    counts = defined.sum(axis=1, keepdims=True)
    means = values.sum(axis=1, where=defined, keepdims=True) / counts
    errors = np.where(defined, values - means, 0.0) / counts
    return means[:, 0], errors @ errors.T

"""All of the chapter's tables."""

from collections.abc import Iterator

from cppilab.papers.pluzanski_prigent_2023.backtest_table import backtest_table
from cppilab.papers.pluzanski_prigent_2023.cases import CASES
from cppilab.papers.pluzanski_prigent_2023.conclusions import paired_table, risk_table
from cppilab.papers.pluzanski_prigent_2023.crisis_table import crisis_table
from cppilab.papers.pluzanski_prigent_2023.parameter_tables import baseline_table, grid_table
from cppilab.papers.pluzanski_prigent_2023.sample_tables import (
    block_length_table,
    rates_table,
    statistics_table,
)
from cppilab.papers.pluzanski_prigent_2023.sensitivity_tables import sensitivity_table
from cppilab.papers.readings import READINGS
from cppilab.report.model import Table
from cppilab.studies.results import Results


def tables(results: Results) -> Iterator[Table]:
    """In the paper's order, then ours."""
    yield baseline_table(results)
    for make in (crisis_table, statistics_table, rates_table):
        yield from (make(results, reading) for reading in READINGS)
    yield block_length_table(results)
    yield grid_table(results)
    yield from (sensitivity_table(results, case, reading) for case in CASES for reading in READINGS)
    for make in (backtest_table, paired_table, risk_table):
        yield from (make(results, reading) for reading in READINGS)

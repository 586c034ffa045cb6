"""All of the chapter's tables. The paper has none of its own."""

from collections.abc import Iterator

from cppilab.papers.benameur_prigent_2011.backtest_table import backtest_table
from cppilab.papers.benameur_prigent_2011.simulation_tables import final_table, model_table, paired_table
from cppilab.papers.readings import READINGS
from cppilab.report.model import Table
from cppilab.studies.results import Results


def tables(results: Results) -> Iterator[Table]:
    """Those of the simulations, then the backtests."""
    yield from (make(results) for make in (model_table, final_table, paired_table))
    yield from (backtest_table(results, reading) for reading in READINGS)

"""All of the chapter's tables."""

from collections.abc import Iterator

from cppilab.papers.benameur_prigent_2014.bounds_table import bounds_table
from cppilab.papers.benameur_prigent_2014.comparisons import paired_table
from cppilab.papers.benameur_prigent_2014.gap_table import gap_table
from cppilab.papers.benameur_prigent_2014.history_tables import backtest_table, range_table
from cppilab.papers.benameur_prigent_2014.model_tables import descriptive_table, egarch_table
from cppilab.papers.benameur_prigent_2014.outcome_table import outcome_table
from cppilab.papers.benameur_prigent_2014.stored_history import StoredHistory
from cppilab.papers.readings import READINGS
from cppilab.report.model import Table
from cppilab.studies.results import Results


def tables(results: Results) -> Iterator[Table]:
    """The paper's three, then ours."""
    for make in (gap_table, descriptive_table, egarch_table, outcome_table, paired_table):
        yield from (make(results, reading) for reading in READINGS)
    yield bounds_table(results)
    for history in (StoredHistory(results, reading) for reading in READINGS):
        yield from (range_table(history), backtest_table(history))

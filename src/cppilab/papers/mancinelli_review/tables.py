"""All of the chapter's tables."""

from collections.abc import Iterator

from cppilab.papers.mancinelli_review.check_tables import check_tables
from cppilab.papers.mancinelli_review.display_tables import displays_table
from cppilab.papers.mancinelli_review.forecast_tables import coverage_table, funds_table
from cppilab.papers.mancinelli_review.gap_tables import bounds_table, frequency_table
from cppilab.papers.mancinelli_review.option_tables import fee_table, greeks_table, hedge_table, note_table
from cppilab.papers.mancinelli_review.strategy_claims import paired_table
from cppilab.papers.mancinelli_review.strategy_tables import history_table, simulated_table
from cppilab.report.model import Table
from cppilab.studies.results import Results

_TABLES = (
    bounds_table,
    frequency_table,
    simulated_table,
    paired_table,
    history_table,
    coverage_table,
    funds_table,
    greeks_table,
    hedge_table,
    fee_table,
    note_table,
    displays_table,
)


def tables(results: Results) -> Iterator[Table]:
    """The outline gives their order."""
    yield from check_tables(results)
    yield from (make(results) for make in _TABLES)

"""All of the chapter's tables."""

from collections.abc import Iterator

from cppilab.papers.lacoste_longin.printed_tables import gearing_table, multiple_table, statistics_table
from cppilab.papers.lacoste_longin.risk_tables import paired_table, stone_table
from cppilab.papers.lacoste_longin.weekly import weekly_table
from cppilab.report.model import Table
from cppilab.studies.results import Results


def tables(results: Results) -> Iterator[Table]:
    """In the paper's order, then ours."""
    for make in (gearing_table, statistics_table, multiple_table, stone_table, paired_table, weekly_table):
        yield make(results)

"""All of the chapter's tables."""

from collections.abc import Iterator

from cppilab.report.model import Table
from cppilab.studies.results import Results
from cppilab.study_chapter.comparison import comparison_table, models_table
from cppilab.study_chapter.design import Design, subject
from cppilab.study_chapter.history import backtests_table, worst_starts_table
from cppilab.study_chapter.inputs import data_table, fits_table, terms_table
from cppilab.study_chapter.tuning import grid_table, multiples_table


def tables(results: Results) -> Iterator[Table]:
    """Those that the study has something to say in."""
    if found := results.study(subject(results).name):
        design = Design(found)
        yield comparison_table(design)
        yield models_table(design)
        if design.limits[0]:
            yield multiples_table(design)
        if design.study.grid:
            yield grid_table(design)
        yield backtests_table(design)
        if design.history[0]:
            yield worst_starts_table(design)
        yield fits_table(design)
    yield terms_table(results)
    yield data_table(results)

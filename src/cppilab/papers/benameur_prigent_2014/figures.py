"""All of the chapter's figures."""

from collections.abc import Iterator

from cppilab.papers.benameur_prigent_2014.distribution_figures import quantile_figure, shortfall_figure
from cppilab.papers.benameur_prigent_2014.function_figure import function_figure
from cppilab.papers.benameur_prigent_2014.history_figures import backtest_figure, fit_figure, multiple_figure
from cppilab.papers.benameur_prigent_2014.lines import Lines
from cppilab.papers.benameur_prigent_2014.stored_history import StoredHistory
from cppilab.papers.readings import READINGS
from cppilab.report.drawing import Drawing
from cppilab.studies.results import Results


def figures(results: Results) -> Iterator[Drawing]:
    """The shortfall function, then each reading's figures in the paper's order."""
    yield function_figure(results)
    lines = Lines(results)
    for reading in READINGS:
        history = StoredHistory(results, reading)
        yield fit_figure(history)
        yield multiple_figure(history, lines)
        yield quantile_figure(results, reading, lines)
        yield shortfall_figure(results, reading, lines)
        yield backtest_figure(history, lines)

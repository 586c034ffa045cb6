"""All of the chapter's figures."""

from collections.abc import Iterator

from cppilab.papers.benameur_prigent_2011.path_figures import floor_figure, ratio_figure
from cppilab.papers.benameur_prigent_2011.result_figures import backtest_figure, cdf_figure
from cppilab.papers.readings import READINGS
from cppilab.report.drawing import Drawing
from cppilab.studies.results import Results


def figures(results: Results) -> Iterator[Drawing]:
    """In the paper's order."""
    yield from (draw(results) for draw in (ratio_figure, floor_figure, cdf_figure))
    yield from (backtest_figure(results, reading) for reading in READINGS)

"""All of the chapter's figures."""

from collections.abc import Iterator

from cppilab.papers.pluzanski_prigent_2023.bootstrap_figure import bootstrap_figure
from cppilab.papers.pluzanski_prigent_2023.history_figures import exposure_figure, price_figure, value_figure
from cppilab.papers.pluzanski_prigent_2023.payoff_figures import cdf_figure, quantile_figure
from cppilab.papers.readings import READINGS
from cppilab.report.drawing import Drawing
from cppilab.studies.results import Results


def figures(results: Results) -> Iterator[Drawing]:
    """In the paper's order."""
    yield price_figure(results)
    for draw in (quantile_figure, cdf_figure, value_figure, exposure_figure):
        yield from (draw(results, reading) for reading in READINGS)
    yield bootstrap_figure()

"""All of the chapter's figures."""

from collections.abc import Iterator

from cppilab.papers.lacoste_longin.frontier_figures import frontier_figure
from cppilab.papers.lacoste_longin.hedging_figure import hedging_figure
from cppilab.papers.lacoste_longin.value_figures import distribution_figure, path_figure, payoff_figure
from cppilab.report.drawing import Drawing
from cppilab.studies.results import Results


def figures(results: Results) -> Iterator[Drawing]:
    """In the paper's order, then ours."""
    yield payoff_figure(results, "option")
    yield payoff_figure(results, "cushion")
    yield path_figure(results, 3, "bullish")
    yield path_figure(results, 4, "bearish")
    yield distribution_figure(results)
    yield frontier_figure(results, 6, ("mean",), "sd")
    yield frontier_figure(results, 7, ("q95", "q99"), "sd")
    yield frontier_figure(results, 8, ("mean",), "mad")
    yield hedging_figure(results)

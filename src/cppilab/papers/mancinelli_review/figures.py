"""All of the chapter's figures."""

from collections.abc import Iterator

from cppilab.papers.mancinelli_review.example_figures import gap_figure, hedge_figure, payoff_figure
from cppilab.papers.mancinelli_review.jump_figures import loss_figure, paths_figure
from cppilab.papers.mancinelli_review.strategy_figures import bound_figure, history_figure, outcome_figure
from cppilab.report.drawing import Drawing
from cppilab.studies.results import Results


def figures(results: Results) -> Iterator[Drawing]:
    """In the review's order."""
    theory = (payoff_figure, gap_figure, paths_figure, loss_figure)
    yield from (
        draw(results) for draw in (*theory, outcome_figure, history_figure, bound_figure, hedge_figure)
    )

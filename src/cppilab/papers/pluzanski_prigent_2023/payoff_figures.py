"""Figures 2 and 3: the baseline's simulated total returns."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from cppilab.papers.pluzanski_prigent_2023.cases import CASES
from cppilab.papers.pluzanski_prigent_2023.panels import four_panels, strategy_lines
from cppilab.papers.readings import Reading
from cppilab.report.drawing import Drawing
from cppilab.report.figures import cdf, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import line_style
from cppilab.studies.results import Results, StudyResults

_LEVELS = np.linspace(0.002, 0.998, 250)
_HIGHEST = 1.0
"""The paper cuts its axes at a return of 100%."""


def quantile_figure(results: Results, reading: Reading) -> Drawing:
    """Figure 2."""

    def draw(axes: Axes, found: StudyResults) -> None:
        quantiles = (found.finals() - 1).quantile(_LEVELS)
        axes.plot(quantiles[""], quantiles[""], label="Index", **line_style("asset"))
        for name, style in strategy_lines(list(found.study.strategies)).items():
            axes.plot(quantiles[""], quantiles[name], **style)
        axes.axhline(found.study.guarantee - 1, label="Guarantee", **line_style("floor"))
        axes.set(
            xlim=(-1, _HIGHEST),
            ylim=(-0.4, _HIGHEST),
            xlabel="Index, total return",
            ylabel="Fund, total return",
        )

    caption = "Quantiles of each fund against those of the index. Losses flatten at the guarantee; gains lag the index."
    return _figure(results, reading, 2, "Quantiles of the total return", caption, draw)


def cdf_figure(results: Results, reading: Reading) -> Drawing:
    """Figure 3."""

    def draw(axes: Axes, found: StudyResults) -> None:
        totals = found.finals() - 1
        for name, style in strategy_lines(list(found.study.strategies)).items():
            cdf(axes, totals[name], **style)
        axes.axvline(found.study.guarantee - 1, label="Guarantee", **line_style("floor"))
        axes.set(xlim=(-0.3, _HIGHEST), xlabel="Total return", ylabel="Share of paths at or below")

    caption = "A steep rise marks the paths that end on a floor. Whatever lies left of the guarantee is a shortfall."
    return _figure(results, reading, 3, "Distribution of the total return", caption, draw)


def _figure(
    results: Results,
    reading: Reading,
    number: int,
    title: str,
    caption: str,
    draw: Callable[[Axes, StudyResults], None],
) -> Drawing:
    def in_percent(axes: Axes, found: StudyResults) -> None:
        draw(axes, found)
        percent_axis(axes.xaxis)
        percent_axis(axes.yaxis)

    names = {case: case.study(reading) for case in CASES}
    exhibit = Figure(
        key=f"figure-{number}-{reading}",
        label=f"Figure {number}",
        title=title,
        caption=caption,
        reading=reading,
        notes=["The simulated paths are those of Tables 7 to 10.", *results.notes(*names.values())],
        missing=results.missing(*names.values()),
    )
    return four_panels(exhibit, {case: results.study(name) for case, name in names.items()}, in_percent)

"""Where the funds end: on simulated paths, and from each start date of the history."""

import math

from cppilab.report.drawing import Drawing
from cppilab.report.figures import cdf, date_axis, legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import Style, line_style
from cppilab.study_chapter.design import Design
from cppilab.study_chapter.exhibits import heading
from cppilab.study_chapter.words import percent

_SHOWN = 0.95


def final_values_figure(design: Design, styles: dict[str, Style]) -> Drawing:
    canvas, (axes,) = new_figure()
    cdf(axes, design.finals[""], label="The asset alone", **line_style("asset"))
    for name, style in styles.items():
        cdf(axes, design.finals[name], label=name, **style)
    guarantees = _guarantees(design)
    for guarantee in guarantees:
        axes.axvline(guarantee, label="Guarantee", **line_style("floor"))
    low = min(design.finals.quantile(0.005).min(), guarantees[0]) - 0.02
    high = max(design.finals.quantile(_SHOWN).max(), guarantees[-1]) + 0.02
    axes.set(
        xlim=(low, high),
        xlabel="Value at maturity, share of the capital",
        ylabel="Share of paths at or below",
    )
    percent_axis(axes.xaxis)
    percent_axis(axes.yaxis)
    legend(canvas)
    exhibit = Figure(
        **heading("final-values"),
        caption="How often each fund ends at or below a value, on simulated paths. Further right is better, and "
        "whatever lies left of the guarantee is a shortfall.",
        notes=[
            f"{design.label(0)}. The extremes are cut off. The standard error of a share is at most "
            f"{percent(0.5 / math.sqrt(design.study.paths), 2)}."
        ],
    )
    return Drawing(exhibit, canvas)


def start_dates_figure(design: Design, styles: dict[str, Style]) -> Drawing:
    canvas, (whole, near) = new_figure(2, sharex=True)
    runs, guarantees = {name: design.history[0][name] for name in styles}, _guarantees(design)
    first = runs[design.focus]
    thin: Style = {"linewidth": 1.0, "marker": "o" if len(first) < 10 else ""}
    whole.plot(
        first["start"], 1 + first["asset_total"], label="The asset alone", **line_style("asset"), **thin
    )
    for axes in (whole, near):
        for name, starts in runs.items():
            axes.plot(starts["start"], 1 + starts["total"], label=name, **styles[name], **thin)
        for guarantee in guarantees:
            axes.axhline(guarantee, label="Guarantee", **line_style("floor"))
        axes.set(ylabel="Share of the capital")
        percent_axis(axes.yaxis)
    worst = [1 + starts["total"].min() for starts in runs.values()]
    near.set(
        ylim=(min(*worst, guarantees[0]) - 0.01, max(*worst, guarantees[-1]) + 0.08), xlabel="Start date"
    )
    near.set_title("The lowest outcomes, enlarged")
    date_axis(near)
    legend(canvas)
    caption = (
        "Each point of a line is a separate fund on the market's history. One under the guarantee fell short."
    )
    return Drawing(Figure(**heading("start-dates"), caption=caption), canvas)


def _guarantees(design: Design) -> list[float]:
    return sorted({strategy.guarantee for strategy in design.strategies.values()})

"""Where the funds end: on simulated paths, and from each start date of the history."""

import math

from cppilab.report.drawing import Drawing
from cppilab.report.figures import cdf, date_axis, legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import Style, line_style
from cppilab.studies.chapter.design import Design
from cppilab.studies.chapter.exhibits import heading
from cppilab.studies.chapter.words import percent

_SHOWN = 0.95


def final_values_figure(design: Design, styles: dict[str, Style]) -> Drawing:
    canvas, (axes,) = new_figure()
    cdf(axes, design.finals[""], label="The asset alone", **line_style("asset"))
    for name, style in styles.items():
        cdf(axes, design.finals[name], label=name, **style)
    guarantees = sorted({strategy.guarantee for strategy in design.strategies.values()})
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
    canvas, (axes,) = new_figure()
    runs = design.history[0]
    first = runs[design.names[0]]
    thin = {"linewidth": 1.0, "marker": "o" if len(first) < 10 else ""}
    axes.plot(
        first["start"], 1 + first["asset_total"], label="The asset alone", **line_style("asset"), **thin
    )
    for name, starts in runs.items():
        axes.plot(starts["start"], 1 + starts["total"], label=name, **styles[name], **thin)
    for guarantee in sorted({strategy.guarantee for strategy in design.strategies.values()}):
        axes.axhline(guarantee, label="Guarantee", **line_style("floor"))
    axes.set(xlabel="Start date", ylabel="Value at maturity, share of the capital")
    date_axis(axes)
    percent_axis(axes.yaxis)
    legend(canvas)
    caption = "Each point of a line is a separate fund on the market's history. One under the guarantee is a shortfall."
    return Drawing(Figure(**heading("start-dates"), caption=caption), canvas)

"""How the funds did from each start date of the history."""

from matplotlib.figure import Figure as Canvas

from cppilab.report.figures import date_axis, legend, new_figure, percent_axis
from cppilab.report.style import INK, line_style, series_styles
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.words import fund_name


def draw_starts(case: Case) -> Canvas:
    """The fund of the answer and, if it differs, the same strategy as it was given."""
    canvas, (axes,) = new_figure()
    starts, own = case.starts, case.advice.own.multiple
    funds = {fund_name(case.name, case.rung.multiple): starts}
    if own != case.rung.multiple and case.name in case.backtests[0]:
        funds[f"At your multiple of {own:g}"] = case.backtests[0][case.name]
    marker = "o" if len(starts) < 10 else ""
    if not case.saves:
        annual = (1 + starts["asset_total"]) ** (case.study.steps_per_year / case.study.life) - 1
        axes.plot(
            starts["start"],
            annual,
            label="The asset alone",
            **line_style("asset"),
            linewidth=0.7,
            marker=marker,
        )
    for number, ((name, runs), style) in enumerate(zip(funds.items(), series_styles(2), strict=False)):
        line = {"linewidth": 0.7 if number else 1.6, "zorder": 2 if number else 3, "marker": marker}
        axes.plot(runs["start"], runs["irr"], label=name, color=style["color"], **line)
        if len(failed := runs[runs["failure"] > 0]):
            axes.plot(failed["start"], failed["irr"], "x", color=INK, markersize=3, zorder=4, label="Failed")
    axes.set(xlabel="Start date", ylabel="Return a year")
    percent_axis(axes.yaxis)
    date_axis(axes)
    legend(canvas)
    return canvas

"""Figures 1 and 2: the rules on single simulated paths."""

import math

from cppilab.papers.benameur_prigent_2011.funds import VARIED, label, parameter_notes
from cppilab.papers.benameur_prigent_2011.lines import main_lines
from cppilab.papers.benameur_prigent_2011.settings import Illustrations
from cppilab.report.drawing import Drawing
from cppilab.report.figures import legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import line_style, series_styles
from cppilab.studies.results import Results


def ratio_figure(results: Results) -> Drawing:
    """Figure 1, with the path that it is computed on."""
    settings, frames = results.settings("illustrations", Illustrations), results.experiment("illustrations")
    exhibit = Figure(
        key="figure-1",
        label="Figure 1",
        title="The ratio L/θ for several multiples and thresholds",
        caption=(
            "The floor must be at least the fund's value plus L/θ, so −L/θ is the largest cushion allowed. It shrinks "
            "when the volatility or the multiple rises, and is proportional to L."
        ),
        notes=[
            "One simulated year of daily returns, from an AR(1)-EGARCH(1,1) model that we fit to the sample. The "
            "multiples and thresholds shown are our choice; each panel holds the other at its baseline.",
            *parameter_notes(settings),
            *results.notes("daily"),
        ],
        missing=results.missing("daily"),
    )
    if "ratios" not in frames:
        return Drawing(exhibit, None)
    canvas, panels = new_figure(2, 2, height=5, sharex=True)
    for axes, name, title in zip(
        panels, ("return", "volatility"), ("(a) Return", "(b) Conditional volatility"), strict=False
    ):
        axes.plot(frames["days"][name], linewidth=0.9, **line_style("asset"))
        axes.set(title=title, ylabel="For one day")
    curves = frames["ratios"].groupby(["parameter", "value"])
    ratio_panels = {"multiple": panels[2], "threshold": panels[3]}
    for (_, rows), style in zip(curves, series_styles(curves.ngroups), strict=True):
        parameter, value = rows["parameter"].iloc[0], rows["value"].iloc[0]
        text = VARIED[parameter].format(value)
        ratio_panels[parameter].plot(rows["day"], rows["ratio"], linewidth=1.1, label=text, **style)
    for letter, (parameter, axes) in zip("cd", ratio_panels.items(), strict=True):
        axes.set(
            title=f"({letter}) L/θ by {parameter}", xlabel="Trading day", ylabel="Of the initial capital"
        )
        axes.set_ylim(top=0)
    for axes in panels:
        percent_axis(axes.yaxis)
    legend(canvas)
    return Drawing(exhibit, canvas)


def floor_figure(results: Results) -> Drawing:
    """Figure 2."""
    settings = results.settings("illustrations", Illustrations)
    exhibit = Figure(
        key="figure-2",
        label="Figure 2",
        title="The floors on one simulated path",
        caption=(
            "The shaded margin lies between the guarantee's price and the floor. The margin rules spend it to stay "
            "invested; the VaR floor and the ratchet add to it."
        ),
        notes=[
            "Our copy of the paper has no caption for Figure 2, which seems to follow Proposition 4, so the "
            "content is our guess. The path is weekly, from an AR(1)-EGARCH(1,1) model, and its final price is "
            f"the {settings.path_quantile:.0%} quantile of those simulated.",
            *parameter_notes(settings),
            *results.notes("weekly"),
        ],
        missing=results.missing("weekly"),
    )
    if (floors := results.experiment("illustrations").get("floors")) is None:
        return Drawing(exhibit, None)
    lines = main_lines(settings)
    canvas, panels = new_figure(math.ceil(len(lines) / 2), 2, sharex=True, sharey=True)
    for axes, (name, style) in zip(panels, lines.items(), strict=False):
        path = floors[floors["strategy"] == name].set_index("time")
        floor = path["target_floor"] + path["margin"]
        axes.plot(path["asset"], linewidth=0.7, label="Asset", **line_style("asset"))
        axes.fill_between(
            path.index, path["target_floor"], floor, color=style["color"], alpha=0.15, linewidth=0
        )
        axes.plot(floor, linewidth=1, label="Floor", **line_style("floor"))
        axes.plot(path["value"], linewidth=1.1, color=style["color"], linestyle=style["linestyle"])
        axes.set_title(label(settings, name))
        percent_axis(axes.yaxis)
    for axes in panels[::2]:
        axes.set_ylabel("Value, of the capital")
    for axes in panels[-2:]:
        axes.set_xlabel("Years")
    legend(canvas)
    return Drawing(exhibit, canvas)

"""Sections III and IV: the local conditions, the bound on the floor, and the rules on one path."""

import math

from cppilab.core.text import setting
from cppilab.papers.benameur_prigent_2011.funds import VARIED, lines, terms_note
from cppilab.papers.benameur_prigent_2011.settings import GAP_PATHS, Illustrations
from cppilab.papers.contents import Body, figure
from cppilab.papers.exhibits import dress
from cppilab.report.figures import legend, new_figure
from cppilab.report.style import line_style, series_styles
from cppilab.studies.results import Results


@figure(
    "Proposition 2",
    "From a local condition to the whole life",
    "The highest multiple that A⁰ allows meets the bound exactly. Aᴸ limits the depth of a gap and not its chance, "
    "which depends on m alone: a floor can meet Aᴸ at every date while its fund falls far under the bound.",
    data=["weekly"],
)
def survival(results: Results) -> Body:
    settings = results.settings("illustrations", Illustrations)
    shares = results.experiment("illustrations")["survival"].set_index("time")
    canvas, (local, deep) = new_figure(1, 2, height=2.4, sharey=True)
    names = shares.columns.drop("bound")
    for name, style in zip(names, series_styles(len(names)), strict=True):
        axes, label = (local, "Highest multiple allowed") if name == "local" else (deep, f"m = {name}")
        axes.plot(shares[name], label=label, **style)
    for axes, title in ((local, "Under A⁰"), (deep, "Under Aᴸ")):
        axes.plot(shares["bound"], label="The bound (1 − ε)ᵀ", **line_style("floor"))
        dress(axes, title, "Years", "Paths with no gap yet" * (axes is local))
    legend(canvas)
    note = (
        f"For Proposition 2 we take ε = {setting(settings.local_level)} a week, no interest, and the cushion "
        f"before a revision, on {GAP_PATHS:,} paths. No standard error exceeds {50 / math.sqrt(GAP_PATHS):.1f} points."
    )
    return Body(canvas, [note])


@figure(
    "Figure 1",
    "The ratio L/θ for several multiples and thresholds",
    "On one simulated year of daily returns. −L/θ is the largest cushion allowed. It shrinks when the volatility or "
    "the multiple rises, and is proportional to L.",
    data=["daily"],
)
def ratio(results: Results) -> Body:
    frames = results.experiment("illustrations")
    canvas, panels = new_figure(2, 2, height=3.6, sharex=True)
    for axes, name in zip(panels, frames["days"], strict=False):
        axes.plot(frames["days"][name], linewidth=0.9, **line_style("asset"))
        dress(axes, f"Daily {name}")
    curves = frames["ratios"].groupby(["parameter", "value"])
    for (_, rows), style in zip(curves, series_styles(curves.ngroups), strict=True):
        parameter, value = rows["parameter"].iloc[0], rows["value"].iloc[0]
        axes = panels[2 if parameter == "multiple" else 3]
        axes.plot(rows["day"], rows["ratio"], linewidth=1.1, label=VARIED[parameter].format(value), **style)
        dress(axes, f"L/θ by {parameter}", "Trading day", "Of the capital" * (axes is panels[2]))
    legend(canvas)
    return Body(canvas, [terms_note(results.settings("illustrations", Illustrations))])


@figure("Figure 2", "The floors on one simulated path", data=["weekly"])
def paths(results: Results) -> Body:
    settings, floors = (
        results.settings("illustrations", Illustrations),
        results.experiment("illustrations")["floors"],
    )
    styles = lines(settings)
    canvas, panels = new_figure(math.ceil(len(styles) / 3), 3, height=3.7, sharex=True, sharey=True)
    for number, (axes, (name, style)) in enumerate(zip(panels, styles.items(), strict=False)):
        path = floors[floors["strategy"] == name].set_index("time")
        floor = path["target_floor"] + path["margin"]
        axes.plot(path["asset"], linewidth=0.6, label="Asset", **line_style("asset"))
        axes.fill_between(
            path.index, path["target_floor"], floor, color=style["color"], alpha=0.15, linewidth=0
        )
        axes.plot(floor, linewidth=1, label="Floor", **line_style("floor"))
        axes.plot(path["value"], linewidth=1.1, color=style["color"])
        dress(
            axes, style["label"], "Years" * (number >= len(panels) - 3), "Of the capital" * (number % 3 == 0)
        )
    legend(canvas)
    caption = (
        "The margin is shaded. The margin rules spend it to stay invested; the VaR floor and the ratchet add to it. "
        f"The asset ends at its {settings.path_quantile:.0%} quantile. Our copy has no caption for this figure, so its "
        "content is our guess."
    )
    return Body(canvas, [terms_note(settings)], caption)

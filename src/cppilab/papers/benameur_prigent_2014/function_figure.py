"""The figure of the shortfall function."""

import math

from cppilab.papers.benameur_prigent_2014.names import threshold_label
from cppilab.papers.benameur_prigent_2014.settings import ShortfallFunction
from cppilab.report.drawing import Drawing
from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Figure
from cppilab.report.style import series_styles
from cppilab.studies.results import Results


def function_figure(results: Results) -> Drawing:
    """Φ against the multiple, with a panel for each threshold."""
    settings, frames = (
        results.settings("shortfall_function", ShortfallFunction),
        results.experiment("shortfall_function"),
    )
    canvas, panels = new_figure(math.ceil(len(settings.keeps) / 2), 2)
    styles = series_styles(len(settings.volatilities))
    for axes, keep in zip(panels, settings.keeps, strict=False):
        for volatility, style in zip(settings.volatilities, styles, strict=True):
            curve, lowest = (
                frame[(frame["keep"] == keep) & (frame["volatility"] == volatility)]
                for frame in (frames["curves"], frames["lowest"])
            )
            axes.plot(
                curve["multiple"], curve["shortfall"], label=f"Weekly volatility {volatility:.1%}", **style
            )
            axes.plot(lowest["multiple"], lowest["shortfall"], "o", color=style["color"], clip_on=False)
        axes.set(title=threshold_label(keep), xscale="log", xlabel="Multiple", ylabel="Φ, in units of value")
        if keep > 1:
            # The dip is shallow, so the panel is cut a little above where the curves start.
            curves = frames["curves"][frames["curves"]["keep"] == keep]
            least = curves["shortfall"].min()
            start = curves.loc[curves["multiple"] == settings.min_multiple, "shortfall"].max()
            axes.set_ylim(0.99 * least, 1.08 * start)
    for axes in panels[len(settings.keeps) :]:
        axes.set_axis_off()
    legend(canvas)
    exhibit = Figure(
        key="shortfall-function",
        label="Shortfall function",
        title="The expected shortfall Φ against the multiple",
        caption="A dot marks each curve's lowest point. "
        "Where L is above the cushion the dip is shallow, and the panel is cut to show it.",
        notes=[
            f"The cushion is {settings.cushion:g}, and cash earns nothing. Our choices: the volatilities, and a mean "
            f"log return of {settings.mean:.2%} a week. We read the paper's “L = 0.9” as L = 0.9·C.",
            "Φ is computed in logarithms, so it stays exact where N(l) underflows.",
        ],
    )
    return Drawing(exhibit, canvas)

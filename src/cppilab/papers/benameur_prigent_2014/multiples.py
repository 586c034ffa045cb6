"""The conditional multiples: along the sample, and as the minimum of the shortfall function."""

from itertools import product

import pandas as pd
from matplotlib.ticker import LogLocator

from cppilab.papers.benameur_prigent_2014.funds import (
    label,
    level,
    lines,
    on_history,
    terms_note,
    threshold_label,
)
from cppilab.papers.benameur_prigent_2014.settings import History, ShortfallFunction
from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.readings import READINGS, Reading
from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Cell
from cppilab.report.style import INK, line_style, series_styles
from cppilab.studies.results import Results

STATED = {
    "quantile_0": (30, 60),
    "quantile_60": (2, 10),
    "quantile_80": (2, 10),
    "shortfall_0": (1.5, 4.5),
    "quantile_85": (1.5, 6),
    "shortfall_110": (1.5, 4.5),
}
"""The ranges in the paper's text."""
_IN_BACKTEST = ("quantile_85", "shortfall_110")
_LEVELS = {"5%": 0.05, "Median": 0.5, "95%": 0.95}


def traced(results: Results, name: str, reading: Reading) -> pd.Series:
    """A rule's multiples, over the weeks for which the paper gives its range."""
    multiples = on_history(results, "multiples", reading).set_index("date")[name]
    return (
        multiples[pd.Timestamp(results.settings("history", History).start) :]
        if name in _IN_BACKTEST
        else multiples
    )


@figure(
    "Conditional multiple",
    "The quantile Z and the multiple",
    "The published reading, at a rate of 0. When the volatility rises, Z falls and so does every multiple. "
    "L = q·C scales it by 1 − q.",
    data=["weekly"],
)
def history(results: Results) -> Body:
    settings = results.settings("history", History)
    weeks = on_history(results, "weeks", "published").set_index("date")
    canvas, (quantile, chosen) = new_figure(2, height=3.6, sharex=True)
    quantile.plot(weeks["realised"], linewidth=0.4, label="S&P 500", **line_style("asset"))
    quantile.plot(weeks["quantile"], linewidth=0.6, color=INK, label="Quantile Z")
    quantile.plot(weeks["volatility"], linewidth=0.6, color=series_styles(4)[3]["color"], label="Volatility")
    dress(quantile, "", "date", "For one week")
    funds = settings.build(settings.traced, "published")
    for name, style in lines(funds, ("quantile_0", "quantile_60", "quantile_80")).items():
        chosen.plot(
            traced(results, name, "published"), linewidth=0.6, color=style["color"], label=label(funds[name])
        )
    dress(chosen, "", "date", "Multiple", "", yscale="log")
    chosen.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    legend(canvas)
    return Body(canvas, [terms_note(results)])


@table(
    "Ranges of the multiple",
    "The conditional multiples on the S&P 500",
    "Quantiles over the weeks. The paper gives its ranges loosely and with no level, so they are not scored. The "
    "last two rules are traced over the backtest, and the others over the whole sample.",
    key="multiple-ranges",
    data=["weekly"],
)
def ranges(results: Results) -> Body:
    settings, rows = results.settings("history", History), []
    funds = settings.build(settings.traced, "published")
    for name, (low, high) in STATED.items():
        found = [traced(results, name, each).quantile(list(_LEVELS.values())) for each in READINGS]
        cells = [number(value, ".1f") for values in found for value in values]
        rows.append((label(funds[name]), [Cell(text=f"{low:g} to {high:g}"), *cells]))
    groups = [f"{each.capitalize()}: {level(results, each)}" for each in READINGS]
    return Body([panel(["The paper", *product(groups, _LEVELS)], rows)])


@figure("Shortfall function", "The expected shortfall Φ against the multiple")
def shortfall(results: Results) -> Body:
    settings = results.settings("shortfall_function", ShortfallFunction)
    curves, keeps = results.experiment("shortfall_function")["curves"], settings.keeps
    canvas, panels = new_figure(2, len(keeps), height=3.8, sharex=True)
    for axes, (law, keep) in zip(panels, product(("Normal", "Student t"), keeps), strict=True):
        found = curves[(curves["law"] == law) & (curves["keep"] == keep)].set_index("multiple")
        by_volatility = found.groupby("volatility")["shortfall"]
        for (volatility, curve), style in zip(by_volatility, series_styles(len(by_volatility)), strict=True):
            axes.plot(curve, label=f"Weekly volatility {volatility:.1%}", **style)
            axes.plot(curve.nsmallest(1), "o", color=style["color"], clip_on=False)
        title, across = (threshold_label(keep), "") if law == "Normal" else ("", "Multiple")
        dress(axes, title, across, f"Φ, {law}" * (keep == keeps[0]), "", xscale="log")
        if keep > 1:
            axes.set_ylim(0.99 * found["shortfall"].min(), 1.08 * by_volatility.first().max())
    legend(canvas)
    caption = (
        "A dot marks each lowest point; above the cushion the dip is shallow, and the panel is cut to show it. The "
        f"paper draws only the normal law. A Student t with {settings.degrees:g} degrees of freedom and the same "
        f"variance shows what heavy tails do. The cushion is {settings.cushion:g}, the mean log return "
        f"{settings.mean:.2%} a week, and we read the paper's “L = 0.9” as 0.9·C."
    )
    return Body(canvas, (), caption)

"""Sections 2 and 3: the payoffs, and the gaps that come of trading at intervals and of jumps."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from cppilab.measures.estimate import Z95
from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.mancinelli_review.funds import example_note, jumps_note, model_notes, strategy_label
from cppilab.papers.mancinelli_review.settings import Continuous, Discrete, JumpLosses, JumpPaths
from cppilab.report.cells import probability_cell
from cppilab.report.figures import legend, new_figure
from cppilab.report.style import line_style, series_styles
from cppilab.studies.results import Results


def by_trades(axes: Axes, trades: pd.Series, values: pd.Series, errors: pd.Series, **style: Any) -> None:
    """Simulated values with their 95% intervals, against the number of trades a year."""
    axes.plot(trades, values, marker="o", **style)
    axes.vlines(trades, values - Z95 * errors, values + Z95 * errors, color=style["color"])
    axes.set(xscale="log", xmargin=0.05)
    axes.set_xticks(trades.unique(), [f"{each:.0f}" for each in trades.unique()])
    axes.minorticks_off()


@figure(
    "§3.1 Payoffs",
    "Option-based insurance and continuous CPPI",
    "Left: both depend only on the final price. CPPI adds a power of it to the guarantee, where the options have a "
    "kink. Right: a fund that trades at intervals comes nearer to its closed form as it trades more. Bars, here and "
    "below, are 95% intervals, and most are smaller than their marks.",
    key="payoffs",
)
def payoffs(results: Results) -> Body:
    settings, frames = results.settings("continuous", Continuous), results.experiment("continuous")
    canvas, (left, right) = new_figure(1, 2, height=2.5)
    curves = frames["payoffs"]
    left.plot(curves.index, curves.index, label="The asset", **line_style("asset"))
    left.plot(curves["option"], label=strategy_label("option"), **line_style("option"))
    multiples = sorted(settings.multiples, key=lambda multiple: multiple != settings.example.multiple)
    for multiple, style in zip(multiples, series_styles(len(multiples)), strict=True):
        left.plot(curves[f"{multiple:g}"], label=f"CPPI, multiple {multiple:g}", **style)
    dress(left, "Closed forms", "The asset's final price", "Final value, of the capital", "xy")
    for name, found in frames["tracking"].groupby("strategy", sort=False):
        label = "" if name == "standard" else strategy_label(str(name))
        by_trades(
            right, found["trades"], found["value"], found["error"], label=label, **line_style(str(name))
        )
    dress(right, "Mean distance from the closed form", "Trades a year", ylim=(0, None))
    legend(canvas)
    return Body(canvas, [example_note(settings.example)])


@figure(
    "§3.2 and §3.3 Gaps",
    "How likely a shortfall is, and how large",
    "Lines are closed forms and marks are simulated. Left: each trade restores the leverage, so a few more trades can "
    "raise the risk before many more remove it. Right: each curve starts at the probability of any loss. Its tail is "
    "long, because a gap costs in proportion to the cushion, which a good run has made large.",
    key="gaps",
)
def gaps(results: Results) -> Body:
    settings, frames = results.settings("discrete", Discrete), results.experiment("discrete")
    jumping = results.settings("jump_losses", JumpLosses)
    tails = results.experiment("jump_losses")["tails"].groupby("case", sort=False)
    canvas, (left, right) = new_figure(1, 2, height=2.6)
    styles = iter(series_styles(len(settings.multiples) + len(tails)))
    for multiple, style in zip(settings.multiples, styles, strict=False):
        curve, points = (frames[name][frames[name]["multiple"] == multiple] for name in ("curves", "checks"))
        left.plot(curve["trades"], curve["exact"], label=f"Multiple {multiple:g}", **style)
        by_trades(
            left, points["trades"], points["value"], points["error"], color=style["color"], linestyle=""
        )
    dress(left, "Trading at intervals, with no jumps", "Trades a year", "Probability of a shortfall")
    for (case, tail), style in zip(tails, styles, strict=True):
        right.plot(tail["loss"], tail["exact"], label=case, **style)
        seen = tail[tail["value"] > 0].iloc[::8]
        right.errorbar(seen["loss"], seen["value"], Z95 * seen["error"], fmt="o", color=style["color"])
    right.set(xscale="log", yscale="log")
    dress(
        right, "Continuous trading, with jumps", "Loss, of the capital", "Probability of a larger loss", "xy"
    )
    legend(canvas)
    return Body(
        canvas,
        [example_note(settings.example), example_note(jumping.example), *map(jumps_note, jumping.jumps)],
    )


@table(
    "§3.3 Trading",
    "The shortfall probability as trading becomes continuous",
    "Without jumps it goes to 0. With jumps at a constant rate it goes to the probability of a fall larger than 1/m, "
    "whatever the volatility does.",
    key="frequency",
)
def frequency(results: Results) -> Body:
    settings, found = results.settings("jump_paths", JumpPaths), results.experiment("jump_paths")["gaps"]
    rows = [
        (
            str(model),
            [probability_cell(int(hits), settings.paths) for hits in each["hits"]]
            + [number(each["continuous"].iloc[0], ".2%")],
        )
        for model, each in found.groupby("model", sort=False)
    ]
    trades = (settings.example.trades / interval for interval in settings.intervals)
    columns = [(f"{settings.paths:,} paths, by trades a year", f"{each:.0f}") for each in trades]
    notes = [example_note(settings.example), *model_notes(*settings.models)]
    return Body([panel([*columns, ("Closed form", "Continuous")], rows)], notes)

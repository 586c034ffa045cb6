"""Sections 3.1, 3.2 and 5.1: what trading more often does to payoffs, gaps and hedges."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from cppilab.measures.estimate import Z95
from cppilab.papers.mancinelli_review.option_tables import RISKS, hedge_notes
from cppilab.papers.mancinelli_review.settings import Continuous, Discrete, Hedging
from cppilab.papers.mancinelli_review.wording import example_note, paths_note, strategy_label
from cppilab.report.drawing import Drawing
from cppilab.report.figures import legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import line_style, series_styles, variant_styles
from cppilab.studies.results import Results

_BARS = "Bars are 95% intervals, and most are smaller than their marks."


def payoff_figure(results: Results) -> Drawing:
    """Equations 1 and 5, and how near a real fund comes to them."""
    settings, frames = results.settings("continuous", Continuous), results.experiment("continuous")
    canvas, (left, right) = new_figure(1, 2, height=3.1)
    payoffs = frames["payoffs"]
    left.plot(payoffs.index, payoffs.index, label="The asset", **line_style("asset"))
    left.plot(payoffs["option"], label=strategy_label("option"), **line_style("option"))
    multiples = sorted(
        payoffs.columns.drop("option"), key=lambda name: float(name) != settings.example.multiple
    )
    for multiple, style in zip(multiples, variant_styles("standard", len(multiples)), strict=True):
        left.plot(payoffs[multiple], label=f"CPPI, multiple {multiple}", **style)
    left.set(title="Closed forms", xlabel="The asset's final price", ylabel="Final value, of the capital")
    percent_axis(left.xaxis)
    percent_axis(left.yaxis)
    for name, found in frames["tracking"].groupby("strategy", sort=False):
        label = "" if name == "standard" else strategy_label(str(name))
        _marks(right, found["trades"], found["value"], found["error"], label=label, **line_style(str(name)))
    right.set(title="Simulated funds", ylabel="Mean distance from the closed form", ylim=(0, None))
    percent_axis(right.yaxis)
    _by_trades(right, frames["tracking"]["trades"])
    legend(canvas)
    exhibit = Figure(
        key="payoffs",
        label="§3.1 Payoffs",
        title="Option-based insurance and continuous CPPI",
        caption=(
            "Left: both depend only on the final price. CPPI adds a power of it to the guarantee, where the options "
            "have a kink. Right: a fund that trades at intervals misses its closed form by less as it trades more."
        ),
        notes=[example_note(settings.example), paths_note(settings), _BARS],
    )
    return Drawing(exhibit, canvas)


def gap_figure(results: Results) -> Drawing:
    """The shortfall probability by the number of trades."""
    settings, frames = results.settings("discrete", Discrete), results.experiment("discrete")
    canvas, panels = new_figure(1, 2, height=3.1)
    styles = variant_styles("standard", len(settings.multiples))
    multiples = sorted(settings.multiples, key=lambda multiple: multiple != settings.example.multiple)
    for multiple, style in zip(multiples, styles, strict=True):
        curve, points = (frames[name][frames[name]["multiple"] == multiple] for name in ("curves", "checks"))
        for axes in panels:
            axes.plot(curve["trades"], curve["exact"], label=f"Multiple {multiple:g}", **style)
            _marks(
                axes, points["trades"], points["value"], points["error"], color=style["color"], linestyle=""
            )
    panels[0].set(title="On a plain scale", ylabel="Shortfall probability")
    panels[1].set(title="On a logarithmic scale", yscale="log", ylim=(1e-25, 3))
    percent_axis(panels[0].yaxis)
    for axes in panels:
        _by_trades(axes, pd.Series(settings.rare_trades))
    legend(canvas)
    exhibit = Figure(
        key="gap-probability",
        label="§3.2 Frequency",
        title="The shortfall probability by the number of trades",
        caption=(
            "Lines are the closed form and marks are simulated. Each trade restores the leverage, so a few more "
            "trades can raise the risk before many more remove it."
        ),
        notes=[example_note(settings.example), _BARS],
    )
    return Drawing(exhibit, canvas)


def hedge_figure(results: Results) -> Drawing:
    """The residual risk by the number of trades."""
    settings, hedges = results.settings("hedging", Hedging), results.experiment("hedging")["hedges"]
    canvas, panels = new_figure(1, 2, height=3.0, sharey=True)
    for axes, (case, found) in zip(panels, hedges.groupby("case", sort=False), strict=True):
        for (risk, label), style in zip(RISKS.items(), series_styles(len(RISKS)), strict=True):
            _marks(axes, found["trades"], found[risk], found[f"{risk}_error"], label=label, **style)
        axes.set_title(str(case))
        _by_trades(axes, found["trades"])
    panels[0].set(ylabel="Risk left, of the capital", ylim=(0, None))
    percent_axis(panels[0].yaxis)
    legend(canvas)
    exhibit = Figure(
        key="residual-risk",
        label="§5.1 Residual risk",
        title="What hedging leaves",
        caption="Without jumps, frequent trading hedges the put away. With them, some risk stays at any frequency.",
        notes=[*hedge_notes(settings), _BARS],
    )
    return Drawing(exhibit, canvas)


def _marks(axes: Axes, trades: pd.Series, values: pd.Series, errors: pd.Series, **style: Any) -> None:
    axes.plot(trades, values, marker="o", **style)
    axes.vlines(trades, values - Z95 * errors, values + Z95 * errors, color=style["color"])


def _by_trades(axes: Axes, trades: pd.Series) -> None:
    axes.set(xscale="log", xlabel="Trades a year", xmargin=0.05)
    axes.set_xticks(trades.unique(), [f"{each:.0f}" for each in trades.unique()])
    axes.minorticks_off()

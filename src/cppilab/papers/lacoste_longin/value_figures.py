"""Figures 1 to 5: the funds' values, by final price, through time and as a distribution."""

import math
from collections.abc import Callable
from typing import Literal

from matplotlib.axes import Axes

from cppilab.papers.lacoste_longin.funds import (
    ASSET,
    METHODS,
    PRINTED_PATHS,
    Method,
    choices_note,
    simulation_notes,
    terms_note,
)
from cppilab.papers.lacoste_longin.lines import fund_lines
from cppilab.papers.lacoste_longin.settings import FinalValues, Illustrations
from cppilab.report.drawing import Drawing
from cppilab.report.figures import legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import Style, line_style
from cppilab.studies.results import Results

_RAREST = 5e-4


def payoff_figure(results: Results, method: Method) -> Drawing:
    """Figure 1 or 2."""
    settings, frames = results.settings("illustrations", Illustrations), results.experiment("illustrations")
    payoffs, means = frames["payoffs"], frames["means"]
    canvas, (axes,) = new_figure(height=3.6)
    axes.plot(payoffs[ASSET], payoffs[ASSET], label="Asset", linewidth=1, **line_style("asset"))
    for fund, style in fund_lines(settings, method).items():
        if fund.key in payoffs:
            axes.plot(payoffs[ASSET], payoffs[fund.key], **style)
        else:
            rows = means[means["fund"] == fund.key]
            axes.plot(rows[ASSET], rows["value"], **style)
    axes.set(xlabel="Final price, of the initial price", ylabel="Final value, of the capital")
    axes.set_ylim(0.8 * settings.guarantee, payoffs[ASSET].max())
    percent_axis(axes.xaxis)
    percent_axis(axes.yaxis)
    legend(canvas)
    number, notes = 1 + list(METHODS).index(method), [terms_note(settings)]
    caption = "The fund is flat at the guarantee, rises with the slope λ, and is flat again at its cap."
    if method == "cushion":
        caption = (
            "With no limit the cushion is a power of the final price. "
            "A limit gives up the best outcomes for better middling ones."
        )
        notes += [
            choices_note(settings),
            f"With a limit the value depends on the path, so each point is the mean of {settings.paths:,} simulated "
            f"paths that end at that price. The largest standard error is {means['error'].max():.2%} of the capital.",
        ]
    title = f"Final value under the {METHODS[method].lower()}"
    return Drawing(
        Figure(key=f"figure-{number}", label=f"Figure {number}", title=title, caption=caption, notes=notes),
        canvas,
    )


def path_figure(results: Results, number: int, market: Literal["bullish", "bearish"]) -> Drawing:
    """Figure 3 or 4."""
    settings = results.settings("illustrations", Illustrations)
    path = results.experiment("illustrations")[market].set_index("time")

    def draw(axes: Axes, method: Method) -> None:
        axes.plot(path[ASSET], label="Asset", linewidth=0.8, **line_style("asset"))
        axes.plot(path["floor"], label="Floor", **line_style("floor"))
        for fund, style in fund_lines(settings, method).items():
            axes.plot(path[fund.key], linewidth=1, **style)
        axes.set(xlabel="Years", ylabel="Value, of the capital")

    funds = path.drop(columns=[ASSET, "floor"])
    exhibit = Figure(
        key=f"figure-{number}",
        label=f"Figure {number}",
        title=f"The funds in a simulated {market} market",
        caption=(
            f"The asset ends at {path[ASSET].iloc[-1]:.0%}, and the funds from {funds.iloc[-1].min():.0%} to "
            f"{funds.iloc[-1].max():.0%}. The lowest that any falls on the way is {funds.min().min():.1%}: the "
            "guarantee applies only at maturity, and before it the floor is the bond's price."
        ),
        notes=[
            terms_note(settings),
            choices_note(settings),
            f"The paper's path cannot be recovered. Ours is the one whose final price is the "
            f"{getattr(settings, market):.0%} quantile of {settings.paths:,}.",
        ],
    )
    return _both_methods(exhibit, draw)


def distribution_figure(results: Results) -> Drawing:
    """Figure 5."""
    settings = results.settings("final_values", FinalValues)
    shares = results.experiment("final_values")["histogram"].set_index("edge")
    width = shares.index[1] - shares.index[0]

    def draw(axes: Axes, method: Method) -> None:
        lines = {fund.key: style for fund, style in fund_lines(settings, method).items()}
        for key, style in {ASSET: {"label": "Asset", **line_style("asset")}, **lines}.items():
            steps: Style = {"drawstyle": "steps-mid" if key.startswith("option") else "default"}
            axes.plot(
                shares.index + width / 2, shares[key].clip(_RAREST / 10), linewidth=1.2, **steps, **style
            )
        axes.set(xlabel="Final value, of the capital", ylabel="Share of paths, log scale", yscale="log")
        axes.set(xlim=(0.6 * settings.guarantee, 2.4 * settings.guarantee), ylim=(_RAREST, 1))
        percent_axis(axes.xaxis)

    error = math.sqrt((shares * (1 - shares)).max().max() / (settings.repeats * PRINTED_PATHS))
    exhibit = Figure(
        key="figure-5",
        label="Figure 5",
        title="Distribution of the final value",
        caption=(
            "The option funds pile up on the guarantee and on their caps. The cushion funds gather just above the "
            "guarantee, and a tight limit adds a second hump."
        ),
        notes=[
            *simulation_notes(settings),
            f"Bins are {width:.0%} of the capital wide. The largest standard error of a "
            f"share is {error:.2%}.",
        ],
    )
    return _both_methods(exhibit, draw)


def _both_methods(exhibit: Figure, draw: Callable[[Axes, Method], None]) -> Drawing:
    canvas, panels = new_figure(2, 1, height=5.6, sharex=True, sharey=True)
    for letter, axes, method in zip("AB", panels, METHODS, strict=True):
        axes.set_title(f"{letter}. {METHODS[method]}")
        draw(axes, method)
        percent_axis(axes.yaxis)
    panels[0].set_xlabel("")
    legend(canvas)
    return Drawing(exhibit, canvas)

"""Figures 6 to 8: performance against risk."""

import math

import numpy as np

from cppilab.measures.estimate import Z95
from cppilab.papers.lacoste_longin.funds import METHODS, Method, limit_text, simulation_notes, variants
from cppilab.papers.lacoste_longin.lines import PRESET
from cppilab.papers.lacoste_longin.measures import MEASURES, estimates
from cppilab.papers.lacoste_longin.settings import FinalValues
from cppilab.report.drawing import Drawing
from cppilab.report.figures import legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import line_style
from cppilab.studies.results import Results

_MARKS: dict[Method, tuple[str, str]] = {"option": ("s", "K′"), "cushion": ("o", "b")}


def frontier_figure(results: Results, number: int, performances: tuple[str, ...], risk: str) -> Drawing:
    """A panel for each measure of performance."""
    settings = results.settings("final_values", FinalValues)
    found = estimates(results.experiment("final_values")["measures"])
    canvas, panels = new_figure(1, len(performances), height=3.4)
    for axes, performance in zip(panels, performances, strict=True):
        for method, (marker, symbol) in _MARKS.items():
            funds, style = variants(settings, method), line_style(PRESET[method])
            (x, x_error), (y, y_error) = (
                np.array([found[fund.key, settings.multiple, name] for fund in funds]).T
                for name in (risk, performance)
            )
            label = f"{METHODS[method]}, {symbol} = {', '.join(limit_text(fund.limit) for fund in funds)}"
            axes.errorbar(
                x, y, Z95 * y_error, Z95 * x_error, linestyle="none", color=style["color"], elinewidth=0.8
            )
            fill = "white" if method == "option" else style["color"]
            axes.plot(x, y, marker=marker, markerfacecolor=fill, label=label, **style)
        axes.set(
            xlabel=f"{MEASURES[risk].label}, of the capital",
            ylabel=f"{MEASURES[performance].label}, of the capital",
        )
        axes.margins(x=0.04)
        percent_axis(axes.xaxis)
        percent_axis(axes.yaxis)
    legend(canvas)
    name = MEASURES[performances[0]].label if len(performances) == 1 else "Top quantiles"
    exhibit = Figure(
        key=f"figure-{number}",
        label=f"Figure {number}",
        title=f"{name} against {MEASURES[risk].label.lower()}",
        caption=" ".join(
            [
                "Up and to the left is better; limits loosen to the right.",
                *(_leads(results, each, risk) for each in performances),
            ]
        ),
        notes=[*simulation_notes(settings), "Bars are 95% intervals, and some are smaller than their marks."],
    )
    return Drawing(exhibit, canvas)


def _leads(results: Results, performance: str, risk: str) -> str:
    found = estimates(results.experiment("final_values")["differences"])
    funds = variants(results.settings("final_values", FinalValues), "cushion")
    bounds = {limit_text(fund.limit): found[risk, fund.key, performance].interval() for fund in funds}
    sides = {
        "higher": [limit for limit, (low, _) in bounds.items() if low > 0],
        "lower": [limit for limit, (_, high) in bounds.items() if high < 0],
        "not clearly different": [limit for limit, (low, high) in bounds.items() if low <= 0 <= high],
        "without a match": [limit for limit, (low, _) in bounds.items() if math.isnan(low)],
    }
    verdicts = "; ".join(f"{side} for b = {', '.join(limits)}" for side, limits in sides.items() if limits)
    return f"At equal risk the cushion fund's {MEASURES[performance].label.lower()} is {verdicts}."

"""The chance of a shortfall: under each path model, and against the expected return."""

import math
import textwrap
from typing import Any

from matplotlib import ticker
from matplotlib.axes import Axes

from cppilab.core.text import setting
from cppilab.measures.estimate import Z95
from cppilab.report.drawing import Drawing
from cppilab.report.figures import legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import GREY, INK, Style
from cppilab.studies.spec import Point
from cppilab.study_chapter.design import Design, Risk
from cppilab.study_chapter.exhibits import heading
from cppilab.study_chapter.tuning import efficient, sweeps
from cppilab.study_chapter.words import values

_MARKERS = "osD^vP*Xhp"
_FEW = 40
"""With more points than this, their labels and error bars would hide them."""
_SCALE = "The scale is logarithmic, except near zero. Bars are 95% intervals."


def risk_figure(design: Design, styles: dict[str, Style]) -> Drawing:
    count, rows = len(design.models), len(design.names)
    canvas, (axes,) = new_figure(height=min(0.9 + rows * (0.2 + 0.13 * count), 8.0))
    for model in design.models:
        marker, shift = _MARKERS[model % len(_MARKERS)], 0.7 * (model - (count - 1) / 2) / count
        for row, name in enumerate(design.names):
            risk, face = design.risk(name, model), "white" if model % 2 else None
            _dot(
                axes,
                risk,
                row + shift,
                color=styles.get(name, {}).get("color", GREY),
                marker=marker,
                markerfacecolor=face,
            )
        axes.plot([], [], marker, color=INK, markerfacecolor=face, label=design.label(model))
    names = [textwrap.fill(name, 32, max_lines=2, placeholder="…") for name in design.names]
    axes.set_yticks(range(rows), names)
    axes.set_ylim(rows - 0.5, -0.5)
    axes.grid(visible=False, axis="y")
    _risk_axis(axes, design)
    legend(canvas)
    caption = "A strategy qualifies if all of its bars lie wholly left of the limit."
    return Drawing(
        Figure(**heading("shortfall-risk"), caption=caption, notes=[f"Simulated. {_SCALE}"]), canvas
    )


def frontier_figure(design: Design, styles: dict[str, Style]) -> Drawing:
    canvas, (axes,) = new_figure(height=4.0)
    grids = {name: sweep.points for name, sweep in sweeps(design, styles).items() if len(sweep.points) > 1}
    few, single = sum(map(len, grids.values())) <= _FEW, len(design.study.grid) == 1
    labelled: list[tuple[float, float, str, str]] = []
    for name, style in styles.items():

        def place(point: Point, name: str = name) -> tuple[float, float]:
            return design.risk(name, 0, point).hits / design.study.paths, design.total(name, 0, point).value

        points, color = grids.get(name, []), style["color"]
        line = points if single else efficient(design, name, points)
        axes.plot(*zip(*map(place, line or [{}]), strict=True), label=name, **style)
        for point in [*points, {}] if few else [{}]:
            total, size = design.total(name, 0, point), 3.5 if point else 7
            spread = {"yerr": Z95 * total.error, "marker": "o", "markersize": size}
            _dot(axes, design.risk(name, 0, point), total.value, color=color, **spread)
        if points and not few:
            axes.plot(*zip(*map(place, points), strict=True), ".", color=color, markersize=3, alpha=0.5)
        if few and single:
            labelled += [(*place(point), values(point).partition(" ")[2], color) for point in points]
    axes.axhline(design.cash_return, color=GREY, linewidth=0.8, label="Cash")
    axes.set(ylabel="Expected return over the fund's life")
    percent_axis(axes.yaxis)
    _risk_axis(axes, design)
    _annotate(axes, labelled)
    legend(canvas)
    caption = "Higher and further left is better. Large dots are your strategies."
    if single and labelled:
        caption += f" Small ones are the grid, marked with their {next(iter(design.study.grid))} where there is room."
    elif design.study.grid:
        caption += " Small ones are the grid." + (
            "" if single else " Lines join those that no other of their strategy beats."
        )
    return Drawing(
        Figure(**heading("frontier"), caption=caption, notes=[f"Simulated: {design.label(0)}. {_SCALE}"]),
        canvas,
    )


def _dot(axes: Axes, risk: Risk, height: float, **style: Any) -> None:
    share, (low, high) = risk.hits / risk.paths, risk.interval
    axes.errorbar(share, height, xerr=[[share - low], [high - share]], elinewidth=0.9, linestyle="", **style)


def _risk_axis(axes: Axes, design: Design) -> None:
    """Logarithmic, with room for an event that was never seen."""
    smallest = 10.0 ** math.floor(math.log10(min(10 / design.study.paths, design.limit, 0.1)))
    highest = min(max(axes.dataLim.x1, design.limit) * 1.8, 1.2)
    axes.axvline(design.limit, color=INK, linestyle=":", label=f"Your limit, {setting(design.limit)}")
    axes.set_xscale("symlog", linthresh=smallest, linscale=0.8)
    axes.set(xlim=(-0.1 * smallest, highest), xlabel="Chance of a shortfall")
    powers = (smallest * 10**power for power in range(12))
    axes.set_xticks([0, *(power for power in powers if power <= highest)])
    axes.xaxis.set_minor_locator(ticker.NullLocator())
    percent_axis(axes.xaxis)


def _annotate(axes: Axes, labels: list[tuple[float, float, str, str]]) -> None:
    """Label points above or below, leaving out those that would run into a label already there."""
    axes.autoscale_view(scalex=False)
    taken: list[tuple[float, float]] = []
    for x, y, text, color in labels:
        across, up = axes.transData.transform((x, y))
        for rise in (4, -10):
            height = up + rise * axes.figure.dpi / 72
            if all(abs(across - left) > 9 * len(text) + 4 or abs(height - at) > 12 for left, at in taken):
                taken.append((across, height))
                axes.annotate(text, (x, y), (4, rise), textcoords="offset points", fontsize=8, color=color)
                break

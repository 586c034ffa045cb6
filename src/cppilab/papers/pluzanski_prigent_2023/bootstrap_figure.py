"""Figure 6: how the circular block bootstrap draws a path."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc

from cppilab.report.drawing import Drawing
from cppilab.report.figures import new_figure
from cppilab.report.model import Figure
from cppilab.report.style import GREY, series_styles

_SIZE, _BLOCK = 9, 3
_STARTS = (1, 7, 2)
"""Chosen to show one block that wraps around, and two that overlap."""


def bootstrap_figure() -> Drawing:
    """Figure 6."""
    canvas, (circle, path) = new_figure(1, 2, height=3.2)
    angles = 90 - 360 * np.arange(_SIZE + _BLOCK) / _SIZE
    for position, angle in enumerate(np.radians(angles[:_SIZE])):
        _element(circle, np.cos(angle), np.sin(angle), position, GREY)
    for number, (start, style) in enumerate(zip(_STARTS, series_styles(len(_STARTS)), strict=True)):
        width, first, last = 2.6 + 0.2 * number, angles[start] + 10, angles[start + _BLOCK - 1] - 10
        circle.add_patch(Arc((0, 0), width, width, theta1=last, theta2=first, linewidth=2.5, **style))
        left = number * (_BLOCK + 0.4)
        for step in range(_BLOCK):
            _element(path, left + step, 0, (start + step) % _SIZE, style["color"])
        path.plot([left - 0.3, left + _BLOCK - 0.7], [-0.75, -0.75], linewidth=2.5, **style)
        path.text(left + (_BLOCK - 1) / 2, -1.1, f"Block {number + 1}", ha="center", va="top")
    circle.set(
        title="The sample, wrapped around a circle", xlim=(-1.6, 1.6), ylim=(-1.6, 1.6), aspect="equal"
    )
    path.set(title="One path of three blocks", xlim=(-0.7, 9.5), ylim=(-4.6, 4.6))
    circle.set_axis_off()
    path.set_axis_off()
    exhibit = Figure(
        key="figure-6",
        label="Figure 6",
        title="The circular block bootstrap",
        caption="Nine returns in blocks of three. A block may wrap around, so every return is equally likely.",
    )
    return Drawing(exhibit, canvas)


def _element(axes: Axes, x: float, y: float, position: int, color: str) -> None:
    box = {"boxstyle": "circle,pad=0.4", "facecolor": "white", "edgecolor": color}
    axes.text(x, y, str(position + 1), ha="center", va="center", bbox=box)

"""Laying out a grid of panels in one pass.

Ticks and their labels take most of the time of a figure, and matplotlib's own layouts measure them twice, and
again in each format that is saved. Here they are chosen and measured once.
"""

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox, ScaledTranslation

from cppilab.core.arrays import Floats

_GAP = 0.055
"""Inches around each panel's labels."""
_MOST_TICKS = 6


def lay_out(figure: Figure) -> None:
    """Give the panels all the room above the legend. What they show must not change afterwards."""
    cells = {axes: spec for axes in figure.axes if (spec := axes.get_subplotspec())}
    grid = next(iter(cells.values())).get_gridspec()
    across, up = np.zeros((grid.ncols, 2)), np.zeros((grid.nrows, 2))
    for axes, spec in cells.items():
        left, below, right, above = _margins(axes) + _GAP * figure.dpi
        column, row = spec.colspan[0], -1 - spec.rowspan[0]
        across[column], up[row] = (
            np.maximum(across[column], (left, right)),
            np.maximum(up[row], (below, above)),
        )
    bottom = max((box.get_window_extent().y1 for box in figure.legends), default=0)
    (lefts, width), (bottoms, height) = (
        _shared(across, 0, figure.bbox.x1),
        _shared(up, bottom, figure.bbox.y1),
    )
    for axes, spec in cells.items():
        box = Bbox.from_bounds(lefts[spec.colspan[0]], bottoms[-1 - spec.rowspan[0]], width, height)
        axes.set_position(box.transformed(figure.transFigure.inverted()))


def _shared(margins: Floats, start: float, end: float) -> tuple[Floats, float]:
    """Where each of equal panels starts, given the margins before and after it, and their size."""
    size = max((end - start - margins.sum()) / len(margins), 1.0)
    return start + np.cumsum(margins.sum(axis=1) + size) - size - margins[:, 1], size


def _margins(axes: Axes) -> Floats:
    """The pixels that a panel's texts take to its left, below, to its right and above."""
    _fix_ticks(axes.xaxis)
    _fix_ticks(axes.yaxis)
    whole, box = axes.get_tightbbox(for_layout_only=True) or axes.bbox, axes.bbox
    if axes.axison:
        # Each label stays at the distance from its axis that has just been found.
        inches = axes.get_figure(root=True).dpi_scale_trans  # type: ignore[union-attr]
        found = axes.yaxis.label.get_position()[0] - box.x0, axes.xaxis.label.get_position()[1] - box.y0
        left, down = inches.inverted().transform(found)
        axes.xaxis.set_label_coords(0.5, 0, axes.transAxes + ScaledTranslation(0, down, inches))
        axes.yaxis.set_label_coords(0, 0.5, axes.transAxes + ScaledTranslation(left, 0, inches))
    return np.maximum(np.subtract(box.extents, whole.extents) * (1, 1, -1, -1), 0)


def _fix_ticks(axis: Axis) -> None:
    locator = axis.get_major_locator()
    if type(locator) is ticker.AutoLocator:
        locator.set_params(nbins=min(max(axis.get_tick_space(), 3), _MOST_TICKS))
    if not isinstance(locator, ticker.FixedLocator):
        low, high = sorted(axis.get_view_interval())
        slack = 1e-9 * (high - low) * (axis.get_scale() == "linear")
        axis.set_major_locator(
            ticker.FixedLocator([at for at in locator() if low - slack <= at <= high + slack])
        )
    axis.set_minor_locator(ticker.NullLocator())

"""Table 5 and Figure 6: the circular block bootstrap."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc
from numpy.lib.stride_tricks import sliding_window_view

from cppilab.core.arrays import Floats
from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import number, panel
from cppilab.papers.pluzanski_prigent_2023.markets import SAMPLES, why
from cppilab.papers.pluzanski_prigent_2023.settings import CASES, MARKETS, PAPER
from cppilab.papers.printed import Judge
from cppilab.report.figures import new_figure
from cppilab.report.model import Cell
from cppilab.report.style import GREY, series_styles
from cppilab.studies.results import Results

_QUIET_LAGS = 5
_SIZE, _BLOCK = 9, 3
_STARTS = (1, 7, 2)
"""Chosen to show one block that wraps around, and two that overlap."""


@table("Table 5", "Block lengths, in weeks", data=SAMPLES, printed=True)
def block_lengths(results: Results) -> Body:
    judge, published, described = Judge(PAPER, "table-5"), [], []
    for case in CASES:
        key, closes = f"{case.market}/{case.period}", results.series(case.name)
        if closes is None or not (usual := results.block_lengths(case.name)):
            published.append(judge.no_data(key, ".2f", results.missing(case.name)))
            described.append(Cell())
            continue
        sizes = np.abs(np.diff(np.log(closes.loc[case.period[:4] :].to_numpy())))
        published.append(judge.computed(key, lag_matrix_block(sizes), ".2f", why(results, case.name)))
        described.append(number(usual.circular))
    rows = [("From a lag matrix, as published", published), ("By the arch package, as described", described)]
    caption = "Politis and White's estimate on absolute log returns, in two implementations."
    return Body([panel([(MARKETS[case.market], case.years) for case in CASES], rows)], caption=caption)


def lag_matrix_block(series: Floats) -> float:
    """Politis and White's circular block length, where every lag uses the same rows and its own mean."""
    size = len(series)
    most = math.ceil(math.sqrt(size)) + _QUIET_LAGS
    correlations = np.asarray(np.corrcoef(sliding_window_view(series, most + 1).T[::-1]))[0, 1:]
    small = np.abs(correlations) < 2 * math.sqrt(math.log10(size) / size)
    quiet = np.flatnonzero(sliding_window_view(small, _QUIET_LAGS).all(axis=1))
    width = min(2 * (int(quiet[0]) + 1), most) if quiet.size else most
    covariances, lags = np.cov(sliding_window_view(series, width + 1).T[::-1])[0], np.arange(width + 1)
    weighted = 2 * np.minimum(1, 2 * (1 - lags / width)) * covariances
    return float((1.5 * size * (lags @ weighted / (weighted.sum() - covariances[0])) ** 2) ** (1 / 3))


@figure(
    "Figure 6", "The circular block bootstrap", "A block may wrap around, so every return is equally likely."
)
def circle_of_blocks(_: Results) -> Body:
    canvas, (circle, path) = new_figure(1, 2, height=2.4)
    angles = 90 - 360 * np.arange(_SIZE + _BLOCK) / _SIZE
    for position, angle in enumerate(np.radians(angles[:_SIZE])):
        _element(circle, np.cos(angle), np.sin(angle), position, GREY)
    for block, (start, style) in enumerate(zip(_STARTS, series_styles(len(_STARTS)), strict=True)):
        width, first, last = 2.6 + 0.2 * block, angles[start] + 10, angles[start + _BLOCK - 1] - 10
        circle.add_patch(Arc((0, 0), width, width, theta1=last, theta2=first, linewidth=2.5, **style))
        left = block * (_BLOCK + 0.4)
        for step in range(_BLOCK):
            _element(path, left + step, 0, (start + step) % _SIZE, style["color"])
        path.plot([left - 0.3, left + _BLOCK - 0.7], [-0.75, -0.75], linewidth=2.5, **style)
        path.text(left + (_BLOCK - 1) / 2, -1.1, f"Block {block + 1}", ha="center", va="top")
    circle.set(
        title="The sample, wrapped around a circle", xlim=(-1.6, 1.6), ylim=(-1.6, 1.6), aspect="equal"
    )
    path.set(title="One path of three blocks", xlim=(-0.7, 9.5), ylim=(-4.6, 4.6))
    circle.set_axis_off()
    path.set_axis_off()
    return Body(canvas)


def _element(axes: Axes, x: float, y: float, position: int, color: str) -> None:
    box = {"boxstyle": "circle,pad=0.4", "facecolor": "white", "edgecolor": color}
    axes.text(x, y, str(position + 1), ha="center", va="center", bbox=box)

"""Making and saving figures in the report's style. All text is drawn as it is written."""

import math
import re
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path
from numpy.typing import ArrayLike

from cppilab.core.files import atomic
from cppilab.report.figure_layout import lay_out
from cppilab.report.style import GREY, use_style

_WIDTH = 7.2
"""Inches: about the width of the text, in the browser and on paper."""
_CDF_POINTS = 400
_UNNAMED = re.compile(r"|_nolegend_|_(child|container|line|collection)\d+")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def new_figure(
    rows: int = 1, columns: int = 1, height: float | None = None, sharex: bool = False, sharey: bool = False
) -> tuple[Figure, list[Axes]]:
    """A figure and its panels, row by row. `height` is in inches, without the legend."""
    use_style()
    height = height or (3.2 if rows == columns == 1 else min(0.7 + 2.1 * rows, 8.6))
    figure = Figure(figsize=(_WIDTH, height))
    FigureCanvasAgg(figure)
    return figure, list(figure.subplots(rows, columns, sharex=sharex, sharey=sharey, squeeze=False).flat)


def legend(figure: Figure) -> None:
    """Name each label of any panel once, below the panels. The figure grows to make room."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        drawn = {*axes.lines, *axes.collections, *axes.patches}
        handles: list[Any] = [*(child for child in axes.get_children() if child in drawn), *axes.containers]
        for handle in handles:
            label = str(handle.get_label() or "")
            if not _UNNAMED.fullmatch(label):
                entries.setdefault(textwrap.fill(label, 70), handle)
    if not entries:
        return
    with _quiet_glyphs():
        columns = _legend_columns(list(entries), 72 * figure.get_figwidth())
        # Labels are set afterwards, because matplotlib may drop those that start with an underscore.
        box = figure.legend(entries.values(), ["x"] * len(entries), loc="lower center", ncols=columns)
        for text, label in zip(box.get_texts(), entries, strict=True):
            text.set_text(label)
        figure.set_figheight(figure.get_figheight() + box.get_window_extent().height / figure.dpi)


def percent_axis(axis: Axis) -> None:
    """Label plain units as percentages on `axes.xaxis` or `axes.yaxis`."""
    axis.set_major_formatter(ticker.FuncFormatter(_percent))


def date_axis(axes: Axes) -> None:
    """Label the horizontal axis with a few short dates."""
    locator = dates.AutoDateLocator(minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]


def no_data(axes: Axes, text: str = "No data") -> None:
    """Say why a panel is empty. Its title stays, and panels that share its axes keep their ticks."""
    axes.set_axis_off()
    lines = textwrap.fill(text, max(int(80 * axes.get_position().width), 16))
    axes.text(0.5, 0.5, lines, transform=axes.transAxes, ha="center", va="center", color=GREY)


def cdf(axes: Axes, values: ArrayLike, **style: Any) -> Line2D:
    """Draw an empirical distribution function through a few hundred of its points, both tails included."""
    ordered = np.sort(np.asarray(values, dtype=float), axis=None)
    count = ordered.size
    if count <= _CDF_POINTS:
        steps = np.r_[ordered[:1], ordered]
        return axes.plot(steps, np.linspace(0, 1, steps.size), **{"drawstyle": "steps-post", **style})[0]
    tail = np.geomspace(1, count, _CDF_POINTS // 8)
    ranks = np.unique(np.r_[np.linspace(1, count, _CDF_POINTS), tail, count + 1 - tail].round().astype(int))
    return axes.plot(ordered[ranks - 1], ranks / count, **style)[0]


def save_figure(figure: Figure, folder: Path, key: str) -> None:
    """Write `key.svg` for HTML and `key.pdf` for LaTeX."""
    save_images(figure, *(Path(folder) / f"{key}.{ending}" for ending in _UNDATED))


def save_images(figure: Figure, *files: Path) -> None:
    """Lay the figure out, and write it in the format of each file's ending. The same figure gives the same bytes."""
    for axes in figure.axes:
        _plain_powers(axes.xaxis)
        _plain_powers(axes.yaxis)
    with _quiet_glyphs():
        lay_out(figure)
        for file in files:
            ending = file.suffix[1:].lower()
            with atomic(file) as scratch:
                figure.savefig(scratch, format=ending, dpi=200, metadata=_UNDATED.get(ending))


@contextmanager
def _quiet_glyphs() -> Iterator[None]:
    """A character that the font lacks is drawn as a box, which says enough."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+|Matplotlib currently does not support")
        yield


def _legend_columns(labels: list[str], room: float) -> int:
    """The fewest columns that give the fewest rows within `room` points."""
    font = FontProperties()
    handle = 5.4 * font.get_size_in_points()
    widths = [
        max(text_to_path.get_text_width_height_descent(line, font, False)[0] for line in label.split("\n"))
        for label in labels
    ]
    for rows in range(1, len(labels)):
        columns = math.ceil(len(labels) / rows)
        if sum(column.max() + handle for column in np.array_split(widths, columns)) <= room:
            return columns
    return 1


def _percent(value: float, _position: int | None) -> str:
    share = 100 * value
    digits = f"{share:,.0f}" if abs(share) >= 1000 else f"{round(share, 12) + 0.0:g}"
    return f"{digits}%".replace("-", "−")


def _plain_powers(axis: Axis) -> None:
    """Label a logarithmic axis in Unicode, since matplotlib's own labels need mathtext."""
    if isinstance(axis.get_major_formatter(), ticker.LogFormatterMathtext):
        axis.set_major_formatter(ticker.FuncFormatter(_power))
    if isinstance(axis.get_minor_formatter(), ticker.LogFormatterMathtext):
        low, high = sorted(axis.get_view_interval())
        if axis.get_scale() == "log" and high < 30 * low:
            narrow = high < 3 * low
            few = ticker.MaxNLocator(6) if narrow else ticker.LogLocator(subs=(1, 2, 5))
            if type(axis.get_major_locator()) is ticker.LogLocator:
                axis.set_major_locator(few)


def _power(value: float, _position: int | None) -> str:
    if value == 0 or 1e-3 <= abs(value) < 1e5:
        return f"{value:,g}".replace("-", "−")
    digits, exponent = f"{value:.2e}".split("e")
    factor = {1.0: "", -1.0: "−"}.get(float(digits), f"{float(digits):g}×".replace("-", "−"))
    return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"

"""A figure on its way to the report."""

from typing import NamedTuple

from matplotlib.figure import Figure as Canvas

from cppilab.report.model import Figure


class Drawing(NamedTuple):
    """A figure's label and caption, and its picture unless there is no data."""

    exhibit: Figure
    canvas: Canvas | None

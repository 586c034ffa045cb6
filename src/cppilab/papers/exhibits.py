"""Short ways to lay out a table's panel and a figure's axes."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes

from cppilab.report.figures import date_axis, percent_axis
from cppilab.report.model import Cell, Column, Panel, Row

Heading = str | tuple[str, str]
"""A row's or a column's label, or its group and its label."""


def panel(
    columns: Iterable[Heading],
    rows: Iterable[tuple[Heading, Iterable[Cell]]],
    title: str = "",
    corner: str = "",
) -> Panel:
    """A grid, from the columns' headings and each row's heading and cells."""
    return Panel(
        columns=[Column(**_named(heading)) for heading in columns],
        rows=[Row(**_named(heading), cells=list(cells)) for heading, cells in rows],
        title=title,
        corner=corner,
    )


def number(value: float, format: str = ".2f") -> Cell:
    """A value with no sampling error."""
    return Cell(value=value, format=format)


def dress(axes: Axes, title: str = "", x: str = "", y: str = "", percent: str = "y", **more: Any) -> None:
    """Name a panel and its axes. Those in `percent` show per cent, and an `x` of "date" shows dates."""
    axes.set(title=title, xlabel="" if x == "date" else x, ylabel=y, **more)
    for name in percent:
        percent_axis(getattr(axes, f"{name}axis"))
    if x == "date":
        date_axis(axes)


def _named(heading: Heading) -> dict[str, str]:
    return {"label": heading} if isinstance(heading, str) else {"group": heading[0], "label": heading[1]}

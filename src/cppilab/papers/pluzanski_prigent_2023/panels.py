"""A figure with one panel for each of the paper's samples."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from matplotlib.axes import Axes

from cppilab.papers.pluzanski_prigent_2023.cases import BY_MARKET, Case, strategy_label
from cppilab.report.drawing import Drawing
from cppilab.report.figures import legend, new_figure, no_data
from cppilab.report.model import Figure
from cppilab.report.style import Style, distinct_styles

T = TypeVar("T")


def four_panels(exhibit: Figure, data: Mapping[Case, T | None], draw: Callable[[Axes, T], None]) -> Drawing:
    """Call `draw` for each sample that has data."""
    if all(each is None for each in data.values()):
        return Drawing(exhibit, None)
    canvas, panels = new_figure(2, 2, height=5.4)
    for letter, axes, case in zip("abcd", panels, BY_MARKET, strict=True):
        axes.set_title(f"({letter}) {case.label}")
        if (found := data[case]) is None:
            no_data(axes)
        else:
            draw(axes, found)
    legend(canvas)
    return Drawing(exhibit, canvas)


def strategy_lines(names: list[str]) -> dict[str, Style]:
    """The style and label of each strategy."""
    styles = distinct_styles(names)
    return {name: {**style, "label": strategy_label(name)} for name, style in zip(names, styles, strict=True)}

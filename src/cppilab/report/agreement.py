"""The figure that a report opens with: the printed numbers against ours."""

from collections import Counter

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Chapter
from cppilab.report.scorecard import GRADES, ScorecardRow, distinct, scorecard_rows, scored_cells
from cppilab.report.style import GREY, INK

_COLORS = {
    "digit": "#12395b",
    "sampling": "#3b8fc7",
    "noisy": "#b9d9ee",
    "fitted": "#999933",
    "explained": "#e69f00",
    "unexplained": "#c2410c",
}
_LABELS, _COUNTS = -0.85, 1.22
"""Where a table's label starts and its count ends, beside a bar from 0 to 1."""
_LINEAR = 0.1
"""The axes are linear up to this size, and logarithmic beyond."""


def agreement_figure(chapters: list[Chapter]) -> Figure:
    """Every distinct quantity that could be compared, and a tally of each table."""
    rows = [row for row in distinct(scorecard_rows(chapters)) if row.status != "no_data"]
    figure, (points, bars) = new_figure(1, 2, height=3.5)
    _scatter(points, rows, chapters)
    _tallies(bars, rows, chapters)
    legend(figure)
    return figure


def _scatter(axes: Axes, rows: list[ScorecardRow], chapters: list[Chapter]) -> None:
    described = {
        (chapter.key, cell.printed.quantity or cell.printed.cell): (cell.printed.value, cell.value)
        for chapter in chapters
        for table in chapter.tables
        for cell in table.cells
        if cell.printed and not cell.printed.scored and cell.value is not None
    }
    if described:
        printed, ours = zip(*described.values(), strict=True)
        axes.plot(printed, ours, "+", markersize=3.5, mew=0.6, color=GREY, label="as the text describes it")
    for grade, color in _COLORS.items():
        if pairs := [
            (row.printed, row.reproduced) for row in rows if row.grade == grade and row.reproduced is not None
        ]:
            size = 4.5 if grade.endswith("explained") else 3
            axes.plot(*zip(*pairs, strict=True), "o", color=color, markersize=size, markeredgewidth=0)
            axes.fill([], [], color=color, label=GRADES[grade])
    axes.set_xscale("symlog", linthresh=_LINEAR)
    axes.set_yscale("symlog", linthresh=_LINEAR)
    axes.minorticks_off()
    axes.set(xlabel="Printed", ylabel="Reproduced", xmargin=0.04, ymargin=0.04)


def _tallies(axes: Axes, rows: list[ScorecardRow], chapters: list[Chapter]) -> None:
    counts: dict[tuple[str, str], Counter[str]] = {}
    for row in rows:
        counts.setdefault((row.paper, row.exhibit), Counter())[row.grade] += 1
    axes.set_axis_off()
    line = 0.0
    for chapter in chapters:
        labels = {printed.exhibit: table.label for table, _, printed in scored_cells(chapter)}
        tallies = {
            label: counts[chapter.key, key] for key, label in labels.items() if (chapter.key, key) in counts
        }
        if tallies:
            axes.text(_LABELS, line + 0.15, chapter.title, va="center", size=8.5, weight="bold")
            line += 1.15
        for label, tally in tallies.items():
            fails = label in chapter.joint_tests and not chapter.joint_tests[label].passes
            name, color = (f"{label} fails whole", _COLORS["unexplained"]) if fails else (label, INK)
            axes.text(_LABELS, line, name, va="center", size=8, color=color)
            axes.text(_COUNTS, line, f"{tally.total():,}", va="center", ha="right", size=8, color=GREY)
            left = 0.0
            for grade in (grade for grade in _COLORS if tally[grade]):
                right = left + tally[grade] / tally.total()
                box = [left, right, right, left], [line - 0.36, line - 0.36, line + 0.36, line + 0.36]
                axes.fill(*box, color=_COLORS[grade], linewidth=0)
                left = right
            line += 1
    axes.set(xlim=(_LABELS - 0.1, _COUNTS), ylim=(max(line, 10) - 0.5, -0.5))

"""The distributions of the simulated final values."""

import math
from collections.abc import Sequence

from cppilab.papers.benameur_prigent_2014.lines import Lines
from cppilab.papers.benameur_prigent_2014.names import (
    CAPITAL,
    LOWER,
    QUANTILE_FUNDS,
    guarantee_label,
    study_notes,
)
from cppilab.papers.readings import Reading
from cppilab.report.drawing import Drawing
from cppilab.report.figures import cdf, legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import line_style
from cppilab.studies.results import Results

_SHOWN_VALUES = (88, 200)
"""The paper discusses final values up to 200."""

_Panels = list[tuple[str, Sequence[str]]]


def quantile_figure(results: Results, reading: Reading, lines: Lines) -> Drawing:
    """The paper's two panels, and one each for the thresholds that it only discusses."""
    exhibit = Figure(
        key=f"quantile-distributions-{reading}",
        label="Quantile distributions",
        title="Final values under the quantile condition",
        caption=(
            "The lower curve is the better fund at that value, so curves that cross rule out first-order dominance. "
            "The paper draws (a) and (b), and only discusses (c) and (d)."
        ),
    )
    panels: _Panels = [
        ("L = q·C", QUANTILE_FUNDS),
        ("L = q·C", [name + LOWER for name in QUANTILE_FUNDS]),
        ("L = 0", ["constant_3", "constant_6", "quantile_0"]),
        ("Constant L", ["constant_3", "constant_6", "quantile_fixed"]),
    ]
    return _draw(exhibit, results, reading, lines, panels)


def shortfall_figure(results: Results, reading: Reading, lines: Lines) -> Drawing:
    """The paper's Figures A and B."""
    exhibit = Figure(
        key=f"shortfall-distributions-{reading}",
        label="Shortfall distributions",
        title="Final values under the expected shortfall",
        caption=(
            "A steeper curve is a fund with less risk and less to gain. In (a), both shortfall rules take the lowest "
            "multiple allowed, so their curves overlap."
        ),
    )
    panels: _Panels = [
        ("L under C", ["constant_3", "constant_6", "shortfall_0", "shortfall_fixed"]),
        ("L above C", ["constant_3", "constant_6", "shortfall_105", "shortfall_110"]),
    ]
    return _draw(exhibit, results, reading, lines, panels)


def _draw(exhibit: Figure, results: Results, reading: Reading, lines: Lines, panels: _Panels) -> Drawing:
    exhibit = exhibit.model_copy(update={"reading": reading, "missing": results.missing(reading)})
    if not (found := results.study(reading)):
        return Drawing(exhibit, None)
    finals, strategies = CAPITAL * found.finals(), found.study.at({})
    rows = len(panels) // 2
    canvas, all_axes = new_figure(rows, 2, height=0.5 + 2.5 * rows, sharey=True)
    for letter, axes, (title, names) in zip("abcd", all_axes, panels, strict=False):
        guarantee = strategies[names[0]].guarantee
        axes.axvline(CAPITAL * guarantee, label="Guarantee", **line_style("floor"))
        for name in names:
            cdf(axes, finals[name], **lines(strategies[name]))
        axes.set(
            title=f"({letter}) {title}, {guarantee_label(guarantee).lower()}",
            xlim=_SHOWN_VALUES,
            xlabel=f"Final value, from {CAPITAL}",
            ylabel="Simulated paths at or below" if letter in "ac" else "",
        )
        percent_axis(axes.yaxis)
    legend(canvas)
    notes = [
        f"Each curve has a standard error of at most {50 / math.sqrt(found.study.paths):.2g} percentage points.",
        *study_notes(results, reading, found, (name for _, names in panels for name in names)),
    ]
    return Drawing(exhibit.model_copy(update={"notes": notes}), canvas)

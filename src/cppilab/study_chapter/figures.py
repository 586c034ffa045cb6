"""All of the chapter's figures."""

from collections.abc import Iterator

from cppilab.report.drawing import Drawing
from cppilab.report.style import Style, distinct_styles, line_style
from cppilab.studies.results import Results
from cppilab.study_chapter.design import Design, subject
from cppilab.study_chapter.risk_figures import frontier_figure, risk_figure
from cppilab.study_chapter.value_figures import final_values_figure, start_dates_figure

_MOST_LINES = 6


def figures(results: Results) -> Iterator[Drawing]:
    """None if the study has no data."""
    if not (found := results.study(subject(results).name)):
        return
    design = Design(found)
    styles = _styles(design)
    yield risk_figure(design, styles)
    note = (
        f"Only {len(styles)} of the {len(design.names)} strategies are drawn: those that qualify, by return, "
        "and then the safest of the others. The tables have all."
    )
    for draw in (final_values_figure, frontier_figure, *([start_dates_figure] if design.history[0] else [])):
        exhibit, canvas = draw(design, styles)
        notes = [*exhibit.notes, note] if len(styles) < len(design.names) else exhibit.notes
        yield Drawing(exhibit.model_copy(update={"notes": notes}), canvas)


def _styles(design: Design) -> dict[str, Style]:
    """The lines of the leading strategies. One whose preset's colour is taken gets a spare one."""
    safest = sorted(design.names, key=lambda name: design.worst_risk(name).hits)
    leading = list(dict.fromkeys([*design.ranked(), design.focus, *safest]))[:_MOST_LINES]
    presets = {name: preset for name, preset in design.study.presets().items() if name in leading}
    colors = [line_style(preset)["color"] for preset in presets.values()]
    keys = [preset if colors.index(colors[at]) == at else "" for at, preset in enumerate(presets.values())]
    return dict(zip(presets, distinct_styles(keys), strict=True))

"""All of the chapter's figures."""

from collections.abc import Iterator

from cppilab.report.drawing import Drawing
from cppilab.report.style import distinct_styles
from cppilab.studies.chapter.design import Design, subject
from cppilab.studies.chapter.risk_figures import frontier_figure, risk_figure
from cppilab.studies.chapter.value_figures import final_values_figure, start_dates_figure
from cppilab.studies.results import Results


def figures(results: Results) -> Iterator[Drawing]:
    """None if the study has no data."""
    if found := results.study(subject(results).name):
        design = Design(found)
        styles = dict(zip(design.names, distinct_styles(list(design.study.presets().values())), strict=True))
        yield risk_figure(design, styles)
        yield final_values_figure(design, styles)
        yield frontier_figure(design, styles)
        if design.history[0]:
            yield start_dates_figure(design, styles)

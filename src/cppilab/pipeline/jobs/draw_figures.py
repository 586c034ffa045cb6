"""A chapter's figures."""

from importlib import import_module
from pathlib import Path

from cppilab.core.files import write_json
from cppilab.pipeline.jobs.chapter import results_of
from cppilab.pipeline.layout import FIGURE_LIST
from cppilab.report.figures import save_figure
from cppilab.studies.inputs import ChapterInputs


def draw_figures(task: ChapterInputs, folder: Path) -> None:
    exhibits = []
    with results_of(task) as results:
        for exhibit, canvas in import_module(f"{task.package}.chapter").figures(results):
            if canvas is not None:
                save_figure(canvas, folder, exhibit.key)
            exhibits.append(exhibit.model_dump() | {"drawn": canvas is not None})
    write_json(folder / FIGURE_LIST, {"figures": exhibits})

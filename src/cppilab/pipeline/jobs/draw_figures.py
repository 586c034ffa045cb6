"""A chapter's figures."""

from importlib import import_module
from pathlib import Path

from cppilab.core.files import write_json
from cppilab.pipeline.layout import FIGURE_LIST
from cppilab.report.figures import save_figure
from cppilab.studies.inputs import ChapterInputs
from cppilab.studies.results import Results


def draw_figures(task: ChapterInputs, folder: Path) -> None:
    exhibits = []
    for exhibit, canvas in import_module(f"{task.package}.chapter").figures(Results(task)):
        if canvas is not None:
            save_figure(canvas, folder, exhibit.key)
        exhibits.append(exhibit.model_dump() | {"drawn": canvas is not None})
    write_json(folder / FIGURE_LIST, {"figures": exhibits})

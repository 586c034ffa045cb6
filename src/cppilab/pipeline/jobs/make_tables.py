"""A chapter's text, findings and tables."""

from importlib import import_module
from pathlib import Path

from cppilab.core.files import write_json
from cppilab.pipeline.jobs.chapter import results_of
from cppilab.studies.inputs import ChapterInputs


def make_tables(task: ChapterInputs, tables: Path) -> None:
    with results_of(task) as results:
        chapter = import_module(f"{task.package}.chapter").chapter(results)
    write_json(tables, chapter.model_dump(exclude_defaults=True))

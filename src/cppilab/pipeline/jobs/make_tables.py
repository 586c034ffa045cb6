"""A chapter's text, findings and tables."""

from importlib import import_module
from pathlib import Path

from cppilab.core.files import write_json
from cppilab.studies.inputs import ChapterInputs
from cppilab.studies.results import Results


def make_tables(task: ChapterInputs, tables: Path) -> None:
    chapter = import_module(f"{task.package}.chapter").chapter(Results(task))
    write_json(tables, chapter.model_dump(exclude_defaults=True))

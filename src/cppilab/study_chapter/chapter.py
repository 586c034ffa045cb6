"""The chapter's text and tables, and its figures."""

from cppilab.report.model import Chapter
from cppilab.studies.results import Results
from cppilab.study_chapter.figures import figures
from cppilab.study_chapter.outline import outline
from cppilab.study_chapter.tables import tables

__all__ = ["chapter", "figures"]


def chapter(results: Results) -> Chapter:
    """The chapter with its tables."""
    return outline(results).model_copy(update={"tables": list(tables(results))})

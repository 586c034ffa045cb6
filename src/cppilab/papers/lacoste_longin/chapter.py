"""The chapter's text and tables, and its figures."""

from cppilab.papers.lacoste_longin.figures import figures
from cppilab.papers.lacoste_longin.outline import outline
from cppilab.papers.lacoste_longin.tables import tables
from cppilab.report.model import Chapter
from cppilab.studies.results import Results

__all__ = ["chapter", "figures"]


def chapter(results: Results) -> Chapter:
    """The chapter with its tables."""
    return outline(results).model_copy(update={"tables": list(tables(results))})

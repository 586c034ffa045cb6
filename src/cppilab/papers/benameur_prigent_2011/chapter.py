"""The chapter's text and tables, and its figures."""

from cppilab.papers.benameur_prigent_2011.figures import figures
from cppilab.papers.benameur_prigent_2011.outline import outline
from cppilab.papers.benameur_prigent_2011.tables import tables
from cppilab.report.model import Chapter
from cppilab.studies.results import Results

__all__ = ["chapter", "figures"]


def chapter(results: Results) -> Chapter:
    """The chapter with its tables."""
    return outline(results).model_copy(update={"tables": list(tables(results))})

"""Opening the results of a chapter."""

from collections.abc import Iterator
from contextlib import contextmanager

from cppilab.core.errors import InputError
from cppilab.papers.spec import known_papers
from cppilab.studies.inputs import ChapterInputs
from cppilab.studies.results import Results


@contextmanager
def results_of(task: ChapterInputs) -> Iterator[Results]:
    """A paper's chapter finds its results by name. One that its configuration has lost is bad input."""
    try:
        yield Results(task)
    except KeyError as error:
        if task.key not in known_papers():
            raise
        raise InputError(
            f"config/papers/{task.key}.yaml: the chapter looks for {error} and does not find it. "
            "Keep the names of the paper's studies, samples and strategies."
        ) from error

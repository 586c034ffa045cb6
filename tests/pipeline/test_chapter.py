import pytest

from cppilab.core.errors import InputError
from cppilab.pipeline.jobs.make_tables import make_tables
from cppilab.studies.inputs import ChapterInputs


def test_a_name_lost_from_a_papers_configuration_is_named(tmp_path):
    task = ChapterInputs(key="lacoste-longin", package="cppilab.papers.lacoste_longin")
    with pytest.raises(InputError, match=r"config/papers/lacoste-longin.yaml: the chapter looks for '\w+'"):
        make_tables(task, tmp_path / "tables.json")
    assert not list(tmp_path.iterdir())

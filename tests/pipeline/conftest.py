import shutil

import pytest
from projects import Project

from cppilab.markets.bundled import bundled_closes

CONFIG = """
studies:
  small:
    market: mine
    start: 2010-01-01
    end: 2019-12-31
    horizon: 2
    rate: 0.02
    paths: 3000
    models: [{kind: circular_bootstrap, block: 12}]
    strategies: [standard, ex_post_rc]
    grid: {multiple: [3, 6]}
"""


def create(folder):
    """One small study on a price file."""
    project = Project(folder)
    project.write("config/config.yaml", CONFIG)
    project.write("data/prices/mine.csv", bundled_closes()["2009":"2020"].to_csv())
    return project


@pytest.fixture
def fresh(tmp_path):
    return create(tmp_path / "new project")


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    project = create(tmp_path_factory.mktemp("original"))
    project.jobs = project.run(project.report, cores=2)
    return project


@pytest.fixture
def done(original, tmp_path):
    """A copy of a project whose report is made."""
    return Project(shutil.copytree(original.folder, tmp_path / "copied project"))

"""What release 07c6ada offered and stored still works. record.py made the archive with that release."""

import runpy
import shutil
import tarfile
from pathlib import Path

import pandas as pd
import pytest
from projects import Project
from promises.surface import required, surface

from cppilab.core.files import read_json
from cppilab.core.parquet import read_table

pytestmark = pytest.mark.xdist_group("promises")


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(Path(__file__).with_name("released.tar.xz")) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    return folder


def test_every_name_argument_flag_and_key_is_still_there_and_no_more_is_required(released):
    lines = set((released / "surface.txt").read_text().splitlines())
    was_required = {line for line in lines if line.startswith("required ")}
    assert lines - was_required - surface() == set()
    known = {line for line in required() if f"name {line.split()[1].partition('(')[0]}" in lines}
    assert known <= was_required


@pytest.mark.parametrize(("page", "name"), [("api", "today"), ("analytics", "jumps"), ("models", "returns")])
def test_the_released_manuals_examples_run(released, page, name):
    assert name in runpy.run_path(str(released / f"{page}.py"))


def test_every_stored_file_opens(released):
    results = released / "project/results"
    assert all(read_table(file)[0].num_columns for file in results.rglob("*.parquet"))
    assert len([read_json(file) for file in results.rglob("*.json")]) > 4


def summary(project):
    """A parameter set is named by a hash, which new parameters change. So the sets are numbered."""
    frame = pd.read_parquet(project.folder / project.summary)
    frame["parameters"] = frame["parameters"].factorize()[0]
    return frame.set_index(["parameters", "strategy", "versus", "measure"])


@pytest.mark.slow
def test_the_project_runs_whole_and_gives_its_numbers_again(released, tmp_path):
    before = Project(released / "project")
    project = Project(shutil.copytree(before.folder, tmp_path / "project"))
    jobs = project.run("all", "results/scorecard.csv", "reports/index.html", "reports/report.tex")
    assert (jobs["simulate"], jobs["render_report"]) == (2, 1)
    assert "An invented index" in project.read(project.report).decode()
    assert "unrecorded" not in project.read("reports/provenance.html").decode()
    assert project.read("data/downloads/invented.parquet") == before.read("data/downloads/invented.parquet")

    old, new = summary(before), summary(project)
    pd.testing.assert_frame_equal(new.loc[old.index, old.columns], old, rtol=1e-8, atol=1e-10)

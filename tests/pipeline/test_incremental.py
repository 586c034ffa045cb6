"""Which jobs each kind of change reruns."""

import shutil
from importlib.metadata import version

import pytest

from cppilab.core.source import PACKAGE

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workflow")]

UPGRADE = """
import importlib.metadata as metadata
installed = metadata.version
metadata.version = lambda name: "99.0" if name == "arch" else installed(name)
"""


def test_a_first_run_simulates_each_parameter_set_once(original):
    # The grid's multiple of 6 is the baseline's own.
    assert original.jobs["simulate"] == 2
    assert original.jobs["draw_paths"] == original.jobs["render_report"] == 1
    assert str(original.folder / original.report) in original.output


def test_nothing_runs_if_files_were_only_touched(done):
    for name in ("data/prices/mine.csv", "config/config.yaml"):
        (done.folder / name).touch()
    assert not done.run(done.report)


def test_prices_after_the_samples_end_rerun_no_simulation(done):
    done.edit("2020-12-31,", "2021-01-04,3700.65\n2020-12-31,", "data/prices/mine.csv")
    assert done.run(done.report) == {"cut_samples": 1}


def test_a_price_inside_the_sample_reruns_the_simulations(done, original):
    done.edit("\n2015-06-05,2", "\n2015-06-05,1", "data/prices/mine.csv")
    assert done.run(done.summary)["simulate"] == 2
    assert done.read() != original.read()


def test_one_more_grid_value_runs_one_simulation(done):
    done.edit("[3, 6]", "[3, 4, 6]")
    assert done.run(done.summary) == {"simulate": 1, "aggregate_study": 1}


def test_a_parameter_reruns_only_what_depends_on_it(done):
    done.edit("rate: 0.02", "rate: 0.02\n    shortfall_limit: 0.05")
    assert set(done.planned(done.report)) == {
        "judge_study",
        "make_tables",
        "draw_figures",
        "render_report",
    }
    done.edit("rate: 0.02", "rate: 0.03")
    assert done.planned(done.summary) == {"simulate": 2, "aggregate_study": 1}


def test_a_template_reruns_the_report_and_engine_code_the_simulations(done, tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "cppilab", ignore=shutil.ignore_patterns("__pycache__"))
    done.environment["PYTHONPATH"] = str(tmp_path)
    with (tmp_path / "cppilab/report/templates/chapter.html").open("a") as template:
        template.write("\n")
    assert done.run(done.report, new_python=True) == {"render_report": 1}
    with (tmp_path / "cppilab/engine/step.py").open("a") as source:
        source.write("# changed\n")
    assert done.planned(done.summary, new_python=True) == {"simulate": 2, "aggregate_study": 1}


def test_an_upgrade_reruns_everything_or_else_the_report_says_which_versions_it_mixes(done):
    done.customise(UPGRADE)
    assert done.run(done.report, "--rerun-triggers=mtime", "--forcerun=render_report", new_python=True) == {
        "render_report": 1
    }
    assert "Some results come from another version of arch." in done.output
    assert f"{version('arch')} and 99.0" in done.read("reports/provenance.html").decode()
    assert done.run(done.summary, new_python=True)["simulate"] == 2
    assert b'"arch": ["99.0"]' in done.read()

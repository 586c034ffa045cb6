"""Runs that are split, killed, damaged or given bad input."""

import os
import shutil
import signal
import time

import pytest

from cppilab.pipeline.housekeeping import lock_project

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workflow")]

# Makes the first simulation hang halfway through writing a file.
HANG = """
import pathlib, sys, time
if "cppilab.pipeline.worker" in sys.orig_argv:
    import pyarrow.parquet
    write = pyarrow.parquet.write_table
    def write_half(table, path, **options):
        if "moments" not in path.name:
            return write(table, path, **options)
        path.write_bytes(b"PAR1 half a file")
        pathlib.Path("hanging").touch()
        time.sleep(600)
    pyarrow.parquet.write_table = write_half
"""


def test_results_do_not_depend_on_cores_or_on_the_size_of_jobs(fresh, original):
    fresh.edit("studies:", "paths_per_job: 2000\nstudies:")
    assert fresh.run(fresh.summary, cores=1)["simulate"] == 4
    assert fresh.read() == original.read()


def test_a_run_killed_while_writing_resumes_to_the_same_results(fresh, original):
    fresh.customise(HANG)
    with fresh.start(fresh.summary) as process:
        while not (fresh.folder / "hanging").exists():
            assert process.poll() is None, process.stdout.read()
            time.sleep(0.1)
        os.killpg(process.pid, signal.SIGKILL)
    assert list(fresh.folder.rglob("*.partial"))
    fresh.customise("")
    assert fresh.run(fresh.summary) == {"simulate": 2, "aggregate_study": 1}
    assert fresh.read() == original.read()
    assert not list(fresh.folder.rglob("*.partial"))


def test_truncated_files_are_made_again(done, original):
    for file in (next(done.folder.rglob("moments-0.parquet")), next(done.folder.rglob("fit.json"))):
        file.write_bytes(file.read_bytes()[:-20])
    (done.folder / done.summary).write_bytes(b"PAR1")
    assert done.run(done.summary)["fit_model"] == 1
    assert done.read() == original.read()


def test_a_truncated_sample_is_cut_again(done, original):
    sample = next(done.folder.glob("results/samples/*.parquet"))
    sample.write_bytes(sample.read_bytes()[:-20])
    assert done.run(done.summary)["cut_samples"] == 1
    assert sample.read_bytes() == original.read(sample.relative_to(done.folder))


def test_a_change_is_seen_behind_deleted_results(done):
    shutil.rmtree(done.folder / "results/studies")
    done.edit("studies:", "seed: 2\nstudies:")
    assert done.planned(done.report)["simulate"] == 2


def test_a_file_damaged_inside_is_named_and_not_used(done):
    paths = next(done.folder.rglob("paths.parquet"))
    content = bytearray(paths.read_bytes())
    content[len(content) // 3] ^= 0xFF
    paths.write_bytes(content)
    done.edit("[3, 6]", "[3, 4, 6]")
    done.run(done.summary, fails=True)
    assert "paths.parquet: the file is damaged" in done.output
    assert "Traceback" not in done.output


def test_a_second_run_in_the_same_project_is_refused(done):
    with lock_project(done.folder):
        done.run(done.report, fails=True)
    assert "another run is using this project" in done.output


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("config/config.yaml", "paths:", "pathz:", "studies.small.pathz: unknown key"),
        ("config/config.yaml", "2010-01-01", "2019-10-01", "mine.csv): too short a history"),
        ("data/prices/mine.csv", "\n2015-06-05,", "\n2015-06-05,-", "mine.csv"),
    ],
)
def test_bad_input_is_named_and_loses_nothing(done, original, name, old, new, message):
    done.edit(old, new, name)
    assert not done.run(done.report, fails=True)
    assert message in done.output
    assert "Traceback" not in done.output
    assert done.read(done.report) == original.read(done.report)

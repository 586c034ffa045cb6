"""Runs that are split, stopped, damaged or given bad input."""

import os
import shutil
import signal
import time

import psutil
import pytest

from cppilab.core.processes import has_ended

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workflow")]

# Makes a simulation hang halfway through writing a file.
HANG = """
import os, pathlib, sys, time
if "cppilab.pipeline.worker" in sys.orig_argv:
    import pyarrow.parquet
    def write_half(table, path, **options):
        path.write_bytes(b"PAR1 half a file")
        pathlib.Path(f"hanging-{os.getpid()}").touch()
        time.sleep(600)
    pyarrow.parquet.write_table = write_half
"""


def hang(project):
    """Start a run that has one simulation to do, and give its process and its worker's."""
    project.customise(HANG)
    process = project.start(project.summary)
    while not (marks := list(project.folder.glob("hanging-*"))):
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.05)
    project.customise("")
    marks[0].unlink()
    return process, psutil.Process(int(marks[0].name.partition("-")[2]))


def ends(worker):
    for _ in range(600):
        if has_ended(worker.pid):
            return True
        time.sleep(0.05)
    worker.kill()
    return False


def test_results_do_not_depend_on_cores_or_on_the_size_of_jobs(fresh, original):
    fresh.edit("studies:", "paths_per_job: 2000\nstudies:")
    assert fresh.run(fresh.summary, cores=1)["simulate"] == 4
    assert fresh.read() == original.read()


def test_a_run_that_is_stopped_in_any_way_leaves_no_process_and_resumes(done, original):
    shutil.rmtree(next(done.folder.rglob("moments-0.parquet")).parent)
    (done.folder / done.summary).unlink()

    process, worker = hang(done)
    worker.kill()
    output = process.communicate()[0]
    assert (process.returncode, "Traceback" in output) == (1, False)
    assert "was killed, as happens when the machine runs out of memory" in output

    process, worker = hang(done)
    os.killpg(process.pid, signal.SIGINT)  # As Ctrl-C does.
    assert "Traceback" not in process.communicate()[0]
    assert ends(worker)

    process, worker = hang(done)
    (unfinished,) = done.folder.rglob("*.partial")
    assert done.planned(done.summary) == {"simulate": 1, "aggregate_study": 1}
    done.run(done.summary, fails=True)
    assert "another run is using this project" in done.output
    process.kill()
    process.communicate()
    assert ends(worker)
    assert unfinished.exists()

    assert done.run(done.summary) == {"simulate": 1, "aggregate_study": 1}
    assert done.read() == original.read()
    assert not unfinished.exists()


def test_truncated_files_are_made_again(done, original):
    sample = next(done.folder.glob("results/samples/*.parquet"))
    for file in (sample, next(done.folder.rglob("moments-0.parquet")), next(done.folder.rglob("fit.json"))):
        file.write_bytes(file.read_bytes()[:-20])
    (done.folder / done.summary).write_bytes(b"PAR1")
    assert done.run(done.summary)["fit_model"] == 1
    assert done.read() == original.read()
    assert sample.read_bytes() == original.read(sample.relative_to(done.folder))


def test_a_change_is_seen_behind_deleted_results_and_without_snakemakes_records(done, original):
    done.edit("studies:", "seed: 2\nstudies:")
    shutil.move(done.folder / "results/studies", done.folder / "aside")
    assert done.planned(done.report)["simulate"] == 2
    shutil.move(done.folder / "aside", done.folder / "results/studies")
    shutil.rmtree(done.folder / ".snakemake")
    assert done.run(done.summary)["simulate"] == 2
    assert done.read() != original.read()
    assert not (done.folder / done.report).exists()


def test_a_file_damaged_inside_is_named_and_not_used(done):
    paths = next(done.folder.rglob("paths.parquet"))
    content = bytearray(paths.read_bytes())
    content[len(content) // 3] ^= 0xFF
    paths.write_bytes(content)
    done.edit("[3, 6]", "[3, 4, 6]")
    done.run(done.summary, fails=True)
    assert "paths.parquet: the file is damaged" in done.output
    assert "Traceback" not in done.output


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

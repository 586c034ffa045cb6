"""A run removes and replaces only what cppilab wrote."""

import os
import time

import pandas as pd
import pytest

from cppilab.core.errors import InputError
from cppilab.pipeline.housekeeping import Repairs, remove_scratch

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workflow")]

MINE = {
    "results/notes.json": '{"mine": 1}',
    "results/empty.parquet": "",
    "results/draft.partial": "mine",
    "results/logs/mine.error": "mine",
    "results/downloads/mine.json": "[]",
    "results/samples/mine.parquet": "PAR1",
    "results/studies/small/notes.json": "{",
    "results/experiments/mine/first/notes.txt": "mine",
    "reports/notes.html": "mine",
}


def contents(project):
    files = (file for file in project.folder.rglob("*") if file.is_file() and ".snakemake" not in file.parts)
    return {file: (file.read_bytes(), file.stat().st_mtime_ns) for file in files}


def test_a_dry_run_changes_nothing_and_a_real_one_keeps_a_users_files(done):
    for name, text in MINE.items():
        done.write(name, text)
    (done.folder / done.summary).write_bytes(b"PAR1")
    before = contents(done)
    assert done.planned(done.summary)
    assert contents(done) == before
    assert done.run(done.summary)["aggregate_study"] == 1
    assert {name: done.read(name).decode() for name in MINE} == MINE


@pytest.mark.parametrize(
    "name",
    [
        "results/scorecard.csv",
        "results/digest.json",
        "results/studies/small/summary.parquet",
        "results/chapters/study-small/figures/mine.svg",
        "results/chapters/study-small/figures/more/notes.txt",
        "reports/index.html",
    ],
)
def test_a_users_file_where_a_job_writes_stops_the_run(done, name):
    done.write(name, '{"mine": 1}')
    if name.endswith(".parquet"):
        pd.DataFrame({"mine": [1]}).to_parquet(done.folder / name)
    if name.startswith("reports"):
        done.write("reports/.report-files", "report.tex\nreport.pdf\n")
    before = contents(done)
    with pytest.raises(InputError, match=f"{name.removesuffix('/notes.txt')}: not written by cppilab"):
        Repairs(done.folder, []).carry_out()
    assert contents(done) == before


def test_a_users_plot_beside_an_experiments_tables_stops_the_run(tmp_path):
    (folder := tmp_path / "results/experiments/lacoste-longin/market").mkdir(parents=True)
    (folder / "mine.svg").write_text("<svg>Matplotlib</svg>")
    with pytest.raises(InputError, match=r"mine\.svg: not written by cppilab"):
        Repairs(tmp_path, []).carry_out()


def test_the_unfinished_file_of_a_job_on_another_machine_is_given_a_day(tmp_path):
    (tmp_path / "results").mkdir()
    live, dead = (tmp_path / f"results/.{name}.json.00000000-99999999-0123abcd.partial" for name in "ab")
    for file, hours in ((live, 23), (dead, 25)):
        file.touch()
        os.utime(file, (time.time() - 3600 * hours,) * 2)
    remove_scratch(tmp_path)
    assert (live.exists(), dead.exists()) == (True, False)

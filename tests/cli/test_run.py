import os
import subprocess
import sys
from pathlib import Path

import pytest
from snakemake.cli import parse_args

from cppilab.cli import launcher
from cppilab.cli.invocation import invocation
from cppilab.core.errors import InputError
from cppilab.markets.downloads.store import read_download
from cppilab.pipeline.shipped import shipped

COMMAND = Path(sys.executable).with_name("cppilab")


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SNAKEMAKE_PROFILE", raising=False)
    for name, text in {"mine": "cores: 3\nscheduler: ilp", "bare": "keep-going: true"}.items():
        Path(name).mkdir()
        Path(name, "config.yaml").write_text(text)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("", {"nolock": True, "scheduler": "greedy", "jobs": None}),
        ("-c7", {"cores": 7}),
        ("-j 5", {"cores": None, "jobs": 5}),
        ("--profile mine", {"cores": 3, "scheduler": "ilp", "nolock": True}),
        ("--workflow-profile=mine --cores 2", {"cores": 2, "scheduler": "ilp", "nolock": True}),
        ("--workflow-profile slurm", {"executor": "slurm"}),
        (f"--profile {shipped('profiles/slurm')}", {"executor": "slurm", "retries": 1}),
        ("--profile none", {"nolock": True}),
        ("-np --forcerun simulate -- a b", {"dryrun": True, "targets": ["a", "b"]}),
    ],
)
def test_the_users_arguments_win_over_the_defaults(typed, expected):
    if "slurm" in typed:
        pytest.importorskip("snakemake_executor_plugin_slurm")
    settings = vars(parse_args(invocation(typed.split()).arguments)[1])
    assert {key: settings[key] for key in expected} == expected


@pytest.mark.parametrize(
    ("typed", "limit"), [("", None), ("--max-jobs-per-timespan 5/1m", 5), ("--workflow-profile slurm", 100)]
)
def test_jobs_are_rationed_only_on_a_cluster_or_on_request(typed, limit, monkeypatch):
    if "slurm" in typed:
        pytest.importorskip("snakemake_executor_plugin_slurm")
    seen = []
    monkeypatch.setattr(launcher, "args_to_api", lambda settings, _: seen.append(settings))
    launcher.launch(invocation([*typed.split(), "--dry-run"]))
    assert getattr(seen[0].max_jobs_per_timespan, "max_jobs", None) == limit


def test_all_cores_are_used_unless_something_says_otherwise(monkeypatch):
    assert invocation(["--profile", "bare"]).arguments[:2] == ["--cores", "all"]
    monkeypatch.setenv("SNAKEMAKE_PROFILE", "mine")
    assert parse_args(invocation([]).arguments)[1].cores == 3


def test_a_misspelt_profile_is_refused_rather_than_ignored():
    with pytest.raises(InputError, match="did you mean 'slurm'"):
        invocation(["--workflow-profile", "slrum"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("study", "errors"),
    [
        ("{market: spx, horizon: -1, rate: 3, strategies: [standard]}", ["s.horizon", "s.rate"]),
        ("{market: mine, horizon: 1, rate: 0, strategies: [standard]}", ["data/prices/mine.csv"]),
    ],
)
def test_a_refused_run_shows_its_errors_once_and_nothing_else(study, errors):
    Path("config").mkdir()
    Path("config/config.yaml").write_text(f"studies:\n  s: {study}")
    done = subprocess.run(
        [COMMAND, "run", "--cores", "1"],
        capture_output=True,
        text=True,
        env={**os.environ, "PATH": os.defpath},
    )
    lines = [line for line in done.stderr.splitlines() if "running:" not in line]
    assert (done.returncode, done.stdout, len(lines)) == (1, "", len(errors)), done.stderr
    assert lines[0].startswith("error: ")
    assert all(cause in line for cause, line in zip(errors, lines, strict=True))


# Every Python process of the run loads this first, so none reaches for the network.
FAKE_YAHOO = """
import os
import pandas as pd
try:
    from cppilab.markets.downloads import yahoo
except ImportError as error:
    raise SystemExit(repr(error))

def fetch(ticker, adjusted, span, seconds):
    if not os.environ["DAYS"]:
        raise yahoo.DownloadError("the line is down")
    days = pd.bdate_range("2024-01-01", periods=int(os.environ["DAYS"]))
    return pd.DataFrame({"close": range(100, 100 + len(days))}, days, dtype=float)

yahoo._fetch = fetch
"""


@pytest.mark.slow
def test_update_downloads_where_run_does_not_and_fails_if_the_download_does():
    Path("sitecustomize.py").write_text(FAKE_YAHOO)
    Path("config").mkdir()
    Path("config/config.yaml").write_text(
        "markets: {m: {ticker: FAKE}}\n"
        "studies: {s: {market: m, end: today, horizon: 1, rate: 0, strategies: [standard]}}"
    )

    places = os.pathsep.join([str(Path.cwd()), *filter(None, [os.environ.get("PYTHONPATH")])])

    def closes_after(command, days):
        done = subprocess.run(
            [COMMAND, command, "--cores", "1", "results/samples/index.json"],
            capture_output=True,
            env={**os.environ, "CPPILAB_OFFLINE": "0", "PYTHONPATH": places, "DAYS": str(days)},
        )
        return done.returncode, len(read_download(Path("data/downloads/m.parquet")).values)

    assert closes_after("run", 150) == closes_after("run", 155) == (0, 150)
    assert closes_after("update", 155) == (0, 155)
    assert closes_after("update", "") == (1, 155)

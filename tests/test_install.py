"""The package as users get it: installed outside the checkout, and run with no environment activated."""

import csv
import html
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

pytestmark = pytest.mark.slow

ROOT = Path(__file__).resolve().parents[1]
UV = shutil.which("uv", path=Path(sys.executable).parent) or shutil.which("uv")
ODD = r"<b>x</b> _ % & \ $"


def call(*words, cwd, env=None):
    done = subprocess.run(list(map(str, words)), cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(folder, how):
    """Make a new environment in `folder`, and give a function that runs its `cppilab`."""
    if not UV or not shutil.which("git"):
        pytest.skip("uv and git are needed")
    source, env = folder / "source", folder / "my env"
    shutil.copytree(ROOT / "src", source / "src", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("workflow", "profiles", "config"):
        shutil.copytree(ROOT / name, source / name)
    for name in (
        "pyproject.toml",
        "README.md",
        "LICENSE",
        "Snakefile",
        "environment.yml",
        "requirements.lock",
    ):
        shutil.copy(ROOT / name, source)
    if how == "wheel":
        call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, cwd=source)
        (package,) = folder.glob("*.whl")
    else:
        author = ("-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
        for words in (("init",), ("add", "."), (*author, "commit", "-m", "All")):
            call("git", *words, cwd=source)
        package = f"git+{source.as_uri()}"
    call(UV, "venv", "--python", sys.executable, env, cwd=folder)
    call(UV, "pip", "install", "--python", env, "--constraint", "requirements.lock", package, cwd=source)
    shutil.rmtree(source)
    hidden = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE", "VIRTUAL_ENV")
    variables = {name: value for name, value in os.environ.items() if name not in hidden}
    places = [place for place in os.get_exec_path() if not Path(place).is_relative_to(sys.prefix)]
    variables |= {"PATH": os.pathsep.join(places), "CPPILAB_OFFLINE": "1"}
    return lambda *words, cwd=folder: call(env / "bin" / "cppilab", *words, cwd=cwd, env=variables)


def check_papers(cppilab, folder):
    """One cheap result is made, and the rest is planned."""
    cppilab("init", "the papers", "--papers")
    project, target = folder / "the papers", "results/experiments/pluzanski-prigent-2023/backtests"
    cppilab("run", target, cwd=project)
    assert list((project / target).glob("*.parquet"))
    planned = cppilab("run", "-n", cwd=project)
    for paper in yaml.safe_load((ROOT / "config/config.yaml").read_text())["papers"]:
        assert f"results/chapters/{paper}/tables.json" in planned


def test_from_a_wheel_the_example_runs_as_it_is_and_the_papers_resolve(tmp_path):
    cppilab, project = install(tmp_path, "wheel"), tmp_path / "my fund"
    cppilab("init", project.name)
    first, again = cppilab("run", cwd=project), cppilab("run", cwd=project)
    assert first == again
    assert first.count("Run “") == 1
    assert first.endswith(f"Report: {project / 'reports/index.html'}\n")
    assert "Chance of failure" in (project / "reports/index.html").read_text()
    assert list((tmp_path / "my env").glob("lib/*/site-packages/cppilab/py.typed"))
    check_papers(cppilab, tmp_path)


def test_from_a_git_url_odd_names_stay_text_in_every_format(tmp_path):
    cppilab, project = install(tmp_path, "git"), tmp_path / "my fund"
    cppilab("init", project.name)
    title, untitled, strategy, market = (
        f"={kind} {ODD}" for kind in ("title", "study", "strategy", "market")
    )
    study = {"market": "spx", "horizon": 1, "rate": 0.03, "paths": 500, "models": ["iid_bootstrap"]}
    study |= {"title": title, "strategies": {strategy: {"preset": "standard", "multiple": 2}}}
    empty = {**study, "title": "", "market": "far"}
    markets = {"spx": {"name": market}, "far": {"ticker": "^N225"}}
    config = {"markets": markets, "studies": {f"../{ODD}": study, untitled: empty}}
    (project / "config/config.yaml").write_text(yaml.safe_dump(config))
    assert f"Run “{strategy}”" in cppilab("run", cwd=project)

    reports = project / "reports"
    pages = "".join(page.read_text() for page in reports.glob("*.html"))
    assert "<b>x" not in pages
    assert all(name in html.unescape(pages) for name in (title, untitled, strategy, market))
    fields = {
        field
        for file in reports.rglob("*.csv")
        for row in csv.reader(file.read_text(encoding="utf-8-sig").splitlines())
        for field in row
    }
    assert {f"'{strategy}", f"'{market}"} <= fields
    assert not any(field.startswith("=") for field in fields)
    if shutil.which("latexmk") and shutil.which("pdftotext"):
        text = "".join(call("pdftotext", "report.pdf", "-", cwd=reports).split())
        assert all("".join(name.split()) in text for name in (title, untitled, strategy, market))

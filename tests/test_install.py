"""Installing from a wheel and from a git URL. papers/test_default_run.py reproduces the papers with the wheel."""

import sys

import pytest
from installing import UV, call, copy_source

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("papers")]


def files(package):
    found = (file for file in package.rglob("*") if file.is_file() and "__pycache__" not in file.parts)
    return {file.relative_to(package): file.read_bytes() for file in found}


def test_the_example_runs_as_it_is(installed, tmp_path):
    project = tmp_path / "my fund"
    installed("init", project.name, cwd=tmp_path)
    first, again = installed("run", cwd=project), installed("run", cwd=project)
    assert first == again
    assert first.count("Run “") == 1
    assert first.endswith(f"Report: {project / 'reports/index.html'}\n")
    assert "Chance of failure" in (project / "reports/index.html").read_text()
    assert list(project.glob(".snakemake/cache/matplotlib/fontlist*"))  # The user has no home to keep it in.
    assert (installed.package / "py.typed").exists()


def test_a_git_url_installs_the_same_files_as_the_wheel(installed, tmp_path):
    source = copy_source(tmp_path / "source")
    author = ("-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    for words in (("init",), ("add", "."), (*author, "commit", "-m", "All")):
        call("git", *words, cwd=source)
    options = ("--python", sys.executable, "--no-deps", "--target", "target")
    call(UV, "pip", "install", *options, f"git+{source.as_uri()}", cwd=tmp_path)
    assert files(tmp_path / "target/cppilab") == files(installed.package)

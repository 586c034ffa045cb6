import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from cppilab.markets.bundled import bundled_closes

ROOT = Path(__file__).parents[2]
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


class Project:
    """A folder with one small study on a price file, run by the real Snakemake."""

    summary = "results/studies/small/summary.parquet"
    report = "reports/index.html"

    def __init__(self, folder):
        self.folder, self.environment = folder, dict(os.environ)

    def create(self):
        self.write("config/config.yaml", CONFIG)
        self.write("data/prices/mine.csv", bundled_closes()["2009":"2020"].to_csv())
        return self

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)

    def edit(self, old, new, name="config/config.yaml"):
        text = (self.folder / name).read_text()
        assert old in text
        self.write(name, text.replace(old, new))

    def start(self, *arguments, cores=1):
        command = [
            sys.executable,
            "-m",
            "snakemake",
            *arguments,
            "-s",
            ROOT / "Snakefile",
            "--cores",
            str(cores),
        ]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(
            command, cwd=self.folder, env=self.environment, start_new_session=True, **pipes
        )

    def run(self, *arguments, cores=1, fails=False):
        process = self.start(*arguments, cores=cores)
        self.output = process.communicate()[0]
        assert bool(process.returncode) == fails, self.output
        return Counter(re.findall(r"^Finished jobid: \d+ \(Rule: (\w+)\)", self.output, re.MULTILINE))

    def planned(self, target):
        self.run(target, "--dry-run")
        return Counter(re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):", self.output, re.MULTILINE))

    def read(self, name=summary):
        return (self.folder / name).read_bytes()


@pytest.fixture
def fresh(tmp_path):
    return Project(tmp_path / "new project").create()


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("original")).create()
    project.jobs = project.run(project.report, cores=2)
    return project


@pytest.fixture
def done(original, tmp_path):
    """A copy of a project whose report is made."""
    return Project(shutil.copytree(original.folder, tmp_path / "copied project"))

"""Projects in a test's own folder, run by the real Snakemake."""

import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]


class Project:
    """`output` holds what the last run printed."""

    summary = "results/studies/small/summary.parquet"
    report = "reports/index.html"

    def __init__(self, folder):
        self.folder, self.environment = folder, dict(os.environ)

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")

    def edit(self, old, new, name="config/config.yaml"):
        text = (self.folder / name).read_text(encoding="utf-8")
        assert old in text
        self.write(name, text.replace(old, new))

    def customise(self, code):
        """Have each Python process of later runs start with `code`."""
        self.write("site/sitecustomize.py", code)
        places = [self.folder / "site", ROOT / "tests", os.environ.get("PYTHONPATH")]
        self.environment["PYTHONPATH"] = os.pathsep.join(str(place) for place in places if place)

    def start(self, *arguments, cores=1):
        command = [
            sys.executable,
            "-m",
            "snakemake",
            *arguments,
            "-s",
            ROOT / "Snakefile",
            f"--cores={cores}",
        ]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(
            command, cwd=self.folder, env=self.environment, start_new_session=True, **pipes
        )

    def run(self, *arguments, cores=1, fails=False):
        """Count the jobs that finished, by rule."""
        process = self.start(*arguments, cores=cores)
        self.output = process.communicate()[0]
        assert bool(process.returncode) == fails, self.output
        return Counter(re.findall(r"^Finished jobid: \d+ \(Rule: (\w+)\)", self.output, re.MULTILINE))

    def planned(self, target):
        self.run(target, "--dry-run")
        return Counter(re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):", self.output, re.MULTILINE))

    def read(self, name=summary):
        return (self.folder / name).read_bytes()


def build(folder, config, target=Project.report):
    """Write `config` into the folder, and make `target`."""
    project = Project(folder)
    project.write("config/config.yaml", config)
    project.run(target)
    return folder / target

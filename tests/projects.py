"""Projects in a test's own folder, run by the real Snakemake."""

import gc
import multiprocessing
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]

# Importing Snakemake takes longer than most of these runs, so they are forked from a process that has done it.
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["snakemake.cli", "snakemake.report", "requests", "cppilab.pipeline.workflow"])

# A worker whose fakes cannot be set up must stop, and not ask the real services.
_IN_WORKERS = """
import sys
if "cppilab.pipeline.worker" in sys.orig_argv:
    try:
        exec({code!r})
    except Exception as error:
        raise SystemExit(repr(error))
"""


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

    def online(self, fakes):
        """Let later runs download, from the `fakes` that this code sets up in each worker."""
        del self.environment["CPPILAB_OFFLINE"]
        self.environment["no_proxy"] = "127.0.0.1"
        self.customise(_IN_WORKERS.format(code=fakes))

    def start(self, *arguments, cores=1):
        """Snakemake in a new Python."""
        command = [sys.executable, "-m", "snakemake", *_words(arguments, cores)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(
            command, cwd=self.folder, env=self.environment, start_new_session=True, **pipes
        )

    def run(self, *arguments, cores=1, fails=False, new_python=False):
        """Count the jobs that finished, by rule. Without `new_python`, only the workers see PYTHONPATH."""
        if new_python:
            process = self.start(*arguments, cores=cores)
            self.output, status = process.communicate()[0], process.returncode
        else:
            with tempfile.NamedTemporaryFile("r", encoding="utf-8") as log:
                given = (self.folder, self.environment, _words(arguments, cores), log.name)
                process = _FORKS.Process(target=_snakemake, args=given)
                process.start()
                process.join()
                self.output, status = log.read(), process.exitcode
        assert bool(status) == fails, self.output
        return Counter(re.findall(r"^Finished jobid: \d+ \(Rule: (\w+)\)", self.output, re.MULTILINE))

    def planned(self, target, **options):
        self.run(target, "--dry-run", **options)
        return Counter(re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):", self.output, re.MULTILINE))

    def read(self, name=summary):
        return (self.folder / name).read_bytes()


def build(folder, config, target=Project.report):
    """Write `config` into the folder, and make `target`."""
    project = Project(folder)
    project.write("config/config.yaml", config)
    project.run(target)
    return folder / target


def _words(arguments, cores):
    return [*map(str, arguments), "-s", str(ROOT / "Snakefile"), f"--cores={cores}"]


def _snakemake(folder, environment, words, log):
    from snakemake.cli import main

    gc.freeze()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), 1)
    os.dup2(1, 2)
    main(words)

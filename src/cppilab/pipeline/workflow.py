"""The Snakefile's one way into the library."""

import os
import shlex
import sys
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

from cppilab.core.errors import InputError
from cppilab.core.files import read_json
from cppilab.core.source import PACKAGE, files_hash, source_hash
from cppilab.core.spec import parse
from cppilab.pipeline import layout
from cppilab.pipeline.config import load_config
from cppilab.pipeline.data_plan import DataPlan
from cppilab.pipeline.housekeeping import renew_samples, take_over
from cppilab.pipeline.plan import Plan
from cppilab.studies.inputs import SampleInfo

Wildcards = Mapping[str, str]

# What a job reads besides Python source.
_RESOURCES = {
    "cut_samples": "markets/data/*",
    "make_tables": "papers/*.csv",
    "render_report": "report/templates/**/*",
}

# Jobs take one core each, so the linear algebra libraries need no threads of their own. glibc would hand
# each block of paths back to the system, and fault it in again for the next.
_JOB_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
}


class Workflow:
    """Gives each rule its inputs and parameters. Bad input ends the run with its message alone."""

    def __init__(self, overrides: Mapping[str, Any], index: Callable[[], str], *, main: bool) -> None:
        """`index` gives the output of the checkpoint. `main` is false in the jobs that a cluster runs."""
        self._index = index
        _prepare_jobs()
        try:
            self.config = load_config(Path(), overrides)
            self.data = DataPlan(self.config, Path())
            if main:
                self.data.cut_samples()
                self._lock = take_over(Path())
                renew_samples(Path(), self.data.receipts())
        except InputError as error:
            sys.exit(f"error: {error}")

    def inputs(self, rule: str) -> Callable[[Wildcards], list[str]]:
        """The rule's input function."""
        return lambda wildcards: self._task(rule, wildcards).files()

    def task(self, rule: str) -> Callable[[Wildcards], str]:
        """The function that gives the rule's task, as JSON."""
        return lambda wildcards: self._task(rule, wildcards).model_dump_json()

    def code(self, rule: str) -> str:
        """A hash of the library code and the resources behind the rule."""
        resources = sorted(file for file in PACKAGE.glob(_RESOURCES.get(rule, "none")) if file.is_file())
        return source_hash(f"cppilab.pipeline.jobs.{rule}") + files_hash(*resources)

    def _task(self, rule: str, wildcards: Wildcards) -> Any:
        names = dict(wildcards.items())
        try:
            if hasattr(self.data, rule):
                return getattr(self.data, rule)(**names)
            plan = self._plan(Path(self._index()).stat().st_mtime_ns)
            return getattr(plan.studies[names.pop("study")] if "study" in names else plan, rule)(**names)
        except InputError as error:
            sys.exit(f"error: {error}")

    @lru_cache(maxsize=1)  # noqa: B019 (there is one workflow a process)
    def _plan(self, _written: int) -> Plan:
        return Plan(self.config, parse(dict[str, SampleInfo], read_json(layout.INDEX)["samples"]))


def _prepare_jobs() -> None:
    for name, value in _JOB_ENVIRONMENT.items():
        os.environ.setdefault(name, value)
    # Snakemake puts Python's path into shell commands unquoted, so one with a space is found through PATH.
    if shlex.quote(sys.executable) != sys.executable:
        python = Path(sys.executable)
        os.environ["PATH"] = f"{python.parent}{os.pathsep}{os.environ.get('PATH', '')}"
        sys.executable = python.name

"""The Snakefile's way into the library: what each job is told, and how it is run."""

import gc
import json
import shlex
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from cppilab.core.errors import InputError
from cppilab.core.files import read_json, write_text
from cppilab.core.spec import Spec, parse
from cppilab.pipeline import layout
from cppilab.pipeline.closing import closing_errors, closing_summary
from cppilab.pipeline.config import load_config
from cppilab.pipeline.data_plan import DataPlan
from cppilab.pipeline.housekeeping import Repairs, lock_project, remove_scratch
from cppilab.pipeline.plan import Plan
from cppilab.pipeline.study_plan import StudyPlan
from cppilab.pipeline.workers import Job, Workers
from cppilab.studies.inputs import SampleInfo


class JobError(Exception):
    """Tells Snakemake that a job has failed."""


class Workflow:
    """Changes no file before `start`, which Snakemake calls only when there are jobs to run."""

    def __init__(self, overrides: Mapping[str, Any], index: Callable[[], str]) -> None:
        """`index` gives the output of the checkpoint, or has Snakemake make it first."""
        gc.freeze()  # What was imported stays to the end, so the collector need not look at it again.
        self._index, self._plans = index, dict[int, Plan]()
        self._workers, self._ending = Workers(), ExitStack()
        with _refusing():
            self.config = load_config(Path(), overrides)
            self.data = DataPlan(self.config, Path())
            self.data.cut_samples()
            self._repairs = Repairs(Path(), self.data.receipts())

    def plan(self) -> Plan:
        """The jobs that follow the checkpoint. A rule whose task comes from here needs an input that does."""
        index = Path(self._index())
        if (written := index.stat().st_mtime_ns) not in self._plans:
            with _refusing():
                samples = parse(dict[str, SampleInfo], read_json(index)["samples"])
                self._plans = {written: Plan(self.config, samples)}
        return self._plans[written]

    def study(self, wildcards: Any) -> StudyPlan:
        """The plan of the study that a job belongs to."""
        with _refusing():
            return self.plan().study(wildcards.study)

    def task(self, planned: Callable[[Any], Spec]) -> Callable[[Any], str]:
        """A rule's `task` parameter. Snakemake notices a change in text, but not in an object."""

        def as_text(wildcards: Any) -> str:
            with _refusing():
                return planned(wildcards).model_dump_json()

        return as_text

    def renewal(self, output: str) -> str:
        """A parameter that changes when the output must be made again."""
        return self._repairs.stamps.get(output, "")

    def lost_records(self) -> list[str]:
        """An input that is newer than every result, if Snakemake no longer knows how they were made."""
        return [layout.RECORDS] if self._repairs.lost_records else []

    def start(self, *, local: bool) -> None:
        """Lock and tidy the project. `local` is false if jobs go to a cluster."""
        with _refusing(), ExitStack() as ending:
            if not local and shlex.quote(sys.executable) != sys.executable:
                raise InputError(
                    f"{sys.executable}: Snakemake cannot start a cluster's jobs from a path with spaces or "
                    "symbols. Install cppilab in a folder with a plain name."
                )
            ending.enter_context(lock_project(Path()))
            self._repairs.carry_out()
            if self._repairs.lost_records:
                print(f"note: {layout.RECORDS} was missing, so all results are made again.", file=sys.stderr)
            ending.callback(remove_scratch, Path())
            ending.callback(self._workers.close)
            ending.enter_context(_on_interrupt(self._workers.interrupt))
            self._ending = ending.pop_all()

    def run(self, rule: str, inputs: Any, outputs: Any, params: Any, log: Any) -> None:
        """Have a worker call the rule's function in `pipeline.jobs`, with the task and the files by name."""
        task, started = params.get("task", "{}"), time.perf_counter()
        arguments = {"task": json.loads(task), **dict(inputs.items()), **dict(outputs.items())}
        error, printed = self._workers.run(Job(rule, arguments, log[0]))
        ending = f"error: {error}" if error else f"Done in {time.perf_counter() - started:.2f} s."
        write_text(log[0], f"{ending}\n\n{printed}Task: {task}\n")
        if error:
            raise JobError(error)

    def succeed(self) -> None:
        """End a run with its answers."""
        with self._ending:
            print(closing_summary(Path()))

    def fail(self) -> None:
        """End a run with the reasons why its jobs failed."""
        with self._ending:
            print(closing_errors(Path()), file=sys.stderr)


@contextmanager
def _refusing() -> Iterator[None]:
    """End the run with the message alone, which Snakemake would wrap in a traceback."""
    try:
        yield
    except InputError as error:
        sys.exit(f"error: {error}")
    except PermissionError as error:
        sys.exit(f"error: {error.filename}: {error.strerror}")


@contextmanager
def _on_interrupt(first: Callable[[], None]) -> Iterator[None]:
    """Snakemake would answer Ctrl-C by waiting for the jobs that are running."""

    def interrupt(*_: object) -> None:
        first()
        raise KeyboardInterrupt

    usual = signal.getsignal(signal.SIGINT)
    if usual is not signal.default_int_handler or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)

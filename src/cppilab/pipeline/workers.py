"""Long-lived processes that do the jobs, so that Python starts and imports once for each core."""

import json
import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any, NamedTuple

import psutil

MEMORY_LIMIT = 2**30
"""A worker that holds more bytes than this after a job is replaced."""
OUT_OF_MEMORY = "Use fewer cores, fewer `paths` or a lower `paths_per_job`. The same command resumes the run."

# A job has one core. Sums would also come out differently on several threads.
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# glibc would hand each block of paths back to the system, and fault it in again for the next.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**28), "MALLOC_MMAP_THRESHOLD_": str(2**25)}


class Job(NamedTuple):
    """A rule, the arguments of its function as JSON holds them, and its log."""

    rule: str
    arguments: dict[str, Any]
    log: str

    @property
    def name(self) -> str:
        """Such as "the job fit_model/example/garch-5a1f0c"."""
        return f"the job {self.log.partition('logs/')[2].removesuffix('.log')}"


class Outcome(NamedTuple):
    """Why a job failed, if it did, and what it printed."""

    error: str
    printed: str = ""


class _Worker:
    def __init__(self) -> None:
        # -P keeps the project's own Python files from being imported in place of a library's.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "cppilab.pipeline.worker"],
            env=_KEEP_MEMORY | dict(os.environ) | _ONE_THREAD,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        assert self.process.stdin and self.process.stdout
        self._requests, self._replies = self.process.stdin, self.process.stdout
        self.rules: set[str] = set()

    def ask(self, job: Job) -> Outcome | None:
        """There is no outcome if the worker dies."""
        self.rules.add(job.rule)
        with suppress(OSError, ValueError):
            self._requests.write(json.dumps(job).encode() + b"\n")
            self._requests.flush()
            return Outcome(*json.loads(self._replies.readline()))
        return None

    def is_fit(self) -> bool:
        with suppress(psutil.Error):
            if self.process.poll() is None:
                return bool(psutil.Process(self.process.pid).memory_info().rss < MEMORY_LIMIT)
        return False

    def dismiss(self) -> None:
        with suppress(OSError):
            self._requests.close()

    def end(self) -> int:
        self.dismiss()
        self._replies.close()
        return self.process.wait()


class Workers:
    """Starts a worker whenever all are busy, so there are as many as Snakemake runs jobs at once.

    `concurrent.futures` would fail every job when one worker dies, and leave workers behind a killed run.
    """

    def __init__(self) -> None:
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._lock = threading.Lock()
        self._interrupted = False

    def run(self, job: Job) -> Outcome:
        """Do the job, from any thread. A worker whose job fails does no other."""
        worker = self._take(job.rule)
        outcome = None if self._interrupted else worker.ask(job)
        self._busy.discard(worker)
        if outcome and not outcome.error and worker.is_fit():
            with self._lock:
                self._idle.append(worker)
            return outcome
        status = worker.end()
        if not outcome and (self._interrupted or status == -signal.SIGINT):
            raise KeyboardInterrupt
        return outcome or Outcome(_epitaph(job, status))

    def interrupt(self) -> None:
        """Break off the jobs that are running, from a signal handler."""
        self._interrupted = True
        for worker in list(self._busy):
            worker.dismiss()

    def close(self) -> None:
        """End the idle workers and wait for them."""
        with self._lock:
            idle, self._idle = self._idle, []
        for worker in idle:
            worker.dismiss()
        for worker in idle:
            worker.end()

    def _take(self, rule: str) -> _Worker:
        """Prefer a worker that has the rule's libraries loaded, and then the one used last."""
        with self._lock:
            for dead in [worker for worker in self._idle if worker.process.poll() is not None]:
                self._idle.remove(dead)
                dead.end()
            self._idle.sort(key=lambda worker: rule in worker.rules)
            worker = self._idle.pop() if self._idle else _Worker()
            self._busy.add(worker)
        return worker


def _epitaph(job: Job, status: int) -> str:
    if hasattr(signal, "SIGKILL") and status == -signal.SIGKILL:
        return f"{job.name} was killed, as happens when the machine runs out of memory. {OUT_OF_MEMORY}"
    cause = signal.strsignal(-status) if status < 0 else f"exit code {status}"
    return f"{job.name} lost its worker process ({cause}). The same command resumes the run."

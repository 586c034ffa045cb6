"""A worker process. It takes jobs on its standard input, and ends as soon as that is closed."""

import gc
import io
import json
import os
import queue
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Iterator
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from pathlib import Path
from typing import Any, get_origin, get_type_hints

import numpy as np

from cppilab.core.errors import InputError
from cppilab.core.processes import kill_descendants
from cppilab.core.provenance import recording
from cppilab.core.spec import parse
from cppilab.pipeline import layout
from cppilab.pipeline.workers import OUT_OF_MEMORY, Job, Outcome


def perform(job: Job) -> Outcome:
    """Call the function that has the rule's name. It gets those of the arguments that it has parameters for."""
    printed = io.StringIO()
    try:
        with redirect_stdout(printed), redirect_stderr(printed), _isolated(), recording(layout.is_computed):
            function = getattr(import_module(f"cppilab.pipeline.jobs.{job.rule}"), job.rule)
            kinds = {name: kind for name, kind in get_type_hints(function).items() if name != "return"}
            function(**{name: _argument(kind, job.arguments[name]) for name, kind in kinds.items()})
    except InputError as error:
        return Outcome(str(error), printed.getvalue())
    except MemoryError:
        return Outcome(f"{job.name} ran out of memory. {OUT_OF_MEMORY}", printed.getvalue())
    except Exception as error:
        if isinstance(error, OSError) and error.strerror:
            cause = f"{error.filename or job.name}: {error.strerror}"
        else:
            cause = f"{job.name} met a fault in cppilab: {error!r}. {job.log} shows where."
        return Outcome(cause, printed.getvalue() + traceback.format_exc())
    return Outcome("", printed.getvalue())


def _argument(kind: Any, value: Any) -> Any:
    """A rule gives an input that is absent as an empty list."""
    return None if value == [] and get_origin(kind) is not list else parse(kind, value)


@contextmanager
def _isolated() -> Iterator[None]:
    """Undo what a job does to the settings of the whole process."""
    environment = dict(os.environ)
    try:
        with chdir(Path.cwd()), warnings.catch_warnings(), np.errstate(), np.printoptions():
            yield
    finally:
        if os.environ != environment:
            os.environ.clear()
            os.environ.update(environment)
        if matplotlib := sys.modules.get("matplotlib"):
            matplotlib.rc_file_defaults()


def _listen(requests: io.TextIOBase, jobs: "queue.Queue[Job]") -> None:
    """The system closes the pipe when the run ends, even if it was killed."""
    for line in requests:
        jobs.put(Job(*json.loads(line)))
    kill_descendants(os.getpid())
    os._exit(0)


def _serve() -> None:
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.set_threshold(50_000)  # It would spend long on what was imported, which stays to the end.
    # The pipes are moved aside, so that nothing that a library reads or prints can disturb them.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    jobs: queue.Queue[Job] = queue.Queue()
    threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            print(json.dumps(perform(jobs.get())), file=replies, flush=True)


if __name__ == "__main__":
    _serve()

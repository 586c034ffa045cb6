"""A run's progress, read from the log that Snakemake writes."""

import re
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

_RULE = re.compile(r"(?:local)?(?:rule|checkpoint) (\w+):")
_DONE = re.compile(r"(\d+) of (\d+) steps")
_QUIET_SECONDS = 5.0
"""Where no bar can be drawn, the least time between lines."""


@contextmanager
def following(log: Path, screen: TextIO) -> Iterator[None]:
    """While the block runs, show the jobs that `log` tells of: as a bar on a terminal, or else as lines."""
    ended = threading.Event()
    thread = threading.Thread(target=_follow, args=(log, screen, ended), daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


def _follow(log: Path, screen: TextIO, ended: threading.Event) -> None:
    console = Console(file=screen)
    columns = (BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TextColumn("{task.description}"))
    bar = Progress(
        *columns,
        console=console,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
        refresh_per_second=4,
    )
    task, count, last_said = bar.add_task("planning", total=None), "", -_QUIET_SECONDS
    if console.is_terminal:
        bar.start()
    try:
        for line in _lines(log, ended):
            if done := _DONE.match(line):
                bar.update(task, completed=int(done[1]), total=int(done[2]))
                count = f"{done[1]} of {done[2]} jobs done; "
            elif (rule := _RULE.match(line)) and rule[1] != "all":
                bar.update(task, description=(doing := rule[1].replace("_", " ")))
                if not console.is_terminal and time.monotonic() - last_said >= _QUIET_SECONDS:
                    print(f"{count}running: {doing}", file=screen, flush=True)
                    last_said = time.monotonic()
    except BrokenPipeError:
        pass
    finally:
        if console.is_terminal:
            bar.stop()


def _lines(log: Path, ended: threading.Event) -> Iterator[str]:
    with log.open(encoding="utf-8", errors="replace") as stream:
        rest = ""
        while not ended.wait(0.2):
            *lines, rest = (rest + stream.read()).split("\n")
            yield from lines

"""A run's progress, from the events that Snakemake gives to a logger plugin."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from logging import ERROR, LogRecord
from types import ModuleType
from typing import Any, TextIO

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

LOGGER = "cppilab"
_QUIET_SECONDS = 5.0
"""Where no bar can be drawn, the least time between lines."""


class Follower:
    """Shows the jobs as a bar on a terminal, or else as lines, and keeps what a run's end may need to tell."""

    def __init__(self, screen: TextIO) -> None:
        self.events: set[LogEvent | None] = set()
        self.messages: list[str] = []
        self.errors: list[str] = []
        self._screen, self._count, self._said = screen, "", -_QUIET_SECONDS
        self._running: dict[int, str] = {}
        self.bar = Progress(
            *(BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TextColumn("{task.description}")),
            console=Console(file=screen),
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
            refresh_per_second=4,
        )
        self._task = self.bar.add_task("planning", total=None)

    def hear(self, record: Any, text: str) -> None:
        """Take one record, with the text that Snakemake would print for it."""
        self.events.add(event := getattr(record, "event", None))
        if event == LogEvent.PROGRESS:
            self.bar.update(self._task, completed=record.done, total=record.total)
            self._count = f"{record.done} of {record.total} jobs done; "
        elif event == LogEvent.JOB_INFO and record.rule_name != "all":
            self._running[record.jobid] = record.rule_name.replace("_", " ")
            self._show()
        elif event == LogEvent.JOB_FINISHED:
            self._running.pop(record.job_id, None)
        elif text and event != LogEvent.WORKFLOW_STARTED:
            (self.errors if record.levelno >= ERROR else self.messages).append(text)

    def _show(self) -> None:
        self.bar.update(self._task, description=(doing := ", ".join(dict.fromkeys(self._running.values()))))
        if not self.bar.console.is_terminal and time.monotonic() - self._said >= _QUIET_SECONDS:
            self._said = time.monotonic()
            with suppress(BrokenPipeError):
                print(f"{self._count}running: {doing}", file=self._screen, flush=True)


@contextmanager
def following(screen: TextIO) -> Iterator[Follower]:
    """While the block runs, Snakemake has a logger plugin named `LOGGER` that tells the follower."""
    follower = Follower(screen)

    class LogHandler(LogHandlerBase):
        writes_to_stream = has_filter = True
        writes_to_file = has_formatter = needs_rulegraph = False

        def emit(self, record: LogRecord) -> None:
            follower.hear(record, self.format(record))

    plugin: Any = ModuleType(f"snakemake_logger_plugin_{LOGGER}")
    plugin.LogHandler = LogHandler
    LoggerPluginRegistry().register_plugin(plugin.__name__, plugin)
    with follower.bar if follower.bar.console.is_terminal else nullcontext():
        yield follower

"""Run the shipped workflow, showing progress and errors in place of Snakemake's account of every job."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TextIO

import snakemake.cli

from cppilab.cli.invocation import Invocation
from cppilab.cli.progress import following
from cppilab.cli.terminal import tell
from cppilab.pipeline.closing import closing_summary

# An error in the configuration has a further line for each further key.
_ERROR = re.compile(r"^error: .*(?:\nconfig/.*)*", re.MULTILINE)
_ORDINARY_RUN = re.compile(r"^(Job stats:|Nothing to be done)", re.MULTILINE)
_BANNER = re.compile(
    r"^Using .*profile.*\n|^Assuming unrestricted.*\n|^\nSNAKEMAKE\n=+\n(?:  .*\n)*\n", re.MULTILINE
)
_TAIL = 40


def launch(call: Invocation) -> int:
    """Run Snakemake in this process, so that signals reach it, and return its exit code."""
    if call.dry:
        return _snakemake(call.arguments)
    with TemporaryDirectory(prefix="cppilab-") as folder:
        out, err = Path(folder, "out"), Path(folder, "err")
        err.touch()
        with ExitStack() as stack:
            stack.enter_context(_diverted(sys.stdout, out))
            if not call.verbose:
                stack.enter_context(following(err, stack.enter_context(_diverted(sys.stderr, err))))
            code = _snakemake(call.arguments)
        printed, log = (file.read_text(encoding="utf-8", errors="replace") for file in (out, err))
    tell(_worth_telling(_BANNER.sub("", log), code))
    if not code and not printed.strip():  # With nothing to do, Snakemake skips the workflow's own summary.
        printed = closing_summary(call.project)
    if printed.strip():
        print(printed.strip("\n"))
    return code


def _snakemake(arguments: list[str]) -> int:
    try:
        snakemake.cli.main(arguments)
    except SystemExit as stop:
        if not isinstance(stop.code, str):
            return stop.code or 0
        tell([stop.code])
        return 1
    return 0


@contextmanager
def _diverted(stream: TextIO, file: Path) -> Iterator[TextIO]:
    """Send what this process and its jobs write to `stream` into `file`. Yields where it went before."""
    stream.flush()
    with os.fdopen(os.dup(stream.fileno()), "w", encoding=stream.encoding, errors="replace") as original:
        with file.open("ab") as sink:
            os.dup2(sink.fileno(), stream.fileno())
        try:
            yield original
        finally:
            stream.flush()
            os.dup2(original.fileno(), stream.fileno())


def _worth_telling(log: str, code: int) -> list[str]:
    if not code:
        ordinary = _ORDINARY_RUN.search(log)
        if not ordinary:
            return log.splitlines()
        return [] if ordinary[0].startswith("Job") else ["Everything is up to date."]
    if "Terminating processes on user request" in log or "Will exit after finishing" in log:
        return ["Stopped. The same command resumes the run."]
    if errors := list(dict.fromkeys(_ERROR.findall(log))):
        return errors
    return [*log.strip().splitlines()[-_TAIL:], "error: the run failed. --verbose shows all of its output."]

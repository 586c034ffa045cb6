"""Run the shipped workflow, showing progress and errors in place of Snakemake's account of every job."""

import io
import os
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from snakemake.cli import args_to_api, parse_args
from snakemake.settings.types import MaxJobsPerTimespan
from snakemake_interface_logger_plugins.common import LogEvent

from cppilab.cli.invocation import Invocation
from cppilab.cli.progress import LOGGER, Follower, following
from cppilab.cli.terminal import tell
from cppilab.core.files import user_cache
from cppilab.pipeline.closing import closing_summary
from cppilab.pipeline.layout import RECORDS

_STOPPED = "Stopped. The same command resumes the run."


def launch(call: Invocation) -> int:
    """Run Snakemake in this process, so that signals reach it, and return its exit code."""
    _ensure_cache(call.project)
    if call.dry:
        return int(not _snakemake(call, []))
    # What the workflow prints is held back until the bar is gone.
    out, err = io.StringIO(), io.StringIO()
    if call.verbose:
        with redirect_stdout(out):
            succeeded = _snakemake(call, [])
    else:
        with following(sys.stderr) as follower, redirect_stdout(out), redirect_stderr(err):
            succeeded = _snakemake(call, [LOGGER])
        tell(err.getvalue().strip().splitlines() or _worth_telling(follower, succeeded))
    printed = out.getvalue()
    if succeeded and not printed.strip():  # With nothing to do, Snakemake skips the workflow's own summary.
        printed = closing_summary(call.project)
    if printed.strip():
        print(printed.strip("\n"))
    return int(not succeeded)


def _ensure_cache(project: Path) -> None:
    """Snakemake cannot start without a folder for caches. Where the user's is read-only, the project has one."""
    usual = user_cache()
    nearest = next(folder for folder in (usual, *usual.parents) if os.access(folder, os.F_OK))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        own = project.resolve() / RECORDS / "cache"
        os.environ["XDG_CACHE_HOME"] = str(own)
        os.environ.setdefault("MPLCONFIGDIR", str(own / "matplotlib"))  # Or each worker would list the fonts.


def _snakemake(call: Invocation, loggers: list[str]) -> bool:
    with redirect_stderr(io.StringIO()):  # It would name the profiles.
        parser, settings = parse_args(call.arguments)
    settings.logger = [*settings.logger, *loggers]
    if settings.executor in (None, "local") and _is_default_rate(settings.max_jobs_per_timespan):
        settings.max_jobs_per_timespan = None
    try:
        return bool(args_to_api(settings, parser))
    except KeyboardInterrupt:
        tell([_STOPPED])
    except SystemExit as stop:
        if not isinstance(stop.code, str):
            return not stop.code
        tell([stop.code])
    except Exception as error:  # Snakemake reports its other errors itself.
        tell([f"error: {error}"])
    return False


def _is_default_rate(limit: MaxJobsPerTimespan) -> bool:
    """Snakemake's limit of 100 jobs a second spares a cluster, and holds up the end of every run for a second."""
    return (limit.max_jobs, limit.timespan) == (100, 1)


def _worth_telling(run: Follower, succeeded: bool) -> list[str]:
    """For a run that has printed no reason of its own."""
    has_jobs = LogEvent.RUN_INFO in run.events
    if succeeded and LogEvent.WORKFLOW_STARTED in run.events:
        return [] if has_jobs else ["Everything is up to date."]
    if succeeded:
        return run.messages
    if has_jobs and not run.events & {LogEvent.JOB_ERROR, LogEvent.GROUP_ERROR} and len(run.errors) < 2:
        return [_STOPPED]
    return [*(run.errors or run.messages), "error: the run failed. --verbose shows all of its output."]

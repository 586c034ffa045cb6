"""What all jobs share: how they get their task, and their log."""

import gc
import json
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_type_hints

from cppilab.core.errors import InputError
from cppilab.core.files import write_text
from cppilab.core.spec import parse


def run_job(job: Callable[..., None], snakemake: Any) -> None:
    """Call `job(task, *outputs)` for a Snakemake script. Bad input ends it with the message alone."""
    log, started = Path(snakemake.log[0]), time.perf_counter()
    gc.freeze()  # What was imported stays to the end, so the collector need not look at it again.
    try:
        job(
            parse(get_type_hints(job)["task"], json.loads(snakemake.params.task)),
            *map(Path, snakemake.output),
        )
    except InputError as error:
        write_text(log, f"error: {error}\n" + (traceback.format_exc() if error.__cause__ else ""))
        write_text(log.with_suffix(".error"), str(error))
        sys.exit(f"error: {error}")
    except Exception:
        write_text(log, traceback.format_exc())
        raise
    write_text(log, f"Done in {time.perf_counter() - started:.2f} s.\nTask: {snakemake.params.task}\n")
    gc.freeze()

"""Processes of this machine, by their ids."""

from contextlib import suppress

import psutil


def has_ended(process: int) -> bool:
    """One that we may not look at has not."""
    try:
        return psutil.Process(process).status() == psutil.STATUS_ZOMBIE
    except psutil.Error as error:
        return isinstance(error, psutil.NoSuchProcess)


def kill_descendants(process: int) -> None:
    """Kill all that a process has started, and all that those have."""
    for child in psutil.Process(process).children(recursive=True):
        with suppress(psutil.Error):
            child.kill()

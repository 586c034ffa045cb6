"""A project in a temporary folder, and the time that a checkout takes to run it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.released import Checkout


@contextmanager
def project(config: str) -> Iterator[Path]:
    """A folder with this configuration and no results."""
    with TemporaryDirectory() as name:
        Path(name, "config").mkdir()
        Path(name, "config/config.yaml").write_text(config, encoding="utf-8")
        yield Path(name)


def seconds(checkout: Checkout, folder: Path, **variables: str) -> float:
    """The wall time of `cppilab run`, on all cores, to the report and its PDF."""
    started = time.perf_counter()
    checkout.run("-c", "from cppilab.cli.app import main; main()", "run", cwd=folder, **variables)
    return time.perf_counter() - started

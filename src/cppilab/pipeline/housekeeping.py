"""What a run does first: lock the project, and discard what an earlier run left unusable."""

import os
import shutil
import uuid
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from cppilab.core.errors import InputError
from cppilab.core.files import read_json, write_text
from cppilab.pipeline import layout

_PARQUET_MARK = b"PAR1"


def take_over(project: Path) -> BaseFileLock:
    """Lock and tidy the project. The system frees the lock even if the run is killed."""
    results = project / "results"
    results.mkdir(exist_ok=True)
    lock = FileLock(results / ".lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(
            f"{project.resolve()}: another run is using this project. Wait for it to end."
        ) from None
    for file in sorted(results.rglob("*")):
        if file.suffix == ".partial" or file.name.endswith(".error"):
            file.unlink(missing_ok=True)
        elif file.is_file() and not _is_whole(file):
            _discard(project, file)
    for receipt in project.glob(layout.RECEIPT.format(market="*")):
        if read_json(receipt)["status"] == "failed":  # Without its receipt, the download is tried again.
            receipt.unlink()
    return lock


def renew_samples(project: Path, receipts: list[str]) -> None:
    """Have the samples cut again if one of them is gone, or the receipt of a download.

    Snakemake would not miss either while the report stands. It does notice a new stamp in the job's task.
    """
    if (index := project / layout.INDEX).exists():
        samples = [sample["file"] for sample in read_json(index)["samples"].values() if sample["file"]]
        if not all((project / file).exists() for file in (*samples, *receipts)):
            write_text(project / layout.STAMP, uuid.uuid4().hex)


def _is_whole(file: Path) -> bool:
    """Whether the file has its ending. Damage inside it is caught by checksums when it is read."""
    ending = {".parquet": _PARQUET_MARK, ".json": b"\n}"}.get(file.suffix)
    if ending is None:
        return True
    with file.open("rb") as stream:
        if stream.seek(0, os.SEEK_END) <= len(ending):
            return False
        stream.seek(-len(ending), os.SEEK_END)
        return stream.read() == ending


def _discard(project: Path, file: Path) -> None:
    """Remove the file, or the folder that one job wrote it in, so that the job runs again when needed."""
    folders = (layout.EXPERIMENT.format(chapter="*", experiment="*"), layout.FIGURES.format(chapter="*"))
    if any(file.parent.relative_to(project).match(pattern) for pattern in folders):
        shutil.rmtree(file.parent)
    else:
        file.unlink()

"""What a run does before its first job: lock the project, and discard what an earlier run left unusable."""

import shutil
import uuid
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from cppilab.core.errors import InputError
from cppilab.core.files import is_abandoned, read_json, refuse_strangers, write_json
from cppilab.pipeline import layout
from cppilab.pipeline.ownership import has_ending, is_ours, strangers


def lock_project(project: Path) -> AbstractContextManager[object]:
    """The lock is held until the context is left. The system frees it even if the run is killed."""
    (project / "results").mkdir(exist_ok=True)
    try:
        return FileLock(project / layout.LOCK).acquire(timeout=0)
    except Timeout:
        raise InputError(
            f"{project.resolve()}: another run is using this project. Wait for it to end."
        ) from None


def remove_scratch(project: Path) -> None:
    """Remove the unfinished files of jobs that have died."""
    for folder in ("results", "reports", "data/downloads"):
        for file in (project / folder).rglob(".*.partial"):
            with suppress(FileNotFoundError):
                if is_abandoned(file):
                    file.unlink()


class Repairs:
    """What must be made again although Snakemake takes it to be up to date. Finding it changes nothing.

    Snakemake plans before a run may remove anything. So a download, or the cutting of samples, is given a
    new stamp among its parameters. All that follows is planned again once the samples are cut.
    """

    def __init__(self, project: Path, receipts: list[str]) -> None:
        self.project, self.receipts = project, receipts
        self.stamps: dict[str, str] = self._read(layout.STAMPS)
        has_records = (project / layout.STAMPS).exists() or any((project / layout.RECORDS).glob("metadata/*"))
        self.lost_records = not has_records and (project / layout.INDEX).exists()
        """Without its records, as in a copy of the project, Snakemake would take any result to be current."""
        unusable = self._unusable()
        due = [receipt for receipt in receipts if project / receipt in unusable]
        if unusable or self._lacks_samples():
            due.append(layout.INDEX)
        self.stamps |= {file: uuid.uuid4().hex for file in due}

    def carry_out(self) -> None:
        """Only a run that holds the lock may call this."""
        refuse_strangers(strangers(self.project, self.receipts))
        for path in self._untraceable() if self.lost_records else self._unusable():
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
        write_json(self.project / layout.STAMPS, self.stamps)
        remove_scratch(self.project)

    def _untraceable(self) -> list[Path]:
        return [*layout.stored(self.project, []), *(self.project / name for name in layout.reports())]

    def _unusable(self) -> list[Path]:
        """Truncated results, the folders that hold one, and the receipts of failed downloads."""
        found = []
        for path in layout.stored(self.project, self.receipts):
            with suppress(FileNotFoundError):  # Another run may be at work.
                files = [*path.glob("*.parquet"), *path.glob("*.json")] if path.is_dir() else [path]
                if any(not has_ending(file) and is_ours(file) for file in files):
                    found.append(path)
        failed = (name for name in self.receipts if self._read(name).get("status") == "failed")
        return [*found, *(self.project / name for name in failed)]

    def _lacks_samples(self) -> bool:
        """Snakemake would miss neither a sample nor a receipt while the report stands."""
        samples = self._read(layout.INDEX).get("samples", {}).values()
        files = [
            *filter(None, (sample.get(key) for sample in samples for key in ("file", "fine"))),
            *self.receipts,
        ]
        return bool(samples) and not all((self.project / file).exists() for file in files)

    def _read(self, name: str) -> dict[str, Any]:
        with suppress(FileNotFoundError):
            if is_ours(file := self.project / name) and has_ending(file):
                return read_json(file)
        return {}

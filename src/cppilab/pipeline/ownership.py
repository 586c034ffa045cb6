"""Telling the files that cppilab wrote from a user's own, which it must never replace."""

import os
from collections.abc import Iterator
from pathlib import Path

from cppilab.core.files import SCRATCH, read_json
from cppilab.pipeline import layout

_JSON_OPENING, _JSON_ENDING = b'{\n "format_version"', b"\n}"
_PARQUET_MARK = b"PAR1"
_SCORECARD_OPENING = b"paper,exhibit,cell,"
_LITTER = (".snakemake_timestamp", ".DS_Store", "Thumbs.db")


def is_ours(file: Path) -> bool:
    """Whether a file under results/ has the marks of one that cppilab wrote, or of the stump of one."""
    with file.open("rb") as stream:
        opening = stream.read(len(_JSON_OPENING))
        if file.suffix != ".parquet":
            return (_JSON_OPENING if file.suffix == ".json" else _SCORECARD_OPENING).startswith(opening)
        if not _PARQUET_MARK.startswith(opening[:4]):
            return False
        if not has_ending(file):
            return True
        size = stream.seek(-8, os.SEEK_END)
        stream.seek(max(size - int.from_bytes(stream.read(4), "little"), 0))
        return b'{"format_version"' in stream.read()


def has_ending(file: Path) -> bool:
    """Whether the file is not cut short. Damage inside it is caught by checksums when it is read."""
    ending = {".parquet": _PARQUET_MARK, ".json": _JSON_ENDING}.get(file.suffix, b"")
    with file.open("rb") as stream:
        if stream.seek(0, os.SEEK_END) <= 2 * len(ending):
            return False
        stream.seek(-len(ending), os.SEEK_END)
        return stream.read() == ending


def strangers(project: Path, receipts: list[str]) -> Iterator[Path]:
    """The files that cppilab did not write, and that Snakemake would remove before it runs a job."""
    for path in layout.stored(project, receipts):
        if path.is_dir():
            yield from _strangers_in(path)
        elif not is_ours(path):
            yield path
    manifest = project / layout.REPORT_LIST
    listed = manifest.read_text(encoding="utf-8", errors="replace").splitlines() if manifest.exists() else []
    yield from (
        file for name in layout.reports() if (file := project / name).exists() and file.name not in listed
    )


def _strangers_in(folder: Path) -> Iterator[Path]:
    """A job's folder holds an experiment's tables or a chapter's figures. The list of those is written last."""
    listing = folder / layout.FIGURE_LIST
    is_listed = listing.exists() and is_ours(listing) and has_ending(listing)
    keys = [figure["key"] for figure in read_json(listing)["figures"]] if is_listed else None
    for file in sorted(folder.iterdir()):
        if file.name in _LITTER or SCRATCH.fullmatch(file.name):
            continue
        if file.is_dir():
            ours = False
        elif file.suffix in (".svg", ".pdf") and folder.name == Path(layout.FIGURES).name:
            ours = file.stem in keys if keys is not None else b"Matplotlib" in file.read_bytes()
        else:
            ours = (file.suffix == ".parquet" or file == listing) and is_ours(file)
        if not ours:
            yield file

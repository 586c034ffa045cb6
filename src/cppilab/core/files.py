"""Writing files whole or not at all, and versioned JSON."""

import json
import os
import platform
import re
import time
import uuid
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cppilab.core.errors import InputError
from cppilab.core.processes import has_ended
from cppilab.core.provenance import note_read, recorded

FORMAT_VERSION = 1
"""The version of every stored Parquet and JSON file."""

SCRATCH = re.compile(r"\..+\.(?:(?P<host>[0-9a-f]{8})-(?P<process>\d+)-)?[0-9a-f]{8}\.partial")
"""The name of a file that is being written, which tells who writes it."""
_HOST = f"{zlib.crc32(platform.node().encode()):08x}"
_DAY = 86_400


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` only if the block succeeds."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{path.name}.{_HOST}-{os.getpid()}-{uuid.uuid4().hex[:8]}.partial")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def user_cache() -> Path:
    """The user's folder for caches. Raises RuntimeError if none is named and the user has no home."""
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")


def is_abandoned(file: Path) -> bool:
    """Whether this is a scratch file whose writer has ended. One on another machine is given a day."""
    if not (writer := SCRATCH.fullmatch(file.name)):
        return False
    if writer["host"] != _HOST:
        return time.time() - file.stat().st_mtime > _DAY
    return has_ended(int(writer["process"]))


def refuse_strangers(files: Iterable[Path]) -> None:
    """Stop if there are any of these files, which are a user's own and would be replaced."""
    if names := ", ".join(file.as_posix() for file in files):
        raise InputError(
            f"{names}: not written by cppilab, and where a run would replace it. Move it, then run again."
        )


def write_text(path: str | Path, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


def write_json(path: str | Path, content: Mapping[str, Any]) -> None:
    """Write a JSON object with its stamp."""
    write_text(path, json.dumps(stamped(content), indent=1, ensure_ascii=False))


def read_json(path: str | Path) -> dict[str, Any]:
    """Read what `write_json` wrote."""
    try:
        content = json.loads(Path(path).read_text(encoding="utf-8"))
    except ValueError as error:
        raise damaged(path, error) from None
    return unstamped(content, path)


def stamped(content: Mapping[str, Any]) -> dict[str, Any]:
    """Put first the format's version and, in a job of the workflow, the versions that made the content."""
    versions = recorded()
    return {"format_version": FORMAT_VERSION, **({"made_with": versions} if versions else {}), **content}


def unstamped(content: dict[str, Any], path: str | Path) -> dict[str, Any]:
    """Check and remove the stamp of a stored file's content."""
    version = content.pop("format_version", None)
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path}: stored in format {version}, but this cppilab reads format {FORMAT_VERSION}. "
            "Use the release that wrote it, or a later one."
        )
    note_read(path, content.pop("made_with", None))
    return content


def damaged(path: str | Path, cause: object) -> InputError:
    """The error for a stored file that cannot be read back."""
    return InputError(f"{path}: the file is damaged ({cause}). Delete it and run again.")

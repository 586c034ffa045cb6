"""Writing files whole or not at all, and versioned JSON."""

import json
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from cppilab.core.errors import InputError

FORMAT_VERSION = 1
"""The version of every stored Parquet and JSON file."""


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` only if the block succeeds."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.partial")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


def write_json(path: str | Path, content: Mapping[str, Any]) -> None:
    """Write a JSON object, stamped with the format version."""
    write_text(path, json.dumps({"format_version": FORMAT_VERSION, **content}, indent=1, ensure_ascii=False))


def read_json(path: str | Path) -> dict[str, Any]:
    """Read what `write_json` wrote."""
    try:
        content = json.loads(Path(path).read_text(encoding="utf-8"))
    except ValueError as error:
        raise damaged(path, error) from None
    return without_version(content, path)


def without_version(content: dict[str, Any], path: str | Path) -> dict[str, Any]:
    """Check and remove the format version of a stored file's content."""
    version = content.pop("format_version", None)
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path}: stored in format {version}, but this cppilab reads format {FORMAT_VERSION}. "
            "Use the release that wrote it, or a later one."
        )
    return content


def damaged(path: str | Path, cause: object) -> InputError:
    """The error for a stored file that cannot be read back."""
    return InputError(f"{path}: the file is damaged ({cause}). Delete it and run again.")

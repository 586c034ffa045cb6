"""Machine code on disk, so that a kernel is compiled once and not in every process."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from cppilab.core.files import atomic, user_cache

_DIGITS = 3
"""A file is named by so few of its key's, which bounds the cache. A kernel with the same ones replaces it."""


def load(key: str) -> bytes | None:
    """The code that was saved under this key, unless it is lost or damaged."""
    for file in _files(key):
        with suppress(OSError):
            seal, _, code = file.read_bytes().partition(b"\n")
            if seal == _seal(key, code):
                return code
    return None


def save(key: str, code: bytes) -> None:
    """With nowhere to write, nothing is saved."""
    for file in _files(key):
        with suppress(OSError):
            with atomic(file) as scratch:
                scratch.write_bytes(_seal(key, code) + b"\n" + code)
            return


def _files(key: str) -> list[Path]:
    """The places where numba keeps its own code."""
    moved = os.environ.get("NUMBA_CACHE_DIR")
    folders = [Path(moved)] if moved else [Path(__file__).with_name("__pycache__")]
    with suppress(RuntimeError):  # The user has no home.
        folders.append(user_cache() / "numba")
    name = f"cppilab-{hashlib.sha256(key.encode()).hexdigest()[:_DIGITS]}.kernel"
    return [folder / name for folder in folders]


def _seal(key: str, code: bytes) -> bytes:
    return hashlib.sha256(key.encode() + b"\0" + code).hexdigest().encode()

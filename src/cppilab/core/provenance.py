"""Which versions of Python and of the libraries a stored result comes from."""

import platform
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import NamedTuple

Versions = dict[str, list[str]]
"""By name, each version that had a part in a result or in those that it was made from."""

_LIBRARIES = (
    *("cppilab", "numpy", "scipy", "pandas", "numba", "llvmlite"),
    *("arch", "statsmodels", "pyarrow", "matplotlib"),
)


class _Record(NamedTuple):
    versions: dict[str, set[str]]
    is_computed: Callable[[Path], bool]


_record: ContextVar[_Record | None] = ContextVar("record", default=None)


@cache
def installed() -> dict[str, str]:
    """The versions that would compute a result now."""
    from importlib.metadata import version

    return {name: version(name) for name in _LIBRARIES} | {"Python": platform.python_version()}


@contextmanager
def recording(is_computed: Callable[[Path], bool]) -> Iterator[None]:
    """Stamp what the block stores with the installed versions, and those of each computed file that it reads."""
    token = _record.set(_Record({name: {number} for name, number in installed().items()}, is_computed))
    try:
        yield
    finally:
        _record.reset(token)


def note_read(path: str | Path, versions: Mapping[str, list[str]] | None) -> None:
    """Add a file's stamp to the recording. Files from before there were stamps have none."""
    if (record := _record.get()) and record.is_computed(Path(path)):
        for name, numbers in record.versions.items():
            numbers.update((versions or {}).get(name, ["an unrecorded version"]))


def recorded() -> Versions:
    """The versions so far. There are none outside a recording."""
    record = _record.get()
    return {name: sorted(numbers) for name, numbers in record.versions.items()} if record else {}

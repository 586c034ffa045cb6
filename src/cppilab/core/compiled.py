"""Compilation with numba, behind a disk cache that is never stale and safe to share."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import ParamSpec, TypeVar, cast

import numba
from filelock import FileLock
from numba.extending import register_jitable

from cppilab.core.source import source_hash

P = ParamSpec("P")
R = TypeVar("R")

# NumPy's error model drops the check before each division, which would stop loops from vectorising.
_OPTIONS = {"nogil": True, "error_model": "numpy"}
# Without the runtime (`_nrt`), passing an array on counts no references.
_INNER = {**_OPTIONS, "_nrt": False}


def jitted(function: Callable[P, R]) -> Callable[P, R]:
    """Let compiled code call a function that makes no array. Called from Python, it runs as Python."""
    return cast(Callable[P, R], register_jitable(**_INNER)(function))


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """As `jitted`, but copied into each caller, where its constant arguments cost nothing."""
    return cast(Callable[P, R], register_jitable(**_INNER, forceinline=True)(function))


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Compile, on its first call, a function that Python calls with positional arguments.

    Numba names a cache file after the function and checks only that function's own file. The name
    here carries a hash of all the source that the module imports. Compiling holds a file lock, so
    concurrent jobs compile once and never interleave their writes. The function releases the GIL.
    """
    function.__qualname__ += f"_{source_hash(function.__module__)}"
    dispatcher = numba.njit(**_OPTIONS, cache=True)(function)

    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        if not dispatcher.overloads:
            with FileLock(Path(dispatcher.stats.cache_path) / f"{function.__qualname__}.lock"):
                dispatcher.compile(tuple(numba.typeof(argument) for argument in args))
        return cast(R, dispatcher(*args, **kwargs))

    return call

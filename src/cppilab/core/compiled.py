"""Compilation with numba, behind a disk cache that is never stale and safe to share.

Numba takes half a second to import, so that waits until something is compiled.
"""

import functools
from collections.abc import Callable
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, ParamSpec, TypeVar, cast

from cppilab.core.source import source_hash

P = ParamSpec("P")
R = TypeVar("R")

# NumPy's error model drops the check before each division, which would stop loops from vectorising.
_OPTIONS = {"nogil": True, "error_model": "numpy"}
_unregistered: list[tuple[Callable[..., Any], bool]] = []


def jitted(function: Callable[P, R]) -> Callable[P, R]:
    """Let compiled code call a function that makes no array. Called from Python, it runs as Python."""
    _unregistered.append((function, False))
    return function


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """As `jitted`, but copied into each caller, where its constant arguments cost nothing."""
    _unregistered.append((function, True))
    return function


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Compile, on its first call, a function that Python calls with positional arguments.

    It releases the GIL. The plain function is its `__wrapped__`.
    """
    dispatcher = None

    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        nonlocal dispatcher
        if dispatcher is None:
            import numba

            dispatcher = _compile(function, tuple(numba.typeof(argument) for argument in args))
        return cast(R, dispatcher(*args, **kwargs))

    return call


def iterative(function: Callable[P, float]) -> Callable[P, float]:
    """Mark a function of floats that loops until it converges. A kernel calls it for one path at a time."""
    function.__dict__["address"] = functools.cache(lambda: _address(function))
    return jitted(function)


def _address(function: Callable[..., float]) -> int:
    import numba

    arguments = (numba.float64,) * function.__code__.co_argcount
    dispatcher = _compile(function, arguments, no_cfunc_wrapper=False)
    function.__dict__["dispatcher"] = dispatcher  # It owns the machine code.
    result = dispatcher.overloads[arguments]
    return int(result.library.get_pointer_to_function(result.fndesc.llvm_cfunc_wrapper_name))


def _compile(function: Callable[..., Any], arguments: tuple[Any, ...], **options: bool) -> Any:
    """Numba names a cache file after the function and checks only that function's own file.

    The name here carries a hash of all the source that the module imports. Compiling holds a file lock, so
    concurrent jobs compile once and never interleave their writes.
    """
    import numba
    from filelock import FileLock
    from numba.extending import register_jitable

    while _unregistered:
        helper, inline = _unregistered.pop()
        # Without the runtime (`_nrt`), passing an array on counts no references.
        register_jitable(**_OPTIONS, _nrt=False, forceinline=inline)(helper)
    function.__qualname__ = f"{function.__name__}_{source_hash(function.__module__)}"
    try:
        dispatcher = numba.njit(**_OPTIONS, **options, cache=True)(function)
        with FileLock(Path(dispatcher.stats.cache_path) / f"{function.__qualname__}.lock"):
            try:
                dispatcher.compile(arguments)
            except (UnpicklingError, EOFError):  # A crash of the machine has damaged the cache.
                dispatcher.recompile()
                dispatcher.compile(arguments)
    except (RuntimeError, OSError):  # There is nowhere to write a cache, so each process compiles.
        dispatcher = numba.njit(**_OPTIONS, **options)(function)
        dispatcher.compile(arguments)
    return dispatcher

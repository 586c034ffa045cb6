"""Running a step's stages over paths: as plain Python, or compiled for its rule set."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from cppilab.core.arrays import Floats, Integers, shared
from cppilab.engine.program import Program, program
from cppilab.engine.step import Step
from cppilab.engine.tracing import UntraceableError, is_argument
from cppilab.rules.rule import Fund, Inputs

Schedule = Mapping[str, range]
"""The stages in order, each with its dates."""

PLAIN_STEPS = 2000
"""Up to this many steps over all paths, and on any one path, Python is done before a compiler would be."""
_TILE = 1024
"""Paths whose state is in memory together."""
_MOST_KERNELS, _CHECKED_PATHS = 256, 4
_kernels: dict[Any, tuple[Program, dict[str, Callable[..., None]]]] = {}


class _Ready(NamedTuple):
    """A kernel, and what it reads that is the same for every block."""

    kinds: Mapping[str, float | str]
    program: Program
    functions: Mapping[str, Callable[..., None]]
    table: Floats
    outputs: Integers
    """For each of the program's outputs: its first row, and 1 if it has a row for each date."""


class Execution:
    """A step on given terms, ready for any number of blocks of paths."""

    def __init__(
        self,
        step: Step,
        inputs: Inputs,
        dates: int,
        schedule: Schedule,
        last: Sequence[str],
        each: Sequence[str] = (),
    ) -> None:
        """Of the stages' outputs, `last` are kept from the last date, and `each` from every date."""
        self.step, self.dates = step, dates
        self.schedule = {name: days for name, days in schedule.items() if days}
        self._inputs = {name: shared(np.asarray(values, np.float64)) for name, values in inputs.items()}
        self._rows = {name: slice(k, k + 1) for k, name in enumerate(last)}
        self._rows |= {
            name: slice(len(last) + k * dates, len(last) + (k + 1) * dates) for k, name in enumerate(each)
        }
        self._height = len(last) + len(each) * dates
        self._ready: _Ready | None = None
        self._unchecked = _has_own_rule(step)

    def __call__(self, block: Inputs, paths: int, threads: int = 1) -> dict[str, Floats]:
        """The outputs, by date and path. `block` adds the inputs of these paths."""
        more = {name: np.asarray(values, np.float64) for name, values in block.items()}
        found = None
        if paths > 1 and paths * self.dates > PLAIN_STEPS:
            try:
                found = self._checked(self._compiled(more, paths, threads), more, paths)
            except UntraceableError as error:
                warnings.warn(
                    f"A rule cannot be compiled, so it runs as Python, slowly: {error}", stacklevel=2
                )
        found = self._plain(self._inputs | more, paths) if found is None else found
        return {name: found[rows, :paths] for name, rows in self._rows.items()}

    def _checked(self, found: Floats, more: Mapping[str, Floats], paths: int) -> Floats:
        """Tracing cannot see all that Python can do, so a user's rule is tried both ways on the first paths."""
        if self._unchecked:
            plain = self._plain({**self._inputs, **more}, min(paths, _CHECKED_PATHS))
            if not np.allclose(found[:, : plain.shape[1]], plain, rtol=1e-9, atol=1e-12, equal_nan=True):
                raise UntraceableError("it gives other numbers when compiled")
            self._unchecked = False
        return found

    def _plain(self, inputs: Mapping[str, Floats], paths: int) -> Floats:
        found = np.empty((self._height, paths))
        for path in range(paths):
            columns = [_column(values, path, self.dates) for values in inputs.values()]
            dates: Any = [
                SimpleNamespace(**dict(zip(inputs, row, strict=True))) for row in zip(*columns, strict=True)
            ]
            fund = Fund()
            for name, days in self.schedule.items():
                stage = getattr(self.step, name)
                for date in days:
                    for output, value in stage(fund, dates[date : date + 4]).items():
                        rows = self._rows[output]
                        found[min(rows.start + date, rows.stop - 1), path] = value
        return found

    def _compiled(self, more: Mapping[str, Floats], paths: int, threads: int) -> Floats:
        from cppilab.engine.machine_code import LANES

        kinds, inputs = {name: _kind(values) for name, values in more.items()}, {**self._inputs, **more}
        if self._ready is None or self._ready.kinds != kinds or "date" in kinds.values():
            self._ready = self._prepared(kinds, inputs)
        _, traced, functions, table, outputs = self._ready
        width = max(paths, LANES)
        found, arrays = (
            np.empty((self._height, width)),
            [_rows(inputs[name], width) for name in traced.by_path],
        )
        places = np.array([(a.ctypes.data, a.strides[0] // 8 * (len(a) > 1)) for a in arrays], np.int64)
        places = np.vstack([places.reshape(-1, 2), outputs * (8 * width, width) + (found.ctypes.data, 0)])

        def run_tiles(firsts: range) -> None:
            memory = np.empty(_TILE * len(traced.state) + 8)
            state = memory.ctypes.data + -memory.ctypes.data % 64  # It starts on a line of the cache.
            pointers = (state, table.ctypes.data, places.ctypes.data)
            for first in firsts:
                for name, days in self.schedule.items():
                    functions[name](days.start, days.stop, first, min(first + _TILE, width), *pointers, 0.0)

        if threads == 1:
            run_tiles(range(0, width, _TILE))
        else:
            with ThreadPoolExecutor(threads) as pool:
                list(pool.map(run_tiles, (range(k * _TILE, width, threads * _TILE) for k in range(threads))))
        return found

    def _prepared(self, kinds: Mapping[str, float | str], inputs: Mapping[str, Floats]) -> _Ready:
        known = {name: _kind(values) for name, values in self._inputs.items()}
        traced, functions = _kernel(self.step, tuple(self.schedule), {**known, **kinds})
        table = np.zeros((self.dates, len(traced.columns)))
        for place, key in enumerate(traced.columns):
            values = inputs[key] if isinstance(key, str) else getattr(self.step.rules[key[0]], key[1])
            table[: None if np.size(values) == 1 else len(values), place] = np.ravel(values)
        outputs = [
            (rows.start, rows.stop - rows.start > 1) for rows in map(self._rows.__getitem__, traced.outputs)
        ]
        return _Ready(kinds, traced, functions, table, np.array(outputs, np.int64))


def _kernel(
    step: Step, stages: tuple[str, ...], kinds: Mapping[str, float | str]
) -> tuple[Program, dict[str, Callable[..., None]]]:
    """Funds that differ only in numbers share a kernel. A user's rule may have been edited, so it is read anew."""
    from cppilab.engine.machine_code import machine_code

    shapes = [
        (type(rule), *(is_argument(value) or (value,) for value in vars(rule).values()))
        for rule in step.rules
    ]
    key = (*shapes, type(step), *list(vars(step).values())[1:], stages, *kinds.items())
    if key not in _kernels or _has_own_rule(step):
        if len(_kernels) >= _MOST_KERNELS:
            _kernels.clear()
        traced = program(step, stages, kinds)
        _kernels[key] = traced, machine_code(traced)
    return _kernels[key]


def _has_own_rule(step: Step) -> bool:
    return not all(type(rule).__module__.startswith("cppilab.") for rule in step.rules)


def _kind(values: Floats) -> float | str:
    """How an input reaches a kernel. One that is 0 or 1 throughout is compiled in."""
    if values.ndim == 2 and values.shape[1] > 1:
        return "path"
    first = float(values.flat[0]) if values.size else None
    return first if first in (0.0, 1.0) and (values == first).all() else "date"


def _column(values: Floats, path: int, dates: int) -> list[float]:
    """One path's value on each date. What is known only of a step is 0 on the last date."""
    found = values.ravel().tolist() if values.ndim < 2 else values[:, path % values.shape[1]].tolist()
    return found * dates if len(found) == 1 else found + [0.0] * (dates - len(found))


def _rows(values: Floats, width: int) -> Floats:
    """The array with its paths side by side in memory, and at least `width` of them."""
    if values.shape[1] < width:
        return np.pad(values, ((0, 0), (0, width - values.shape[1])), "edge")
    return values if values.strides[1] == 8 and values.flags.aligned else np.ascontiguousarray(values)

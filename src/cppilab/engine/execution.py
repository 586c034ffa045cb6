"""Running a step's stages over paths: as plain Python, or compiled for its rule set."""

import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from typing import Any

import numpy as np

from cppilab.core.arrays import Floats, shared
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
_MOST_KERNELS = 256
_kernels: dict[Any, tuple[Program, dict[str, Callable[..., None]]]] = {}


class Execution:
    """A step on given terms, ready for any number of blocks of paths."""

    def __init__(self, step: Step, inputs: Inputs, dates: int, schedule: Schedule) -> None:
        self.step, self.dates, self.schedule = (
            step,
            dates,
            {name: days for name, days in schedule.items() if days},
        )
        self._inputs = {name: shared(np.asarray(values, np.float64)) for name, values in inputs.items()}
        self._kinds = {name: _kind(values) for name, values in self._inputs.items()}
        self._ready: tuple[Any, Program, dict[str, Callable[..., None]], Floats] | None = None

    def __call__(self, block: Inputs, outputs: Mapping[str, Floats], threads: int = 1) -> None:
        """Fill `outputs`, which have a row for each date or one in all. `block` adds the inputs of these paths."""
        more = {name: np.asarray(values, np.float64) for name, values in block.items()}
        paths = next(iter(outputs.values())).shape[1]
        if paths > 1 and paths * self.dates > PLAIN_STEPS:
            try:
                self._compiled(more, outputs, paths, threads)
            except UntraceableError as error:
                warnings.warn(
                    f"A rule cannot be compiled, so it runs as Python, slowly: {error}", stacklevel=2
                )
            else:
                return
        self._plain(self._inputs | more, outputs, paths)

    def _plain(self, inputs: Mapping[str, Floats], outputs: Mapping[str, Floats], paths: int) -> None:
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
                        outputs[output][date % len(outputs[output]), path] = value

    def _compiled(
        self, more: Mapping[str, Floats], outputs: Mapping[str, Floats], paths: int, threads: int
    ) -> None:
        from cppilab.engine.machine_code import LANES

        kinds, inputs = {name: _kind(values) for name, values in more.items()}, {**self._inputs, **more}
        if self._ready is None or self._ready[0] != kinds or "date" in kinds.values():
            traced, functions = _kernel(self.step, tuple(self.schedule), self._kinds | kinds)
            table = np.empty((self.dates, len(traced.columns)))
            for place, column in enumerate(traced.columns):
                values = (
                    inputs[column]
                    if isinstance(column, str)
                    else getattr(self.step.rules[column[0]], column[1])
                )
                table[:, place] = _column(np.asarray(values), 0, self.dates)
            self._ready = kinds, traced, functions, table
        _, traced, functions, table = self._ready

        width, given = max(paths, LANES), inputs | {f"out {name}": rows for name, rows in outputs.items()}
        arrays = {name: _rows(given[name], width) for name in traced.arrays}
        places = np.array(
            [(a.ctypes.data, a.strides[0] // 8 * (len(a) > 1)) for a in arrays.values()], np.int64
        )

        def run_tiles(firsts: range) -> None:
            memory = np.zeros(_TILE * len(traced.state) + 8)
            state = memory.ctypes.data + -memory.ctypes.data % 64  # It starts on a line of the cache.
            for first in firsts:
                for name, days in self.schedule.items():
                    span = (days.start, days.stop, first, min(first + _TILE, width))
                    functions[name](*span, state, table.ctypes.data, places.ctypes.data, 0.0)

        if threads == 1:
            run_tiles(range(0, width, _TILE))
        else:
            with ThreadPoolExecutor(threads) as pool:
                list(pool.map(run_tiles, (range(k * _TILE, width, threads * _TILE) for k in range(threads))))
        for name, rows in outputs.items() if width > paths else ():
            rows[:] = arrays[f"out {name}"][:, :paths]


def _kernel(
    step: Step, stages: tuple[str, ...], kinds: Mapping[str, float | str]
) -> tuple[Program, dict[str, Callable[..., None]]]:
    """Funds that differ only in numbers share a kernel. A user's rule may have been edited, so it is read anew."""
    from cppilab.engine.machine_code import machine_code

    shapes = [
        (type(rule), *(is_argument(value) or (value,) for value in vars(rule).values()))
        for rule in step.rules
    ]
    key = (*shapes, step.measures, step.record, stages, *kinds.items())
    if key not in _kernels or not all(type(rule).__module__.startswith("cppilab.") for rule in step.rules):
        if len(_kernels) >= _MOST_KERNELS:
            _kernels.clear()
        traced = program(step, stages, kinds)
        _kernels[key] = traced, machine_code(traced)
    return _kernels[key]


def _kind(values: Floats) -> float | str:
    """How an input reaches a kernel. One that is 0 or 1 throughout is compiled in."""
    if values.ndim == 2 and values.shape[1] > 1:
        return "path"
    lowest = float(values.min(initial=2.0))
    return lowest if lowest in (0.0, 1.0) and lowest == values.max() else "date"


def _column(values: Floats, path: int, dates: int) -> list[float]:
    """One path's value on each date. What is known only of a step is 0 on the last date."""
    found = values.ravel().tolist() if values.ndim < 2 else values[:, path % values.shape[1]].tolist()
    return found * dates if len(found) == 1 else found + [0.0] * (dates - len(found))


def _rows(values: Floats, width: int) -> Floats:
    """The array with its paths side by side in memory, and at least `width` of them."""
    if values.shape[1] < width:
        return np.pad(values, ((0, 0), (0, width - values.shape[1])), "edge")
    return values if values.strides[1] == 8 and values.flags.aligned else np.ascontiguousarray(values)

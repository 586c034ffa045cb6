"""A program as machine code, through LLVM.

Each stage becomes `stage(first_date, last_date, first_path, last_path, state, table, arrays, zero)`. It takes
`LANES` paths through `DATES` dates at a time. Each date waits for the last, so it takes several vectors of paths
to keep the processor busy, and few enough dates for their returns to be fetched ahead.
"""

import ctypes
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any

from llvmlite import binding, ir

from cppilab.engine import kernel_cache
from cppilab.engine.program import Program, Traced
from cppilab.engine.symbols import Symbol
from cppilab.engine.vector_code import FLOAT, INDEX, Vectors, prefetch, spread

LANES, DATES = 16, 16

_POINTER = FLOAT.as_pointer()
_STAGE = ir.FunctionType(ir.VoidType(), [*[INDEX] * 4, _POINTER, _POINTER, INDEX.as_pointer(), FLOAT])
_CALLED = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * 4, *[ctypes.c_void_p] * 3, ctypes.c_double)
_LOCK = threading.Lock()


def machine_code(program: Program) -> dict[str, Callable[..., None]]:
    """Each stage as a function that releases the GIL."""
    module = ir.Module()
    for name, stage in program.stages.items():
        _Stage(module, name, program).build(stage)
    with _LOCK:
        return _compiled(str(module), tuple(program.stages))


@lru_cache(maxsize=256)
def _compiled(source: str, names: tuple[str, ...]) -> dict[str, Callable[..., None]]:
    processor, triple = _processor(), binding.get_process_triple()
    machine = binding.Target.from_triple(triple).create_target_machine(**processor, jit=True)
    key, context = f"{binding.llvm_version_info} {triple} {processor}\n{source}", binding.create_context()
    if (code := kernel_cache.load(key)) is None:
        module = binding.parse_assembly(source, context)
        module.triple, module.data_layout = machine.triple, str(machine.target_data)
        kernel_cache.save(key, code := machine.emit_object(module))
    engine = binding.create_mcjit_compiler(binding.parse_assembly("", context), machine)
    engine.add_object_file(binding.ObjectFileRef.from_data(code))
    engine.finalize_object()
    functions: dict[str, Any] = {name: _CALLED(engine.get_function_address(name)) for name in names}
    for function in functions.values():
        function.engine = engine  # It owns the code.
    return functions


@cache
def _processor() -> dict[str, str]:
    """Numba's own settings choose it here too."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    name = os.environ.get("NUMBA_CPU_NAME")
    features = "" if name else binding.get_host_cpu_features().flatten()
    return {
        "cpu": name or binding.get_host_cpu_name(),
        "features": os.environ.get("NUMBA_CPU_FEATURES", features),
    }


class _Stage:
    """Writes one stage. `arrays` holds the address and the row length of each input by path, and of each output.

    `zero` is 0. As a constant it would turn a maximum, which is one instruction, into two.
    """

    def __init__(self, module: Any, name: str, program: Program) -> None:
        self.program, self.function = program, ir.Function(module, _STAGE, name)
        self.function.attributes.alignstack = (
            64  # What does not fit in registers must not straddle cache lines.
        )
        self.function.attributes.add("nounwind")  # With no other attribute, that one is not written.
        self.code = ir.IRBuilder(self.function.append_basic_block())

    def build(self, stage: Traced) -> None:
        code, names = self.code, self.program.state
        first_date, last_date, first_path, last_path, state, self.table, arrays, zero = self.function.args
        self.arrays = {}
        for k, name in enumerate([*self.program.by_path, *(f"out {name}" for name in self.program.outputs)]):
            address, length = (code.load(code.gep(arrays, [INDEX(2 * k + part)])) for part in (0, 1))
            self.arrays[name] = code.inttoptr(address, _POINTER), length
        values = Vectors(code, LANES, self._read, spread(code, zero, LANES))
        with (
            self._loop(first_date, last_date, DATES) as start,
            self._loop(first_path, last_path, LANES) as path,
        ):
            stop = self._least(code.add(start, INDEX(DATES)), last_date)
            # The last paths overlap those before them, which they only work out again.
            self.path = self._least(path, code.sub(last_path, INDEX(LANES)))
            own = code.gep(state, [code.mul(code.sub(path, first_path), INDEX(len(names)))])
            places = {name: self._wide(code.gep(own, [INDEX(k * LANES)])) for k, name in enumerate(names)}
            loaded, entry = {name: code.load(place, align=8) for name, place in places.items()}, code.block
            with self._loop(start, stop, 1) as self.date:
                self.state = {name: code.phi(values.vector) for name in names}
                following = self.state | {name: values.value(node) for name, node in stage.state.items()}
                for name, node in stage.outputs.items():
                    code.store(values.value(node), self._wide(self._row(f"out {name}", 0)), align=8)
                for name, phi in self.state.items():
                    phi.add_incoming(loaded[name], entry)
                    phi.add_incoming(following[name], code.block)
            for name in stage.state:
                code.store(following[name], places[name], align=8)
        code.ret_void()

    def _read(self, node: Symbol) -> Any:
        code, (name, *ahead) = self.code, node.arguments
        match node.operation:
            case "state":
                return self.state[name]
            case "parameter":
                return self._cell(self.date, node.arguments, 0)
            case "date":
                return self._cell(self.date, name, *ahead)
            case "path":
                row = self._row(name, *ahead)
                for line in range(2 * LANES, 3 * LANES, 8):  # The paths after the next.
                    prefetch(code, code.gep(row, [INDEX(line)]))
                return code.load(self._wide(row), align=8)
        return None

    def _row(self, name: str, ahead: int) -> Any:
        code, (pointer, length) = self.code, self.arrays[name]
        return code.gep(pointer, [code.add(code.mul(code.add(self.date, INDEX(ahead)), length), self.path)])

    def _wide(self, pointer: Any) -> Any:
        return self.code.bitcast(pointer, ir.VectorType(FLOAT, LANES).as_pointer())

    @contextmanager
    def _loop(self, start: Any, stop: Any, step: int) -> Iterator[Any]:
        """It runs at least once."""
        code, before, body = self.code, self.code.block, self.function.append_basic_block()
        code.branch(body)
        code.position_at_end(body)
        index = code.phi(INDEX)
        index.add_incoming(start, before)
        yield index
        following, after = code.add(index, INDEX(step)), self.function.append_basic_block()
        index.add_incoming(following, code.block)
        code.cbranch(code.icmp_signed("<", following, stop), body, after)
        code.position_at_end(after)

    def _least(self, one: Any, other: Any) -> Any:
        return self.code.select(self.code.icmp_signed("<", one, other), one, other)

    def _cell(self, date: Any, column: Any, ahead: int) -> Any:
        code, width = self.code, len(self.program.columns)
        row = code.gep(self.table, [code.mul(date, INDEX(width))])
        cell = code.gep(row, [INDEX(ahead * width + self.program.columns.index(column))])
        return spread(code, code.load(cell), LANES)

"""A program as vector code, through LLVM.

Each stage becomes `stage(first_date, last_date, first_path, last_path, state, table, arrays)`. It keeps
`LANES` paths in registers for `DATES` dates at a time, which reads the returns in few enough runs for the
processor to fetch them ahead. Operations are neither reordered nor fused, so every processor, and plain
Python, gives the same digits.
"""

import ctypes
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any

from llvmlite import binding, ir

from cppilab.engine.program import Program, Traced
from cppilab.engine.symbols import Symbol, Value

LANES = 16
DATES = 8

_INDEX, _LANE, _FLOAT = ir.IntType(64), ir.IntType(32), ir.DoubleType()
_VECTOR = ir.VectorType(_FLOAT, LANES)
_POINTER = _FLOAT.as_pointer()
_STAGE = ir.FunctionType(ir.VoidType(), [*[_INDEX] * 4, _POINTER, _POINTER, _INDEX.as_pointer()])
_CALLED = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * 4, *[ctypes.c_void_p] * 3)
_INSTRUCTIONS = {
    "+": "fadd",
    "-": "fsub",
    "*": "fmul",
    "/": "fdiv",
    "and": "and_",
    "or": "or_",
    "not": "not_",
}
_INTRINSICS = ("sqrt", "fabs", "copysign")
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
    machine = _target().create_target_machine(
        # Numba's own settings choose the processor here too.
        cpu=os.environ.get("NUMBA_CPU_NAME", binding.get_host_cpu_name()),
        features=os.environ.get(
            "NUMBA_CPU_FEATURES",
            "" if "NUMBA_CPU_NAME" in os.environ else binding.get_host_cpu_features().flatten(),
        ),
        jit=True,
    )
    engine = binding.create_mcjit_compiler(binding.parse_assembly(source, binding.create_context()), machine)
    engine.finalize_object()
    functions: dict[str, Any] = {name: _CALLED(engine.get_function_address(name)) for name in names}
    for function in functions.values():
        function.engine = engine  # It owns the code.
    return functions


@cache
def _target() -> Any:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    return binding.Target.from_triple(binding.get_process_triple())


class _Stage:
    """Writes one stage. `arrays` holds the address and the row length of each of the program's arrays."""

    def __init__(self, module: Any, name: str, program: Program) -> None:
        self.module, self.program = module, program
        self.function = ir.Function(module, _STAGE, name)
        self.code = ir.IRBuilder(self.function.append_basic_block())
        self.made: dict[tuple[int, bool], Any] = {}

    def build(self, stage: Traced) -> None:
        code, names = self.code, self.program.state
        first_date, last_date, first_path, last_path, state, self.table, arrays = self.function.args
        numbers = [code.load(code.gep(arrays, [_INDEX(k)])) for k in range(2 * len(self.program.arrays))]
        self.arrays = {
            name: (code.inttoptr(numbers[2 * k], _POINTER), numbers[2 * k + 1])
            for k, name in enumerate(self.program.arrays)
        }
        with (
            self._loop(first_date, last_date, DATES) as start,
            self._loop(first_path, last_path, LANES) as path,
        ):
            stop = self._least(code.add(start, _INDEX(DATES)), last_date)
            # The last paths overlap those before them, which they only work out again.
            self.path = self._least(path, code.sub(last_path, _INDEX(LANES)))
            own = code.gep(state, [code.mul(code.sub(path, first_path), _INDEX(len(names)))])
            places = {name: self._vector_at(own, _INDEX(k * LANES)) for k, name in enumerate(names)}
            loaded, entry = {name: code.load(place, align=8) for name, place in places.items()}, code.block
            with self._loop(start, stop, 1) as self.date:
                self.state = {name: code.phi(_VECTOR) for name in names}
                following = self.state | {
                    name: self._value(value, True) for name, value in stage.state.items()
                }
                for name, value in stage.outputs.items():
                    code.store(self._value(value, True), self._row(f"out {name}", 0), align=8)
                for name, phi in self.state.items():
                    phi.add_incoming(loaded[name], entry)
                    phi.add_incoming(following[name], code.block)
            for name in stage.state:
                code.store(following[name], places[name], align=8)
        code.ret_void()

    @contextmanager
    def _loop(self, start: Any, stop: Any, step: int) -> Iterator[Any]:
        """It runs at least once."""
        code, before, body = self.code, self.code.block, self.function.append_basic_block()
        code.branch(body)
        code.position_at_end(body)
        index = code.phi(_INDEX)
        index.add_incoming(start, before)
        yield index
        following, after = code.add(index, _INDEX(step)), self.function.append_basic_block()
        index.add_incoming(following, code.block)
        code.cbranch(code.icmp_signed("<", following, stop), body, after)
        code.position_at_end(after)

    def _least(self, one: Any, other: Any) -> Any:
        return self.code.select(self.code.icmp_signed("<", one, other), one, other)

    def _vector_at(self, pointer: Any, offset: Any) -> Any:
        return self.code.bitcast(self.code.gep(pointer, [offset]), _VECTOR.as_pointer())

    def _row(self, name: str, ahead: int) -> Any:
        code, (pointer, length) = self.code, self.arrays[name]
        return self._vector_at(
            pointer, code.add(code.mul(code.add(self.date, _INDEX(ahead)), length), self.path)
        )

    def _cell(self, column: Any, ahead: int) -> Any:
        code, width = self.code, len(self.program.columns)
        row = code.gep(self.table, [code.mul(self.date, _INDEX(width))])
        return code.load(code.gep(row, [_INDEX(ahead * width + self.program.columns.index(column))]))

    def _value(self, value: Value, wide: bool) -> Any:
        """What all paths share is worked out once, and copied across the lanes only where they need it."""
        if not isinstance(value, Symbol):
            return _VECTOR([value] * LANES) if wide else _FLOAT(value)
        if (id(value), wide) not in self.made:
            self.made[id(value), wide] = self._operation(value) if wide == value.wide else self._spread(value)
        return self.made[id(value), wide]

    def _spread(self, node: Symbol) -> Any:
        scalar = self._value(node, False)
        blank = ir.VectorType(scalar.type, LANES)(ir.Undefined)
        first = self.code.insert_element(blank, scalar, _LANE(0))
        return self.code.shuffle_vector(first, blank, ir.VectorType(_LANE, LANES)([0] * LANES))

    def _operation(self, node: Symbol) -> Any:
        code, operation, arguments = self.code, node.operation, node.arguments
        match operation:
            case "state":
                return self.state[arguments[0]]
            case "parameter":
                return self._cell(arguments, 0)
            case "date":
                return self._cell(*arguments)
            case "path":
                return code.load(self._row(*arguments), align=8)
            case "call":
                return self._call(
                    arguments[0], [self._value(each, node.wide) for each in arguments[1:]], node.wide
                )
            case "select":
                condition, *values = arguments
                return code.select(
                    self._value(condition, condition.wide), *(self._value(x, node.wide) for x in values)
                )
        values = [self._value(each, node.wide) for each in arguments]
        if operation in _INSTRUCTIONS:
            return getattr(code, _INSTRUCTIONS[operation])(*values)
        return (code.fcmp_unordered if operation == "!=" else code.fcmp_ordered)(operation, *values)

    def _call(self, function: Any, values: list[Any], wide: bool) -> Any:
        code, name, kind = self.code, function, _FLOAT
        if function in _INTRINSICS:
            name, kind = (
                (f"llvm.{function}.v{LANES}f64", _VECTOR) if wide else (f"llvm.{function}.f64", _FLOAT)
            )
        elif not isinstance(function, str):
            name = f"{function.__module__}.{function.__name__}"
            binding.add_symbol(name, function.address())
        declared = self.module.globals.get(name) or ir.Function(
            self.module, ir.FunctionType(kind, [kind] * len(values)), name
        )
        if kind is _VECTOR or not wide:
            return code.call(declared, values)
        result = _VECTOR(ir.Undefined)
        for lane in map(_LANE, range(LANES)):
            one = code.call(declared, [code.extract_element(each, lane) for each in values])
            result = code.insert_element(result, one, lane)
        return result

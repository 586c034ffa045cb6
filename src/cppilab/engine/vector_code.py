"""A graph's arithmetic as LLVM instructions, on so many paths at once.

Operations are neither reordered nor fused, so every processor, and plain Python, gives the same digits.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import binding, ir

from cppilab.engine.symbols import Symbol, Value

INDEX, FLOAT = ir.IntType(64), ir.DoubleType()
_LANE = ir.IntType(32)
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


class Vectors:
    """Writes each node once. A condition is an integer of 0 or −1, which keeps it as wide as a number."""

    def __init__(self, code: Any, lanes: int, read: Callable[[Symbol], Any], zero: Any) -> None:
        """`read` gives the value of an input, and None for a node that is to be worked out."""
        self.code, self.lanes, self.read, self.zero = code, lanes, read, zero
        self.vector = ir.VectorType(FLOAT, lanes)
        self._made: dict[int, Any] = {}

    def value(self, node: Value) -> Any:
        if not isinstance(node, Symbol):
            return self.zero if node == 0 else self.vector([node] * self.lanes)
        if id(node) not in self._made:
            made = self.read(node)
            self._made[id(node)] = self._operation(node) if made is None else made
        return self._made[id(node)]

    def _operation(self, node: Symbol) -> Any:
        code, operation = self.code, node.operation
        if operation == "call":
            return self._call(node.arguments[0], list(map(self.value, node.arguments[1:])), node.wide)
        first, *others = map(self.value, node.arguments)
        if operation == "select":
            return code.select(code.icmp_signed("<", first, first.type(None)), *others)
        if operation in _INSTRUCTIONS:
            return getattr(code, _INSTRUCTIONS[operation])(first, *others)
        test = (code.fcmp_unordered if operation == "!=" else code.fcmp_ordered)(operation, first, *others)
        return code.sext(test, ir.VectorType(INDEX, self.lanes))

    def _call(self, function: Any, values: list[Any], wide: bool) -> Any:
        """A function with no vector form is called for each path, or once if they all share its arguments."""
        code, name, kind = self.code, function, FLOAT
        if function in _INTRINSICS:
            name, kind = f"llvm.{function}.v{self.lanes}f64", self.vector
        elif not isinstance(function, str):
            name = f"{function.__module__}.{function.__name__}"
            binding.add_symbol(name, function.address())
        signature = ir.FunctionType(kind, [kind] * len(values))
        declared = code.module.globals.get(name) or ir.Function(code.module, signature, name)
        if kind is self.vector:
            return code.call(declared, values)
        result = self.vector(ir.Undefined)
        for lane in map(_LANE, range(self.lanes)):
            one = code.call(declared, [code.extract_element(each, lane) for each in values])
            if not wide:
                return spread(code, one, self.lanes)
            result = code.insert_element(result, one, lane)
        return result


def spread(code: Any, scalar: Any, lanes: int) -> Any:
    """The same value in every lane."""
    blank = ir.VectorType(scalar.type, lanes)(ir.Undefined)
    first = code.insert_element(blank, scalar, _LANE(0))
    return code.shuffle_vector(first, blank, ir.VectorType(_LANE, lanes)([0] * lanes))


def prefetch(code: Any, pointer: Any) -> None:
    """Ask for memory that will soon be read. An address past the end does no harm."""
    name, signature = "llvm.prefetch.p0", ir.FunctionType(ir.VoidType(), [pointer.type, _LANE, _LANE, _LANE])
    declared = code.module.globals.get(name) or ir.Function(code.module, signature, name)
    code.call(declared, [pointer, _LANE(0), _LANE(3), _LANE(1)])

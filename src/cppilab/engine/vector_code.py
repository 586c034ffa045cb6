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
        self._made: dict[tuple[int, bool], Any] = {}

    def value(self, node: Value, wide: bool = True) -> Any:
        """What all paths share is worked out once, and copied across the lanes only where they need it."""
        if not isinstance(node, Symbol):
            return (self.zero if node == 0 else self.vector([node] * self.lanes)) if wide else FLOAT(node)
        if (id(node), wide) not in self._made:
            if wide != node.wide:
                made = spread(self.code, self.value(node, False), self.lanes)
            elif (made := self.read(node)) is None:
                made = self._operation(node)
            self._made[id(node), wide] = made
        return self._made[id(node), wide]

    def _operation(self, node: Symbol) -> Any:
        code, operation, (first, *others) = self.code, node.operation, node.arguments
        if operation == "call":
            return self._call(first, [self.value(each, node.wide) for each in others], node.wide)
        if operation == "select":
            mask = self.value(first, first.wide)
            chosen = code.icmp_signed("<", mask, mask.type(None))
            return code.select(chosen, *(self.value(each, node.wide) for each in others))
        values = [self.value(each, node.wide) for each in node.arguments]
        if operation in _INSTRUCTIONS:
            return getattr(code, _INSTRUCTIONS[operation])(*values)
        test = (code.fcmp_unordered if operation == "!=" else code.fcmp_ordered)(operation, *values)
        return code.sext(test, ir.VectorType(INDEX, self.lanes) if node.wide else INDEX)

    def _call(self, function: Any, values: list[Any], wide: bool) -> Any:
        code, name, kind = self.code, function, FLOAT
        if function in _INTRINSICS:
            name, kind = f"llvm.{function}.{f'v{self.lanes}' * wide}f64", self.vector if wide else FLOAT
        elif not isinstance(function, str):
            name = f"{function.__module__}.{function.__name__}"
            binding.add_symbol(name, function.address())
        signature = ir.FunctionType(kind, [kind] * len(values))
        declared = code.module.globals.get(name) or ir.Function(code.module, signature, name)
        if kind is self.vector or not wide:
            return code.call(declared, values)
        result = self.vector(ir.Undefined)
        for lane in map(_LANE, range(self.lanes)):
            one = code.call(declared, [code.extract_element(each, lane) for each in values])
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

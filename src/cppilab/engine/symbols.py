"""Numbers that record the arithmetic done with them, as a graph with no node made twice."""

import operator
from collections.abc import Callable
from typing import Any

Value = Any
"""A `Symbol`, or a constant."""

_CONSTANT: dict[str, Callable[..., Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"<": operator.lt, "<=": operator.le, "==": operator.eq, "!=": operator.ne},
}
_TESTS = frozenset(("<", "<=", "==", "!=", "and", "or", "not"))


class Fork(BaseException):
    """An `if` has met a condition that depends on the data."""


class Symbol:
    """A node: an operation and its arguments, or an input and what names it."""

    __slots__ = ("arguments", "graph", "operation", "wide")
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, graph: "Graph", operation: str, arguments: tuple[Any, ...], wide: bool) -> None:
        self.graph, self.operation, self.arguments = graph, operation, arguments
        self.wide = wide
        """Whether it differs from path to path."""

    def __bool__(self) -> bool:
        condition = self.graph.truth(self)
        if isinstance(condition, bool):
            return condition
        if id(condition) not in self.graph.assumed:
            raise Fork(condition)
        return self.graph.assumed[id(condition)]

    def __neg__(self) -> Value:
        return self.graph.arithmetic("*", self, -1.0)

    def __abs__(self) -> Value:
        return self.graph.call("fabs", self)

    def __pow__(self, power: Value) -> Value:
        return (
            self.graph.arithmetic("*", self, self) if _is(power, 2) else self.graph.call("pow", self, power)
        )

    def __rpow__(self, base: Value) -> Value:
        return self.graph.call("pow", base, self)


def _define(method: str, operation: str, swapped: bool = False) -> None:
    def apply(self: Symbol, other: Value) -> Value:
        if not isinstance(other, Symbol | float | int):
            return NotImplemented
        return self.graph.arithmetic(operation, *((other, self) if swapped else (self, other)))

    setattr(Symbol, f"__{method}__", apply)


for _name, _sign in {"add": "+", "sub": "-", "mul": "*", "truediv": "/"}.items():
    _define(_name, _sign)
    _define(f"r{_name}", _sign, swapped=True)
for _name, _sign in {"lt": "<", "le": "<=", "eq": "==", "ne": "!=", "gt": "<", "ge": "<="}.items():
    _define(_name, _sign, swapped=_name.startswith("g"))


class Graph:
    """Makes the nodes, and leaves out the work that constants make needless."""

    def __init__(self) -> None:
        self.assumed: dict[int, bool] = {}
        """The branches taken on the way to the code that is running."""
        self._nodes: dict[tuple[Any, ...], Symbol] = {}

    def node(self, operation: str, *arguments: Any, wide: bool = False) -> Symbol:
        key = (operation, *(id(each) if isinstance(each, Symbol) else repr(each) for each in arguments))
        if key not in self._nodes:
            wide = wide or any(each.wide for each in arguments if isinstance(each, Symbol))
            self._nodes[key] = Symbol(self, operation, arguments, wide)
        return self._nodes[key]

    def number(self, value: Value) -> Value:
        """A value as a float."""
        if isinstance(value, Symbol):
            return self.node("select", value, 1.0, 0.0) if value.operation in _TESTS else value
        return float(value)

    def truth(self, value: Value) -> Value:
        """A value as a condition. A parameter of 0 is a constant, so one that is a symbol is true."""
        if not isinstance(value, Symbol) or value.operation in _TESTS:
            return value if isinstance(value, Symbol) else bool(value)
        if value.operation == "select":
            condition, one, other = value.arguments
            return self.select(condition, self.truth(one), self.truth(other))
        return value.operation == "parameter" or self.node("!=", value, 0.0)

    def arithmetic(self, operation: str, left: Value, right: Value) -> Value:
        left, right = self.number(left), self.number(right)
        if not isinstance(left, Symbol) and not isinstance(right, Symbol):
            return _CONSTANT[operation](left, right)
        if (operation == "*" and (_is(left, 0) or _is(right, 0))) or (operation == "-" and left is right):
            return 0.0
        if _is(right, {"+": 0, "-": 0, "*": 1, "/": 1}.get(operation)):
            return left
        if _is(left, {"+": 0, "*": 1}.get(operation)):
            return right
        return self.node(operation, left, right)

    def call(self, function: Any, *arguments: Value) -> Symbol:
        """A function of the C library, by its name, or an `iterative` one."""
        return self.node("call", function, *map(self.number, arguments))

    def extreme(self, greatest: bool, values: tuple[Value, ...]) -> Value:
        """`max` or `min`, with Python's own choice among equals and NaNs."""
        best, *others = map(self.number, values)
        for other in others:
            better = self.arithmetic("<", *((best, other) if greatest else (other, best)))
            best = self.select(better, other, best)
        return best

    def select(self, condition: Value, one: Value, other: Value) -> Value:
        """`one if condition else other`."""
        if not isinstance(condition, Symbol) or _same(one, other):
            return one if isinstance(condition, Symbol) or condition else other
        if _is_test(one) and _is_test(other):
            one, other = True if one is condition else one, False if other is condition else other
            if one is True or other is False:
                return (
                    self._join("or", condition, other) if one is True else self._join("and", condition, one)
                )
            otherwise = self._join("and", self.node("not", condition), other)
            return self._join("or", self._join("and", condition, one), otherwise)
        one, other = self.number(one), self.number(other)
        # Nested branches that leave a value alone become one choice.
        for inner, outer, within in ((one, other, condition), (other, one, self.node("not", condition))):
            if isinstance(inner, Symbol) and inner.operation == "select":
                test, first, second = inner.arguments
                if _same(second, outer):
                    return self.node("select", self._join("and", within, test), first, outer)
                if _same(first, outer):
                    return self.node(
                        "select", self._join("and", within, self.node("not", test)), second, outer
                    )
        return self.node("select", condition, one, other)

    def _join(self, operation: str, left: Value, right: Value) -> Value:
        for one, other in ((left, right), (right, left)):
            if isinstance(one, bool):
                return other if one == (operation == "and") else one
        return self.node(operation, left, right)


def _is(value: Value, constant: float | None) -> bool:
    return not isinstance(value, Symbol) and bool(value == constant)


def _same(one: Value, other: Value) -> bool:
    return one is other or (not isinstance(other, Symbol) and _is(one, other))


def _is_test(value: Value) -> bool:
    return value.operation in _TESTS if isinstance(value, Symbol) else isinstance(value, bool)

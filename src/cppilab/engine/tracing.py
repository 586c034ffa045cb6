"""Runs plain Python on symbols, to learn its arithmetic.

Where an `if` depends on the data, the function is run once for each way that it can go, and the results
are merged. What comes out has no branch, so it can work on many paths at once.
"""

import builtins
import math
from collections import ChainMap
from collections.abc import Callable, Mapping
from functools import partial
from types import FunctionType, MethodType, SimpleNamespace
from typing import Any

from cppilab.engine.step import Step
from cppilab.engine.symbols import Fork, Graph, Symbol, Value
from cppilab.rules.rule import Fund, Rule

_LIBRARY = (
    "sqrt",
    "fabs",
    "copysign",
    "exp",
    "expm1",
    "log",
    "log1p",
    "pow",
    "erf",
    "erfc",
    "tanh",
    "floor",
    "ceil",
)
_MOST_FORKS = 5000


class UntraceableError(Exception):
    """The code does something to a number that only a real number allows."""


def is_argument(value: object) -> bool:
    """Whether a parameter reaches a kernel as an argument. Zeros, counts and choices are compiled in."""
    return isinstance(value, float) and value != 0.0


class Tracer:
    """Traces the stages of one `Step`."""

    def __init__(self, step: Step) -> None:
        self.graph, self._fund, self._forks = Graph(), Fund(), 0
        self._places = {id(rule): place for place, rule in enumerate(step.rules)}
        self._functions: dict[Any, Callable[..., Any]] = {
            **{getattr(math, name): partial(self._library, name) for name in _LIBRARY},
            max: partial(self._extreme, max),
            min: partial(self._extreme, min),
        }
        self._twins: dict[FunctionType, FunctionType] = {}
        self._math = SimpleNamespace(**{name: self.lift(value) for name, value in vars(math).items()})
        self._step = _Lifted(step, self)

    def trace(
        self, stage: str, state: Mapping[str, Value], kinds: Mapping[str, float | str]
    ) -> tuple[dict[str, Value], dict[str, Value]]:
        """The state after a stage, and its outputs. An input's kind is a constant, "date" or "path"."""

        def on(date: int) -> SimpleNamespace:
            return SimpleNamespace(
                **{
                    name: self.graph.node(kind, name, date, wide=kind == "path")
                    if isinstance(kind, str)
                    else kind
                    for name, kind in kinds.items()
                }
            )

        self._fund.__dict__, self._forks = dict(state), 0
        try:
            outputs = getattr(self._step, stage)(self._fund, [on(date) for date in range(4)])
            number = self.graph.number
            return tuple(
                {name: number(x) for name, x in each.items()} for each in (vars(self._fund), outputs)
            )  # type: ignore[return-value]
        except Exception as error:  # If the fault is in the rule itself, plain Python meets it again.
            raise UntraceableError(str(error)) from error

    def lift(self, value: Any) -> Any:
        """What a name stands for while tracing."""
        if value is math:
            return self._math
        if isinstance(value, Rule) or (isinstance(value, type) and issubclass(value, Rule)):
            return _Lifted(value, self)
        if isinstance(value, tuple) and any(isinstance(each, Rule) for each in value):
            return tuple(map(self.lift, value))
        if isinstance(value, FunctionType) and value not in self._functions:
            self._functions[value] = partial(self._call, value)
        return self._functions.get(value, value) if isinstance(value, FunctionType | type(max)) else value

    def attribute(self, owner: Any, lifted: "_Lifted", name: str) -> Any:
        """A lifted object's attribute: its methods see the lifted object, and its numbers are symbols."""
        if isinstance(found := getattr(type(owner), name, None), property):
            return self.lift(found.fget)(lifted)
        value = getattr(owner, name)
        if isinstance(value, MethodType) and value.__self__ is owner:
            return partial(self.lift(value.__func__), lifted)
        if id(owner) in self._places and name in type(owner).model_fields and is_argument(value):
            return self.graph.node("parameter", self._places[id(owner)], name)
        return self.lift(value)

    def _call(self, function: FunctionType, *arguments: Any, **keywords: Any) -> Any:
        if hasattr(function, "address"):
            return self.graph.call(function, *arguments)
        if function not in self._twins:  # The same code, among lifted global names.
            names = ChainMap(function.__globals__, vars(builtins))
            seen = {name: self.lift(names[name]) for name in _names(function.__code__) if name in names}
            twin = FunctionType(function.__code__, seen, None, function.__defaults__, function.__closure__)
            twin.__kwdefaults__, self._twins[function] = function.__kwdefaults__, twin
        return self._explore(partial(self._twins[function], *arguments, **keywords))

    def _explore(self, run: Callable[[], Any]) -> Any:
        before = dict(vars(self._fund))
        try:
            return run()
        except Fork as fork:
            (condition,) = fork.args
        self._forks += 1
        if self._forks > _MOST_FORKS:
            raise UntraceableError("it has too many branches, or a loop whose length depends on the data")
        ways = []
        for answer in (True, False):
            self._fund.__dict__, self.graph.assumed[id(condition)] = dict(before), answer
            ways.append((self._explore(run), vars(self._fund)))
        del self.graph.assumed[id(condition)]
        result, self._fund.__dict__ = self._merge(condition, *ways)
        return result

    def _merge(self, condition: Symbol, one: Any, other: Any) -> Any:
        if isinstance(one, tuple):
            return tuple(self._merge(condition, *pair) for pair in zip(one, other, strict=True))
        if isinstance(one, dict):  # A name that only one way sets is not read on the other.
            both = {name: self._merge(condition, one[name], other[name]) for name in one if name in other}
            return one | other | both
        return self.graph.select(condition, one, other)

    def _library(self, name: str, *arguments: Value) -> Value:
        if not any(isinstance(each, Symbol) for each in arguments):
            return getattr(math, name)(*arguments)
        if name == "log" and len(arguments) > 1:
            raise TypeError("math.log with a base")
        return self.graph.call(name, *arguments)

    def _extreme(self, function: Callable[..., Any], *values: Any) -> Value:
        values = values if len(values) > 1 else tuple(values[0])
        symbolic = any(isinstance(each, Symbol) for each in values)
        return self.graph.extreme(function is max, values) if symbolic else function(values)


class _Lifted:
    def __init__(self, owner: Any, tracer: Tracer) -> None:
        self.__owner, self.__tracer = owner, tracer

    def __getattr__(self, name: str) -> Any:
        return self.__tracer.attribute(self.__owner, self, name)


def _names(code: Any) -> list[str]:
    """The global names that code may read, those of its comprehensions included."""
    inner = (
        name for constant in code.co_consts if hasattr(constant, "co_names") for name in _names(constant)
    )
    return [*code.co_names, *inner]

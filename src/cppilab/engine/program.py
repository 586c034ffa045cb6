"""A fund's stages as graphs, with only the state that changes and that the outputs depend on."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from cppilab.engine.step import Step
from cppilab.engine.symbols import Symbol, Value
from cppilab.engine.tracing import Tracer


class Traced(NamedTuple):
    """One stage."""

    state: dict[str, Value]
    """What it leaves for the stages after it."""
    outputs: dict[str, Value]


class Program(NamedTuple):
    """The stages by name, and what they read."""

    stages: dict[str, Traced]
    state: list[str]
    columns: list[Any]
    """What all paths share, as columns of one table by date: an input's name, or a rule's place and parameter."""
    by_path: list[str]
    """The inputs that differ by path."""
    outputs: list[str]


def program(step: Step, stages: Sequence[str], kinds: Mapping[str, float | str]) -> Program:
    """The first stage starts from no state, and the last leaves none."""
    tracer = Tracer(step)
    first = Traced(*tracer.trace(stages[0], {}, kinds))
    # State is taken to keep its first value, until a stage is seen to change it.
    fixed = {
        name: value
        for name, value in first.state.items()
        if not isinstance(value, Symbol) or value.operation == "parameter"
    }
    while True:
        state = {name: tracer.graph.node("state", name, wide=True) for name in first.state} | fixed
        middle = [Traced(*tracer.trace(stage, state, kinds)) for stage in stages[1:-1]]
        changed = {name for each in middle for name in fixed if not _same(each.state[name], fixed[name])}
        if not changed:
            break
        fixed = {name: value for name, value in fixed.items() if name not in changed}
    traced = [first, *middle, *(Traced(*tracer.trace(stage, state, kinds)) for stage in stages[1:][-1:])]

    live: list[str] = []
    while True:
        carried = [each.state[name] for each in traced[:-1] for name in live]
        leaves = _leaves([*(value for each in traced for value in each.outputs.values()), *carried])
        if len(needed := sorted(name for name, *_ in leaves["state"])) == len(live):
            break
        live = needed
    kept = [each._replace(state={name: each.state[name] for name in live}) for each in traced[:-1]]
    by_date, by_path = (sorted({name for name, _ in leaves[kind]}) for kind in ("date", "path"))
    return Program(
        stages=dict(zip(stages, [*kept, traced[-1]._replace(state={})], strict=True)),
        state=live,
        columns=[*by_date, *sorted(leaves["parameter"])],
        by_path=by_path,
        outputs=list(traced[-1].outputs),
    )


def _same(one: Value, other: Value) -> bool:
    return one is other or (isinstance(one, float) and isinstance(other, float) and one == other)


def _leaves(roots: Iterable[Value]) -> dict[str, list[tuple[Any, ...]]]:
    found: dict[str, list[tuple[Any, ...]]] = {"state": [], "parameter": [], "date": [], "path": []}
    waiting, seen = list(roots), set()
    while waiting:
        if isinstance(node := waiting.pop(), Symbol) and id(node) not in seen:
            seen.add(id(node))
            waiting += node.arguments
            found.get(node.operation, []).append(node.arguments)
    return found

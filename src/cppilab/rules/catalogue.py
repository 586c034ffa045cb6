"""The built-in rules, found in their folders, and the parameters that choose among them."""

import pkgutil
from collections.abc import Mapping
from importlib import import_module
from typing import Any, NamedTuple

from cppilab.rules.rule import AllocationRule, FloorRule, MultipleRule, Rule


class Kind(NamedTuple):
    """A parameter that chooses a rule. `own` is the class that a user's own rule derives from."""

    rules: Mapping[str, Any]
    default: str
    description: str
    own: type[Rule] | None = None


def _found(folder: str) -> dict[str, Any]:
    """The rule in each of a folder's files, by the file's name. Files that start with _ are shared parts."""
    package, found = import_module(f"cppilab.rules.{folder}"), {}
    for _, name, _ in pkgutil.iter_modules(package.__path__):
        if not name.startswith("_"):
            module = import_module(f"{package.__name__}.{name}")
            (found[name],) = (
                each
                for each in vars(module).values()
                if isinstance(each, type) and issubclass(each, Rule) and each.__module__ == module.__name__
            )
    return found


KINDS = {
    "allocation": Kind(_found("allocations"), "cushion", "How the exposure is set", AllocationRule),
    "floor_rule": Kind(_found("floors"), "fixed", "How the floor is revised", FloorRule),
    "risk_control": Kind(_found("controls"), "none", "The quantile condition that sets the new floor"),
    "multiple_rule": Kind(_found("multiples"), "constant", "How the multiple is set", MultipleRule),
}
OVERLAYS = _found("overlays")

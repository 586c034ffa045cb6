"""The public surface of whichever cppilab is imported, as a set of lines."""

import dataclasses
import inspect
from typing import get_args

from pydantic import BaseModel
from typer.main import get_command

import cppilab
from cppilab.cli.app import app
from cppilab.pipeline.config import Config
from cppilab.strategies.strategy import Strategy


def surface():
    lines = {f"preset {name}" for name in cppilab.list_strategies().index}
    lines |= {f"parameter {name}" for name in Strategy.model_fields} | set(_keys("key ", Config))
    for name in cppilab.__all__:
        lines |= {f"name {name}", *(f"name {name}{part}" for part in _parts(getattr(cppilab, name)))}
    for name, command in get_command(app).commands.items():
        flags = (flag for each in command.params for flag in each.opts if flag.startswith("-"))
        lines |= {f"command {name}", *(f"command {name} {flag}" for flag in flags)}
    return lines


def required():
    """The arguments that a call must give."""
    functions = (getattr(cppilab, name) for name in cppilab.__all__)
    return {
        f"required {function.__name__}({each.name})"
        for function in filter(inspect.isfunction, functions)
        for each in inspect.signature(function).parameters.values()
        if each.default is each.empty and each.kind is not each.VAR_KEYWORD
    }


def _parts(thing):
    if inspect.isfunction(thing):
        for position, each in enumerate(inspect.signature(thing).parameters.values()):
            if each.kind is each.POSITIONAL_OR_KEYWORD:
                yield f"({each.name} at {position})"
            if each.kind is not each.VAR_KEYWORD:
                yield f"({each.name})"
    elif dataclasses.is_dataclass(thing):
        yield from (f".{field.name}" for field in dataclasses.fields(thing))
        yield from (f".{name}" for name in vars(thing) if not name.startswith("_"))
    elif issubclass(thing, tuple):
        yield from (f".{name}" for name in thing._fields)


def _keys(prefix, kind):
    if inspect.isclass(kind) and issubclass(kind, BaseModel):
        for name, field in kind.model_fields.items():
            yield prefix + name
            yield from _keys(f"{prefix}{name}.", field.annotation)
    for part in get_args(kind):
        yield from _keys(prefix, part)

"""Validated, immutable settings whose errors name the key."""

import difflib
import hashlib
import json
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, TypeVar, cast

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError

from cppilab.core.errors import InputError

T = TypeVar("T")


class Spec(BaseModel):
    """Settings: frozen, finite, and closed to unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def parse(kind: type[T], data: Any, where: str = "") -> T:
    """Validate `data` as `kind`, or raise an `InputError` with one line for each bad key."""
    try:
        return _adapter(cast(Any, kind)).validate_python(data)
    except ValidationError as error:
        lines = dict.fromkeys(_describe(problem) for problem in error.errors())
        raise InputError("\n".join(f"{where}: {line}" if where else line for line in lines)) from None


def suggest(word: str, choices: Iterable[str]) -> str:
    """Name the closest choice, or else all of them."""
    choices = list(choices)
    close = difflib.get_close_matches(word, choices, n=1)
    return f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(choices)}"


def digest(value: Any) -> str:
    """A short, stable hash of settings or of anything that JSON can hold."""
    text = json.dumps(value, sort_keys=True, default=_plain)
    return hashlib.sha256(text.encode()).hexdigest()[:12]


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def _plain(value: Any) -> Any:
    return value.model_dump(mode="json") if isinstance(value, BaseModel) else str(value)


def _describe(problem: Mapping[str, Any]) -> str:
    # Pydantic puts the branch of a union, such as "constrained-float" or "literal[...]", among the keys.
    keys = [str(part) for part in problem["loc"] if "[" not in str(part) and "constrained-" not in str(part)]
    if problem["type"] == "extra_forbidden":
        cause = "unknown key"
    elif problem["type"] == "missing":
        cause = "this key is required"
    elif problem["type"] == "value_error":
        cause = str(problem["ctx"]["error"])
    else:
        cause = f"{problem['msg'][0].lower()}{problem['msg'][1:]}, not {str(problem['input'])[:60]!r}"
    return f"{'.'.join(keys)}: {cause}" if keys else cause

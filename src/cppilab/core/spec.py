"""Validated, immutable settings whose errors name the key."""

import difflib
import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal, InvalidOperation
from functools import cache
from typing import Annotated, Any, TypeVar, cast, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, TypeAdapter, ValidationError, model_validator

from cppilab.core.errors import InputError

T = TypeVar("T")


class Spec(BaseModel):
    """Settings: frozen, finite, and closed to unknown keys. A number may be written in per cent."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _per_cents(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        numeric = _numeric_fields(cls)
        return {key: per_cent(value) if key in numeric else value for key, value in data.items()}


def per_cent(value: Any) -> Any:
    """Text such as "90%" or "90,0 %" as the number 0.9, also inside a list or a mapping. Anything else is unchanged."""
    if isinstance(value, dict):
        return {key: per_cent(each) for key, each in value.items()}
    if isinstance(value, list):
        return [per_cent(each) for each in value]
    if isinstance(value, str) and value.rstrip().endswith("%"):
        try:
            number = re.sub(r",(?=\d\d?\s*$)", ".", value.rstrip()[:-1].replace("−", "-"))
            return float(Decimal(number) / 100)
        except InvalidOperation:
            pass
    return value


def _not_per_cent(share: float) -> float:
    if share >= 10:
        raise ValueError(f"{share:g} means {share:.0%}. {_as_per_cent(share)}")
    return share


def _as_per_cent(number: float) -> str:
    return f"For {number:g} per cent, write {number:g}% or {number / 100:g}"


Share = Annotated[float, AfterValidator(_not_per_cent)]
"""A share that may pass 1, but not by so much that it was surely meant in per cent."""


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
def _numeric_fields(kind: type[Spec]) -> frozenset[str]:
    def has_float(annotation: Any) -> bool:
        return annotation is float or any(map(has_float, get_args(annotation)))

    return frozenset(name for name, field in kind.model_fields.items() if has_float(field.annotation))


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
        most, given = problem.get("ctx", {}).get("le", problem.get("ctx", {}).get("lt")), problem["input"]
        if isinstance(given, int | float) and most and most <= 1 and given / 100 <= most:
            cause += f". {_as_per_cent(given)}"
    return f"{'.'.join(keys)}: {cause}" if keys else cause

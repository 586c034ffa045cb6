"""How an error names a reading option, so that the user can follow it where they are."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Spelling = Callable[[str, str], str]
"""From a key of `ReadOptions` and a value to what the user must type."""

_spelling: ContextVar[Spelling | None] = ContextVar("spelling", default=None)


def option(key: str, *values: str) -> str:
    """Spell a key of `ReadOptions` with a value, or with each of several."""
    spell = _spelling.get()
    text = " or ".join((spell or as_flags())(key, value) for value in values)
    return text if spell else f"{text} (`{key}` in the configuration)"


@contextmanager
def spelled(spelling: Spelling) -> Iterator[None]:
    """Spell the options of all advice in the block in one way."""
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)


def flag(key: str, role: str = "") -> str:
    """The command's option for a key. A role, such as "rate", tells the twins of its further files apart."""
    name = f"{role}_{key.removeprefix('rate_')}" if role else key
    return "--" + name.replace("_", "-")


def as_flags(role: str = "") -> Spelling:
    """For a command."""
    return lambda key, value: f"{flag(key, role)} {value}"


def as_keywords(key: str, value: str) -> str:
    """For a function."""
    return f"{key}={_quoted(value)}"


def as_keys(market: str) -> Spelling:
    """For the configuration."""
    return lambda key, value: f"`{key}: {value}` under `markets.{market}`"


def _quoted(value: str) -> str:
    return value if value.startswith(("'", '"')) or value.isdecimal() else repr(value)

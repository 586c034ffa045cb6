"""Dates in settings. One that is not written year first is refused, since 1/2/1990 names two days."""

import re
from collections.abc import Callable
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import ValidationError, WrapValidator


def not_a_date(value: object) -> ValueError:
    """The error, with what to write in its place."""
    text, readings = str(value).strip(), []
    if match := re.fullmatch(r"(\d{4})(?:[./]?(\d\d?)[./]?(\d\d?))?", text):
        readings = [(match[1], int(match[2] or 1), int(match[3] or 1))]
    elif match := re.fullmatch(r"(\d\d?)[./-](\d\d?)[./-](\d{4})", text):
        readings = [(match[3], int(match[m]), int(match[d])) for m, d in ((1, 2), (2, 1))]
    meant = sorted({f"{y}-{m:02}-{d:02}" for y, m, d in readings if 0 < m <= 12 and 0 < d <= 31})
    return ValueError(f"{value!r} is not a date; write it as {' or '.join(meant) or '2020-01-31'}")


def _advised(value: Any, validate: Callable[[Any], Any]) -> Any:
    try:
        return validate(value)
    except ValidationError:
        raise not_a_date(value) from None


Start = Annotated[date, WrapValidator(_advised)]
End = Annotated[date | Literal["today"], WrapValidator(_advised)]

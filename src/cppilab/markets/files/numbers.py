"""Numbers as people write them: either decimal mark, thousands marks, currency signs, placeholders."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.files.table import Cell, shown

_CURRENCY = (
    r"(?:[A-Z]{0,3}[$€£¥₹₽₺₩₪¢¤]|(?i:USD|EUR|GB[PX]|CHF|JPY|SEK|NOK|DKK|PLN|CZK|HUF|RON|RUB|TRY|CAD|AUD|NZD"
    r"|CNY|HKD|SGD|INR|BRL|MXN|ZAR|KRW|ISK|ILS|euros?|kr\.?|S?Fr\.?|zł|Kč|Ft|lei|pts?\.?|Pkt\.?|p|[円元원点]))"
)
_DRESSED = re.compile(
    rf"(?P<before>[-+(]?) ?(?:{_CURRENCY} ?)?(?P<sign>[-+(]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,]|[ '](?=\d{3}))*(?:[eE][-+]?\d{1,3})?)"
    rf"(?P<after>[-)]?) ?(?:(?P<per_cent>%)|{_CURRENCY})?\)?",
    re.ASCII,
)
_PLAIN = re.compile(r"-?\d+(?:[.,]\d+)?", re.ASCII)
_PLAIN_COLUMN = re.compile(r"(?:[-\d.\n]++|NA(?!N)|ND|null)*+", re.ASCII)
_DECIMAL_POINT = re.compile(r"^-?\d*\.(?:\d\d?|\d{4,})$", re.ASCII | re.MULTILINE)
_USUAL_GAPS = frozenset(("", ".", "NA", "ND", "null"))
_LOOKALIKES = str.maketrans("−–‐’ʼ´`", "---''''")
_WRITTEN_WITH = {
    decimal: re.compile(
        rf"-?(?:\d*|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}})"
        rf"(?:[{decimal}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for decimal, group in (".,", ",.")
}
_WITHOUT_THOUSANDS = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


@dataclass(frozen=True)
class Numbers:
    """A column of numbers, with NaN for each placeholder."""

    values: Floats
    decimal: str | None
    """None where no cell was text with a mark in it."""
    per_cent: bool
    """Whether most numbers carry a per cent sign."""


def is_number(value: Cell) -> bool:
    """Whether a cell is a number under either decimal mark."""
    if not isinstance(value, str):
        return True
    digits = _undressed(value)
    return digits is not None and bool(_marks(digits))


def is_placeholder(text: str) -> bool:
    """Whether text stands for a missing value, as "null", ".", "N/A" and "#DIV/0!" do."""
    if text.lower().lstrip("+-") in ("inf", "infinity", "∞"):
        return False
    return text.startswith(("#", "Err:")) or not any(letter.isdigit() for letter in text)


def parse_numbers(
    cells: list[Cell],
    place: Callable[[int], str],
    decimal: str | None,
    neighbours: Iterable[Cell],
    comma_separated: bool,
) -> Numbers:
    """Read a column under one decimal mark. `neighbours` are other cells that may show which mark it is."""
    if decimal != "," and (plain := _plain_numbers(cells, sure=decimal == ".")) is not None:
        return plain
    values = np.full(len(cells), np.nan)
    texts: dict[int, str] = {}
    signs = 0
    for at, value in enumerate(cells):
        if not isinstance(value, str):
            values[at] = value
        elif (digits := _undressed(value)) is not None:
            texts[at] = digits
            signs += "%" in value
        elif not is_placeholder(value):
            raise InputError(f"{place(at)}: {shown(value)!r} is not a number. Correct it or leave it empty.")
    marked = [digits for digits in texts.values() if "." in digits or "," in digits]
    mark = decimal or (_decimal_mark(marked, texts.values(), neighbours, comma_separated) if marked else ".")
    fits, strip = _WRITTEN_WITH[mark].fullmatch, _WITHOUT_THOUSANDS[mark]
    for at, digits in texts.items():
        if not fits(digits):
            raise InputError(
                f"{place(at)}: {shown(cells[at])!r} is not a number with the decimal mark {mark!r}. "
                f"Correct it, or set {option('decimal', repr(',' if mark == '.' else '.'))}."
            )
        values[at] = float(digits.translate(strip))
    return Numbers(values, mark if marked else None, signs > len(texts) / 2)


def _plain_numbers(cells: list[Cell], sure: bool) -> Numbers | None:
    """Most columns hold only digits and a point, which can be read at once if it cannot mark thousands."""
    try:
        text = "\n".join(cells)  # type: ignore[arg-type]
        if not _PLAIN_COLUMN.fullmatch(text) or not (sure or _DECIMAL_POINT.search(text)):
            return None
        values = [np.nan if value in _USUAL_GAPS else float(value) for value in cells]
    except (TypeError, ValueError):
        return None
    return Numbers(np.array(values), ".", False)


def _undressed(text: str) -> str | None:
    """A number's sign, digits and marks, without currency, per cent sign or a spreadsheet's quoting."""
    if len(text) > 60:
        return None
    if _PLAIN.fullmatch(text):
        return text
    match = _DRESSED.fullmatch(unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).strip("=\"' \t"))
    if match is None:
        return None
    negative = any(match[part] in ("-", "(") for part in ("before", "sign", "after"))
    return "-" * negative + match["digits"]


def _marks(digits: str) -> list[str]:
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(digits)]


def _telling_mark(numbers: Iterable[str]) -> str | None:
    """The mark of most of the first numbers that can be read in only one way."""
    votes: list[str] = []
    for digits in numbers:
        if len(marks := _marks(digits)) == 1:
            votes += marks
            if len(votes) > 100:
                break
    return max(".,", key=votes.count) if votes else None


def _decimal_mark(
    marked: list[str], column: Iterable[str], neighbours: Iterable[Cell], comma_separated: bool
) -> str:
    beside = (digits for value in neighbours if isinstance(value, str) and (digits := _undressed(value)))
    if mark := _telling_mark(marked) or _telling_mark(beside):
        return mark
    example = marked[0]
    if not _marks(example):
        return "."
    # Where commas separate the cells a point is the decimal mark, unless 999 stands beside 1.001.
    hundreds = any(len(digits) == 3 and digits.isdigit() for digits in column)
    small = any(digits.index(".") == 1 for digits in marked if "." in digits)
    if comma_separated and "." in example and not (hundreds and small):
        return "."
    readings = (float(example.translate(_WITHOUT_THOUSANDS[mark])) for mark in ".,")
    raise InputError(
        f"the decimal mark is ambiguous: {example} could be {' or '.join(f'{each:g}' for each in readings)}. "
        f"Set {option('decimal', repr('.'))} for the first or {option('decimal', repr(','))} for the second."
    )

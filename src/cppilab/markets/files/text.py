"""Delimited text: its encoding and its separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress

from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.files.asian import known_terms
from cppilab.markets.files.date_forms import is_date
from cppilab.markets.files.numbers import is_number
from cppilab.markets.files.table import MAX_CELLS, MAX_ROWS, Cell, Table, require_within
from cppilab.markets.files.vocabulary import KNOWN, words

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "mac_roman", "cp850")
_ASIAN_PAGES = ("gb18030", "cp932", "cp949", "cp950", "euc_jp")
_SEPARATORS = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    "  ": "runs of spaces",
    " ": "spaces",
}
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060\x1a]")
_SAMPLE = 200_000


def decoded(content: bytes, encoding: str | None) -> tuple[str, str]:
    """A file's text, and its encoding."""
    try:
        encoding = encoding or _detect_encoding(content)
        text = content.decode(encoding)
    except (LookupError, UnicodeError) as error:
        raise InputError(
            f"the text cannot be read as {encoding} ({error}). Set {option('encoding', 'NAME')}."
        ) from None
    text = _INVISIBLE.sub("", text).rstrip("\0")
    if "\0" in text:
        raise InputError(
            "this is not a text file, a workbook or a Parquet file. If it is text, "
            f"name its encoding with {option('encoding', 'utf-16')}."
        )
    return text, encoding


def split_text(text: str, description: str) -> Table:
    """Split text at the separator that gives most lines both a date and a number."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    require_within(text.count("\n"), MAX_ROWS, "rows")
    lines = [line[:2000] for line in text[:_SAMPLE].split("\n")[:200] + text[-_SAMPLE:].split("\n")[-30:]]
    scores = {separator: _score(lines, separator) for separator in _SEPARATORS}
    if not any(scores.values()):
        # Dates that only their heading reveals, such as serial numbers, or no dates at all.
        scores = {separator: sum(separator in line for line in lines) for separator in "\t;|,"}
    separator = max(scores, key=lambda each: scores[each])
    require_within(text.count(separator) if separator.strip(" ") else 0, MAX_CELLS, "cells")
    rows: list[list[Cell]] = []
    try:
        for row in _rows(text, separator):
            rows.append(row)
    except csv.Error:
        raise InputError(
            f"line {len(rows) + 1} has an overlong cell, or a quotation mark that never closes."
        ) from None
    if separator in text and all(len(row) <= 1 for row in rows) and text.lstrip().startswith('"'):
        # A spreadsheet that read each line into one cell has saved it in quotation marks.
        inner = "\n".join(str(row[0]) if row else "" for row in rows) + "\n"
        if len(inner) < len(text) - 2:
            return split_text(inner, description)
    description = f"{description} separated by {_SEPARATORS[separator]}"
    return Table(rows, description, separator, ends_abruptly=not text.endswith("\n"))


def _rows(text: str, separator: str) -> Iterator[list[Cell]]:
    """One row for each line, so that a row's number is its line's."""
    if separator == "  ":
        yield from (list(re.split(r"\s{2,}", line.strip())) for line in text.split("\n"))
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    done = 0
    for row in reader:
        yield list(row)
        done += 1
        if done < reader.line_num:
            if sum(is_date(line.split(separator)[0]) for line in "".join(row).split("\n")[1:9]):
                raise InputError(f"line {done} opens a quotation mark that swallows the lines below it.")
            yield from ([] for _ in range(reader.line_num - done))
            done = reader.line_num


def _score(lines: list[str], separator: str) -> int:
    score = 0
    for line in lines:
        with suppress(csv.Error):
            row = next(_rows(line, separator), [])[:30]
            dated = next((at for at, value in enumerate(row) if is_date(value)), None)
            score += dated is not None and any(
                is_number(value) for at, value in enumerate(row) if at != dated
            )
    return score


def _detect_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    with suppress(UnicodeDecodeError):
        content.decode("utf-8")
        return "utf-8"
    # A file of numbers has too few letters for statistics, so the words that we know decide first.
    sample = content[:_SAMPLE]
    scores = {page: _known_words(sample.decode(page, "replace")) for page in _CODE_PAGES}
    for page in _ASIAN_PAGES:
        with suppress(UnicodeDecodeError):
            scores[page] = 2 * known_terms(content.decode(page)[:_SAMPLE])
    best = max(scores, key=lambda page: scores[page])
    if not scores[best] and re.search(rb"[\x80-\xff]{3}", sample):
        from charset_normalizer import from_bytes

        if guess := from_bytes(sample[: sample.rfind(b"\n") + 1] or sample).best():
            return guess.encoding
    return best if "\ufffd" not in content.decode(best, "replace") else "latin-1"


def _known_words(text: str) -> int:
    found = {word for word in re.findall(r"[^\W\d_]{3,}", text) if not word.isascii()}
    return sum(KNOWN.issuperset(words(word)) for word in found)

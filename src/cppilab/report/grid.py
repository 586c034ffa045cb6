"""A table as the text that HTML and LaTeX both show: formatted cells, headings and lettered reasons."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count, groupby, product
from string import ascii_lowercase

from cppilab.report.model import Cell, Column, Panel, Table

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PROSE_LENGTH = 24
"""Text longer than this wraps like a sentence."""


@dataclass(frozen=True)
class Entry:
    """The texts of one cell. Those that do not apply are empty."""

    ours: str
    error: str
    interval: str
    printed: str
    difference: str
    status: str
    scored: bool
    reason: str
    mark: str
    """The letter of the reason under the table."""


@dataclass(frozen=True)
class Line:
    """A row, with the heading of the group that it opens, if any."""

    label: str
    entries: list[Entry]
    heading: str


@dataclass(frozen=True)
class Grid:
    """A panel. Its rows come in blocks, one for each group."""

    title: str
    corner: str
    columns: list[Column]
    prose: list[bool]
    """Whether each column holds words rather than numbers."""
    blocks: list[list[Line]]


@dataclass(frozen=True)
class Reason:
    """Why some cells of a table differ."""

    mark: str
    text: str
    cells: int


@dataclass(frozen=True)
class TableView:
    """A table's grids, and what its key and footnotes have to explain."""

    grids: list[Grid]
    reasons: list[Reason]
    scored: Counter[str]
    """The number of scored cells with each status."""
    has_printed: bool
    has_differences: bool
    has_errors: bool
    has_intervals: bool


def view_table(table: Table) -> TableView:
    """Format a table."""
    cells = table.cells
    printed = [cell.printed for cell in cells if cell.printed]
    differing = [number for number in printed if number.status == "differs"]
    causes = Counter(number.reason for number in differing if number.reason).most_common()
    letters = ("".join(word) for length in count(1) for word in product(ascii_lowercase, repeat=length))
    reasons = [Reason(next(letters), text, number) for text, number in causes]
    marks = {reason.text: reason.mark for reason in reasons}
    return TableView(
        grids=[_grid(panel, marks) for panel in table.panels if panel.rows and panel.columns],
        reasons=reasons,
        scored=Counter(number.status for number in printed if number.scored),
        has_printed=bool(printed),
        has_differences=bool(differing),
        has_errors=any(cell.error and not cell.interval for cell in cells),
        has_intervals=any(cell.interval for cell in cells),
    )


def spans(columns: Iterable[Column]) -> list[tuple[str, int]]:
    """The headings over the columns and how many each covers, or nothing if no column has one."""
    found = [(group, len(list(members))) for group, members in groupby(column.group for column in columns)]
    return found if any(group for group, _ in found) else []


def _grid(panel: Panel, marks: dict[str, str]) -> Grid:
    blocks = [
        [
            Line(row.label, [_entry(cell, marks) for cell in row.cells], "" if index else group)
            for index, row in enumerate(rows)
        ]
        for group, rows in groupby(panel.rows, key=lambda row: row.group)
    ]
    prose = [_is_prose(cells) for cells in zip(*(row.cells for row in panel.rows), strict=True)]
    return Grid(panel.title, panel.corner, panel.columns, prose, blocks)


def _is_prose(cells: tuple[Cell, ...]) -> bool:
    words = all(cell.value is None and not cell.printed for cell in cells)
    return any(len(cell.text) > _PROSE_LENGTH or (words and cell.text[:1].isalpha()) for cell in cells)


def _entry(cell: Cell, marks: dict[str, str]) -> Entry:
    printed, style = cell.printed, cell.format
    differs = printed is not None and printed.status == "differs"
    ours = cell.text or (_number(cell.value, style) if cell.value is not None else "")
    difference = ""
    if printed and cell.value is not None:
        gap = cell.value - printed.value
        size = (_not_zero if differs else _number)(abs(gap), style.replace("+", ""))
        sign = "" if _is_zero(size) else "+" if gap > 0 else "−"
        difference = sign + size.replace("%", " pp")
    return Entry(
        ours=ours or ("no data" if printed else ""),
        error=_not_zero(cell.error, style.replace("+", "")) if cell.error and not cell.interval else "",
        interval=f"[{', '.join(_number(end, style) for end in cell.interval)}]" if cell.interval else "",
        printed=re.sub(r"^-", "−", printed.text) if printed else "",
        difference=difference,
        status=printed.status if printed else "",
        scored=printed is not None and printed.scored,
        reason=printed.reason if printed else "",
        mark=marks.get(printed.reason, "") if printed and differs else "",
    )


def _number(value: float, style: str) -> str:
    """Format with a true minus sign, no negative zero, and powers of ten as they are written by hand."""
    text = format(value, style)
    digits, _, exponent = text.partition("e")
    if _is_zero(digits):
        return "0" if exponent else digits.lstrip("+-")
    power = f"×10{str(int(exponent)).translate(_SUPERSCRIPTS)}" if exponent and int(exponent) else ""
    return digits.replace("-", "−") + power


def _not_zero(value: float, style: str) -> str:
    """Format a small quantity, with one significant digit if the style would round it to nothing."""
    text = _number(value, style)
    if not value or not _is_zero(text):
        return text
    return _number(100 * value, ".1g") + "%" if style.endswith("%") else _number(value, ".1g")


def _is_zero(text: str) -> bool:
    return not re.search("[1-9]", text)

"""Fitting a grid to the page: the size of type, the widths of columns, and cuts where it is too wide.

Lengths are in points. Widths of text are estimated from the metrics of Palatino, the report's typeface.
"""

import math
from dataclasses import dataclass, replace

from cppilab.report.grid import Entry, Grid, Line, spans
from cppilab.report.latex_text import LONGEST_WORD

_TEXT_WIDTH = 492.0
_TRIALS = ((8.0, True, 3.0), (8.0, False, 2.5), (7.0, False, 1.5))
"""In order of preference: the size of type, whether a cell takes one line, the least padding."""
_MOST_PADDING = 7.0
_LABEL_EMS = 7.5
_TALLEST = 480.0
_ROOMY = 7
"""Up to this many columns, standard errors have room beside printed values."""
_EMS = {
    **dict.fromkeys(" .,:;'", 0.25),
    **dict.fromkeys("()[]-ijlft", 0.34),
    **dict.fromkeys("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", 0.45),
    **dict.fromkeys("0123456789aces", 0.5),
    **dict.fromkeys("%mwMW≤≥√∞", 0.86),
}


@dataclass(frozen=True)
class Sheet:
    """A grid, or some of its columns, with the lengths that make it fit."""

    grid: Grid
    size: float
    padding: float
    widths: list[float]
    """Of the row labels, then of each column."""
    beside: list[float]
    """For each column, the room right of ours for printed values, or else errors. With none, they go beneath."""
    compared: list[bool]
    """Whether each column has printed values."""
    insets: list[float]
    """For each column, how far its heading stays from the right edge, to stand over the digits."""
    mark: float
    """The room for the sign of a difference."""
    errors: bool
    """Whether standard errors are shown."""
    long: bool
    """Whether it runs over pages. Otherwise it stays in one piece."""

    @property
    def lines(self) -> list[Line]:
        """The rows."""
        return _lines(self.grid)

    @property
    def headings(self) -> list[tuple[str, int, int, float]]:
        """For each heading over columns: its text, its first and last column, and its width."""
        found, start = [], 1
        for text, count in spans(self.grid.columns):
            width = sum(self.widths[start : start + count]) + 2 * self.padding * (count - 1)
            found.append((text, start + 1, start + count, width))
            start += count
        return found


def sheets(grid: Grid) -> list[Sheet]:
    """Set a grid in the largest type that fits, or else in the fewest parts, which repeat the row labels."""
    count = len(grid.columns)
    errors = count <= _ROOMY or not any(entry.printed for line in _lines(grid) for entry in line.entries)
    groups = [size for _, size in spans(grid.columns)]
    # Columns under one heading stay together where the groups are alike and small.
    step = groups[0] if len(set(groups)) == 1 and groups[0] <= _ROOMY else 1
    for width in dict.fromkeys(
        [*(step * math.ceil(count / step / parts) for parts in range(1, count + 1)), 1]
    ):
        parts = [_columns(grid, slice(start, start + width)) for start in range(0, count, width)]
        trials = [[_fit(part, *trial, errors) for part in parts] for trial in _TRIALS]
        if fitting := [trial for trial in trials if all(map(_fits, trial))]:
            return next((trial for trial in fitting if not _squeezed(trial[0])), fitting[-1])
    return trials[-1]


def _fits(sheet: Sheet) -> bool:
    return sum(sheet.widths) + 2 * sheet.padding * len(sheet.widths) <= _TEXT_WIDTH + 0.01


def _squeezed(sheet: Sheet) -> bool:
    """Whether the row labels wrap for want of a modest width."""
    whole = _wrapping([line.label for line in sheet.lines], sheet.size)[1]
    return sheet.widths[0] < min(whole, _LABEL_EMS * sheet.size)


def _fit(grid: Grid, size: float, beside: bool, padding: float, errors: bool) -> Sheet:
    lines = _lines(grid)
    entries = [entry for line in lines for entry in line.entries]
    marks = [0.6 + 0.4 * len(entry.mark[1:]) for entry in entries if entry.status == "differs"]
    mark = size * max(marks, default=0.0)
    ranges = [_wrapping([grid.corner, *(line.label for line in lines)], size)]
    rooms, compared = [], []
    for index, column in enumerate(grid.columns):
        cells = [line.entries[index] for line in lines]
        theirs = size * max(_ems(cell.printed) for cell in cells)
        below = size * max(_ems(_uncertainty(cell, errors)) for cell in cells)
        compared.append(bool(theirs))
        aside = max(theirs, 3.2 * size) if theirs else below
        rooms.append(aside + 0.6 * size if beside and aside else 0.0)
        least, most = _wrapping([cell.ours for cell in cells], size)
        below = max(size * _ems("ours"), 0 if beside and not theirs else below)
        content = [max(width, below, 0 if beside else theirs) + mark + rooms[-1] for width in (least, most)]
        heading = _wrapping([column.label], size)
        if grid.prose[index]:
            ranges.append((max(content[0], heading[0]), max(content[1], heading[1])))
        else:
            ranges.append((max(content[1], heading[0]), max(content[1], min(heading[1], 9 * size) + mark)))
    padding, widths = _share(ranges, padding)
    rows = sum(_depth(line, widths, size, beside, errors) for line in lines)
    height = size * (1.2 * rows + 7)
    insets = [
        0.0 if room else min(mark, width - _wrapping([column.label], size)[0])
        for column, width, room in zip(grid.columns, widths[1:], rooms, strict=True)
    ]
    return Sheet(grid, size, padding, widths, rooms, compared, insets, mark, errors, long=height > _TALLEST)


def _share(ranges: list[tuple[float, float]], padding: float) -> tuple[float, list[float]]:
    """Give each column its least width, and share what is left: first to text that would wrap."""
    gaps = 2 * len(ranges)
    least, most = (sum(widths) for widths in zip(*ranges, strict=True))
    padding = min(max((_TEXT_WIDTH - most) / gaps, (_TEXT_WIDTH - least) / gaps / 3, padding), _MOST_PADDING)
    spare = max(_TEXT_WIDTH - least - gaps * padding, 0.0)
    widths = [low for low, _ in ranges]
    # A narrow label wraps in every row, a narrow heading only once.
    first = min(ranges[0][1] - widths[0], spare / 2)
    widths[0] += first
    spare -= first
    # Modest wishes are met whole, so that a column of sentences does not make every label wrap.
    wishes = sorted((high - widths[index], index) for index, (_, high) in enumerate(ranges))
    for served, (wish, index) in enumerate(wishes):
        extra = min(wish, spare / (len(wishes) - served))
        widths[index] += extra
        spare -= extra
    return padding, widths


def _depth(line: Line, widths: list[float], size: float, beside: bool, errors: bool) -> float:
    """About how many lines of type a row takes."""
    cells = [
        size * _ems(entry.ours) // (width + 1)
        + bool(_uncertainty(entry, errors) and (entry.printed or not beside))
        + bool(entry.printed and not beside)
        for entry, width in zip(line.entries, widths[1:], strict=True)
    ]
    return 1.3 + max(size * _ems(line.label) // (widths[0] + 1), *cells) + 1.6 * bool(line.heading)


def _uncertainty(entry: Entry, errors: bool) -> str:
    return entry.interval or (f"({entry.error})" if errors and entry.error else "")


def _wrapping(texts: list[str], size: float) -> tuple[float, float]:
    """The least width in which texts wrap decently, and the width in which none wraps."""
    whole = max(_ems(text) for text in texts)
    words = [_ems(word[:LONGEST_WORD]) for text in texts for word in text.split()]
    return size * min(max([min(whole / 3, 9), *words]), whole, 14) + 1, size * whole + 1


def _ems(text: str) -> float:
    return sum(
        _EMS.get(character, 4.2 if character > "\u2bff" else 0.76 if character.isupper() else 0.6)
        for character in text
    )


def _lines(grid: Grid) -> list[Line]:
    return [line for block in grid.blocks for line in block]


def _columns(grid: Grid, part: slice) -> Grid:
    blocks = [[replace(line, entries=line.entries[part]) for line in block] for block in grid.blocks]
    return replace(grid, columns=grid.columns[part], prose=grid.prose[part], blocks=blocks)

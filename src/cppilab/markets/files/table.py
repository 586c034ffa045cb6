"""The cells of a file, whatever its format, and the limits on their number."""

import re
from dataclasses import dataclass

from cppilab.core.errors import InputError

MAX_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 300_000_000
MAX_ROWS = 1_000_000
MAX_CELLS = 20_000_000

_FORMULA_ERROR = re.compile(r"#{3,}|#[^\sa-z#]+|#N/[AaVD]\b.*|#\S[^!?]{0,20}[!?]|(?:Err|Fehler) ?: ?\d{3}")

Cell = str | float
"""Text, or a number that the format itself marks as one. A date cell becomes ISO text."""


@dataclass(frozen=True)
class Table:
    """Rows of cells. Row i is line or row i + 1 of the file."""

    rows: list[list[Cell]]
    description: str
    separator: str | None = None
    """None for a workbook or Parquet file."""
    ends_abruptly: bool = False
    """Whether the last line has no line break, as in a truncated download."""

    def place(self, row: int) -> str:
        """Name a row as the user's editor does."""
        return f"{'row' if self.separator is None else 'line'} {row + 1}"


def cell(row: list[Cell], column: int) -> Cell:
    """One cell of a row, with no padding. A short row's missing cells are empty."""
    value = row[column] if column < len(row) else ""
    return value.strip() if isinstance(value, str) else value


def shown(value: Cell) -> str:
    """A cell as short, printable text."""
    text = " ".join(value.split()) if isinstance(value, str) else f"{value:.15g}"
    if not text.isprintable():
        text = "".join(filter(str.isprintable, text[:200]))
    return text if len(text) <= 80 else f"{text[:77]}..."


def is_formula_error(value: Cell) -> bool:
    """Whether a cell is a spreadsheet's error in any language, as #NAME?, #¿NOMBRE?, #Н/Д and Err:502 are."""
    return isinstance(value, str) and bool(_FORMULA_ERROR.fullmatch(value))


def require_within(count: int, limit: int, unit: str) -> None:
    """Refuse a file beyond a limit."""
    if count > limit:
        raise InputError(
            f"the file is too large: it is over the limit of {limit:,} {unit}. "
            "Keep only the dates and the column that you need, with one row a day."
        )

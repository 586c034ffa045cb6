"""Opening a file by what it holds, not by its ending: text, a workbook or Parquet."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from cppilab.core.errors import InputError
from cppilab.markets.files.table import (
    MAX_BYTES,
    MAX_CELLS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    Cell,
    Table,
    require_within,
)
from cppilab.markets.files.text import decoded, split_text
from cppilab.markets.files.workbooks import SIGNATURES, wanted_sheets, workbook_sheets
from cppilab.markets.spec import ReadOptions


def read_tables(path: Path, options: ReadOptions) -> dict[str, Table]:
    """The tables that could be meant, by sheet name. Text and Parquet have one, with no name."""
    if path.is_dir():
        raise InputError("this is a folder, not a file.")
    try:
        with path.open("rb") as stream:
            require_within(path.stat().st_size, MAX_BYTES, "bytes")
            content = stream.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file.") from None
    except OSError as error:
        raise InputError(f"the file cannot be opened ({error.strerror}).") from None
    require_within(len(content), MAX_BYTES, "bytes")
    if not content.strip():
        raise InputError("the file is empty.")
    if content.startswith(SIGNATURES):
        sheets = workbook_sheets(content, options.sheet)
        return {name: _sheet_table(name, rows) for name, rows in sheets.items()}
    if content.startswith(b"PAR1"):
        return {"": _read_parquet(content)}
    if content.startswith((b"\x1f\x8b", b"%PDF")):
        raise InputError("this is a compressed file or a PDF. Unpack it, or export the table as CSV.")
    text, encoding = decoded(content, options.encoding)
    if re.match(r"\s*(<[!?a-z][^>]*>\s*<|\{\s*\"|\[\s*[\[{])", text[:2000], re.IGNORECASE):
        return _read_markup(text, options.sheet)
    return {"": split_text(text, f"{encoding} text")}


def _read_markup(text: str, sheet: str | int | None) -> dict[str, Table]:
    from cppilab.markets.files.markup import markup_sheets

    if not (sheets := markup_sheets(text)):
        raise InputError(
            "this is a web page, XML or JSON, not a table. If a download failed, repeat it; "
            "otherwise open the file in a spreadsheet and save it as CSV or xlsx."
        )
    return {name: _sheet_table(name, sheets[name]) for name in wanted_sheets([*sheets], [*sheets], sheet)}


def _sheet_table(name: str, values: Sequence[Sequence[object]]) -> Table:
    rows = [[_as_cell(value) for value in row] for row in values]
    if rows and all(len(row) == 1 and isinstance(row[0], str) for row in rows):
        # A text file that was opened with the wrong separator, then saved.
        return split_text("".join(f"{row[0]}\n" for row in rows), f"sheet {name!r}, holding text")
    return Table(rows, f"sheet {name!r}")


def _read_parquet(content: bytes) -> Table:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        about = file.metadata
        require_within(about.num_rows, MAX_ROWS, "rows")
        require_within(about.num_rows * about.num_columns, MAX_CELLS, "cells")
        unpacked = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        require_within(unpacked, MAX_UNPACKED_BYTES, "bytes when unpacked")
        frame = file.read(use_threads=False).to_pandas()
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"the Parquet file is damaged or incomplete ({error}).") from None
    names = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    columns = [frame.iloc[:, at] for at in range(len(names))]
    for level, name in enumerate(frame.index.names):
        index = frame.index.get_level_values(level).to_series()
        if name or index.dtype.kind != "i":
            names.insert(0, str(name or "date"))
            columns.insert(0, index)
    # Going through text keeps a 32-bit 100.1 from becoming 100.09999847.
    columns = [each.astype(str).astype(float) if each.dtype == "float32" else each for each in columns]
    cells = [[_as_cell(value) for value in each.astype(object).where(each.notna(), "")] for each in columns]
    return Table([list(names), *map(list, zip(*cells, strict=True))], "Parquet")


def _as_cell(value: object) -> Cell:
    if isinstance(value, float | int | Decimal) and not isinstance(value, bool):
        return float(value)
    return value.isoformat() if isinstance(value, date) else str(value)

"""Opening a file by what it holds, not by its ending: text, a workbook or Parquet."""

import io
import re
import zipfile
import zlib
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
from cppilab.markets.files.text import read_text, split_text
from cppilab.markets.spec import ReadOptions, option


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
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _read_workbook(content, options.sheet)
    if content.startswith(b"PAR1"):
        return {"": _read_parquet(content)}
    if content.startswith((b"\x1f\x8b", b"%PDF")):
        raise InputError("this is a compressed file or a PDF. Unpack it, or export the table as CSV.")
    return {"": read_text(content, options.encoding)}


def _read_workbook(content: bytes, sheet: str | int | None) -> dict[str, Table]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        if content.startswith(b"PK"):
            _check_archive(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        if sheet is None:
            names = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
        else:
            names = [_find_sheet([each.name for each in sheets], str(sheet))]
        return {
            name: _sheet_table(name, book.get_sheet_by_name(name).to_python(skip_empty_area=False))
            for name in names
        }
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(
            f"the workbook is damaged, incomplete or protected by a password ({error}). Save it again."
        ) from None


def _check_archive(content: bytes) -> None:
    """Measure a workbook before it is loaded: one far-off cell makes the reader fill the whole rectangle."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        require_within(sum(each.file_size for each in members), MAX_UNPACKED_BYTES, "bytes when unpacked")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("this archive is not an xlsx workbook. Unpack it, or save it as xlsx or CSV.")
        for member in members:
            if member.filename.startswith("xl/worksheets/") and member.filename.endswith(".xml"):
                height, columns = 0, {b"A"}
                for match in re.finditer(rb' r="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>', archive.read(member)):
                    columns.add(match[1])
                    height = max(height, int(match[2]))
                last = max(columns, key=lambda letters: (len(letters), letters))
                width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(last)))
                require_within(height, MAX_ROWS, "rows")
                require_within(height * width, MAX_CELLS, "cells")


def _find_sheet(names: list[str], wanted: str) -> str:
    for name in names:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(
        f"there is no sheet {wanted!r}. "
        f"Choose from {', '.join(map(repr, names))} with {option('sheet', 'NAME')}."
    )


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

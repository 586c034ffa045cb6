"""The sheets of a binary workbook."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from typing import Any

from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.files.table import MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES, require_within

Sheets = dict[str, Sequence[Sequence[object]]]
SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\t\0\x04\0", b"\t\x02\x06\0", b"\t\x04\x06\0", b"\t\x08")
"""A zip archive, a compound file, and the bare records of Excel 2 to 97."""
_ERROR = "#N/A"
"""What stands for a formula's error, which calamine leaves empty."""


def workbook_sheets(content: bytes, sheet: str | int | None) -> Sheets:
    """The rows of the sheet that is named, or else of each visible one."""
    from python_calamine import CalamineError

    try:
        sheets = _by_calamine(content, sheet)
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        if not content.startswith(b"PK") and (sheets := _by_xlrd(content)):
            return {name: sheets[name] for name in wanted_sheets(list(sheets), list(sheets), sheet)}
        raise InputError(
            f"the workbook is damaged, incomplete or protected by a password ({error}). Save it again."
        ) from None
    return sheets if content.startswith(b"PK") else _with_errors(sheets, _by_xlrd(content))


def wanted_sheets(names: list[str], visible: list[str], wanted: str | int | None) -> list[str]:
    """The sheet with a name or a position from 1, or else the visible ones."""
    if wanted is None:
        return visible
    text = str(wanted).strip().casefold()
    if found := [name for name in names if name.strip().casefold() == text]:
        return found[:1]
    if text.isdecimal() and 1 <= int(text) <= len(names):
        return [names[int(text) - 1]]
    raise InputError(
        f"there is no sheet {str(wanted)!r}. "
        f"Choose from {', '.join(map(repr, names))} with {option('sheet', 'NAME')}."
    )


def _by_calamine(content: bytes, sheet: str | int | None) -> Sheets:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if content.startswith(b"PK"):
        content = _checked_archive(content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    visible = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    names = wanted_sheets([each.name for each in sheets], visible, sheet)
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}


def _with_errors(sheets: Sheets, by_xlrd: Sheets) -> Sheets:
    """Calamine's cells, with the errors that xlrd has found among them."""
    mended = {name: [list(row) for row in rows] for name, rows in sheets.items()}
    for name, rows in mended.items():
        for row, other in zip(rows, by_xlrd.get(name, ()), strict=False):
            for at, value in enumerate(other[: len(row)]):
                if value == _ERROR:
                    row[at] = _ERROR
    return {**mended}


def _by_xlrd(content: bytes) -> Sheets:
    """xlrd is slower than calamine, but reads Excel 2 to 4 and the loose files of other programs."""
    import xlrd

    def value(found: Any) -> object:
        if found.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(found.value, book.datemode)
        return _ERROR if found.ctype == xlrd.XL_CELL_ERROR else found.value

    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
        sheets = [each for each in book.sheets() if not each.visibility]
        return {each.name: [list(map(value, row)) for row in each.get_rows()] for each in sheets}
    except Exception:  # A damaged file raises almost anything inside xlrd.
        return {}


def _checked_archive(content: bytes) -> bytes:
    """Measure a workbook before it is loaded, and turn the errors of its formulas into text."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        require_within(sum(each.file_size for each in members), MAX_UNPACKED_BYTES, "bytes when unpacked")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("this archive is not an xlsx workbook. Unpack it, or save it as xlsx or CSV.")
        mended = {}
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                _measure(sheet := archive.read(name))
                if b' t="e"' in sheet:
                    mended[name] = sheet.replace(b' t="e"', b' t="str"')
        if not mended:
            return content
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as written:
            for name in dict.fromkeys(archive.namelist()):
                written.writestr(name, mended.get(name) or archive.read(name))
        return copy.getvalue()


def _measure(sheet: bytes) -> None:
    """One far-off cell makes the reader fill the whole rectangle."""
    height, columns = 0, {b"A"}
    for match in re.finditer(rb' r="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>', sheet):
        columns.add(match[1])
        height = max(height, int(match[2]))
    last = max(columns, key=lambda letters: (len(letters), letters))
    width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(last)))
    require_within(height, MAX_ROWS, "rows")
    require_within(height * width, MAX_CELLS, "cells")

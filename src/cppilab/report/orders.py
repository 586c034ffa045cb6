"""Order files: CSV or a workbook, whole or not at all, and never over a file of another kind."""

import csv
import io
import re
import zipfile
from functools import cache
from html import escape
from pathlib import Path

import pandas as pd
import pyarrow as pa

from cppilab.core.errors import InputError
from cppilab.core.files import atomic, write_text
from cppilab.report.sheets import inert

_FIRST, _LAST = ["account", "date", "trade", "value", "floor"], "status"
_MARK = b"cppilab orders"
"""A workbook's archive comment, which a spreadsheet drops when it saves the file."""
_DIGITS = 8
_TEXTS = ("account", "date", "status")
_UNFIT = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
"""What a workbook's XML cannot hold, or would take for such a character's code."""
_SCHEMAS = "http://schemas.openxmlformats.org"
_TYPE = "application/vnd.openxmlformats-"


def _relation(kind: str, target: str) -> str:
    return (
        f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships"><Relationship Id="r1" '
        f'Type="{_SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>'
    )


_PARTS = {
    "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>'
    f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}officedocument.spreadsheetml.sheet.main+xml"/>'
    '<Override PartName="/xl/worksheets/sheet1.xml" '
    f'ContentType="{_TYPE}officedocument.spreadsheetml.worksheet+xml"/></Types>',
    "_rels/.rels": _relation("officeDocument", "xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels": _relation("worksheet", "worksheets/sheet1.xml"),
    "xl/workbook.xml": f'<workbook xmlns="{_SCHEMAS}/spreadsheetml/2006/main" '
    f'xmlns:r="{_SCHEMAS}/officeDocument/2006/relationships">'
    '<sheets><sheet name="orders" sheetId="1" r:id="r1"/></sheets></workbook>',
}


def check_target(file: Path) -> None:
    """Refuse a file that orders may not be written to."""
    if file.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{file}: an order file's name must end in .csv or .xlsx")
    if file.exists() and not _is_ours(file):
        raise InputError(f"{file}: exists, and is not an order file as cppilab wrote it. Name another file.")


def write_orders(orders: pd.DataFrame, file: Path) -> None:
    """Write what `allocate_accounts` gave. It may replace an earlier order file."""
    check_target(file)
    if file.suffix.lower() == ".csv":
        text = orders_csv(orders)
        # Excel needs the byte order mark for names that are not ASCII, and other programs trip over it.
        write_text(file.resolve(), text if text.isascii() else f"\ufeff{text}")
        return
    with (
        atomic(file.resolve()) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
    ):
        book.comment = _MARK
        for name, content in {**_PARTS, "xl/worksheets/sheet1.xml": _sheet(_columns(orders))}.items():
            book.writestr(name, f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{content}')


def orders_csv(orders: pd.DataFrame) -> str:
    """The orders as text. A name that a spreadsheet would run as a formula follows an apostrophe."""
    columns, stream = _columns(orders), io.StringIO()
    columns["account"] = [str(inert(name)) for name in columns["account"]]
    csv.writer(stream, lineterminator="\n").writerows([list(columns), *zip(*columns.values(), strict=True)])
    return stream.getvalue()


def _columns(orders: pd.DataFrame) -> dict[str, list[str]]:
    """As text. Arrow prints numbers several times faster than Python does."""
    columns = {}
    for name, column in orders.reset_index().items():
        if column.dtype.kind == "f":
            numbers = pa.array(column.round(_DIGITS) + 0.0, from_pandas=True)
            columns[str(name)] = (
                numbers.cast(pa.string()).fill_null("").to_numpy(zero_copy_only=False).tolist()
            )
        else:
            columns[str(name)] = column.astype(str).tolist()
    return columns


def _sheet(columns: dict[str, list[str]]) -> str:
    """Written by hand, since the libraries for it make a Python object of each of a million cells."""

    @cache
    def text(value: str) -> str:
        return (
            f'<c t="inlineStr"><is><t xml:space="preserve">{escape(_UNFIT.sub(_coded, value))}</t></is></c>'
        )

    def number(value: str) -> str:
        return f"<c><v>{value}</v></c>" if value else "<c/>"

    cells = [
        [text(name), *map(text if name in _TEXTS else number, column)] for name, column in columns.items()
    ]
    rows = "".join(f"<row>{''.join(row)}</row>" for row in zip(*cells, strict=True))
    return (
        f'<worksheet xmlns="{_SCHEMAS}/spreadsheetml/2006/main"><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>'
        f'<cols><col min="1" max="{len(cells)}" width="15" customWidth="1"/></cols>'
        f"<sheetData>{rows}</sheetData></worksheet>"
    )


def _coded(match: re.Match[str]) -> str:
    return f"_x{ord(match[0]):04X}_"


def _is_ours(file: Path) -> bool:
    if not file.is_file():
        return False
    if zipfile.is_zipfile(file):
        with zipfile.ZipFile(file) as book:
            return book.comment == _MARK
    with file.open(encoding="utf-8-sig", errors="replace") as stream:
        headings = next(csv.reader([stream.readline(10_000)]), [])
    return headings[: len(_FIRST)] == _FIRST and headings[-1] == _LAST

"""Workbooks that are text: SpreadsheetML, and the HTML tables that web sites name .xls."""

from html.parser import HTMLParser

from cppilab.markets.files.table import MAX_CELLS, MAX_ROWS, Cell, require_within

_WIDEST = 16_384


def markup_sheets(text: str) -> dict[str, list[list[Cell]]]:
    """The rows of each worksheet or table, by name."""
    parser = _Sheets()
    parser.feed(text)
    parser.close()
    return {name: rows for name, rows in parser.sheets.items() if rows}


class _Sheets(HTMLParser):
    """Vendors write bare ampersands and leave tags open, which an XML parser would refuse."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: dict[str, list[list[Cell]]] = {}
        self.rows: list[list[Cell]] = []
        self.name = ""
        self.text: list[str] | None = None
        self.is_number = self.in_comment = False
        self.spanned = self.cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        given = {key.rpartition(":")[2]: value or "" for key, value in attrs}
        counts = {key: int(value) for key, value in given.items() if value.isdecimal() and len(value) < 12}
        if tag in ("table", "row", "tr", "cell", "td", "th"):
            self._close_cell()
        if tag == "worksheet":
            self.name = given.get("name", "")
        elif tag == "table":
            self.rows = self.sheets[self.name or f"Table {len(self.sheets) + 1}"] = []
        elif tag in ("row", "tr"):
            height = max(counts.get("index", 0), len(self.rows) + 1)
            require_within(height, MAX_ROWS, "rows")
            self.rows += [[] for _ in range(height - len(self.rows))]
        elif tag in ("cell", "td", "th") and self.rows:
            self._pad(counts.get("index", 0) - 1 - len(self.rows[-1]))
            self.text, self.is_number = [], False
            self.spanned = counts.get("mergeacross", counts.get("colspan", 1) - 1)
        elif tag == "data" and not self.in_comment:
            self.is_number = given.get("type") == "Number"
        elif tag == "comment":
            self.in_comment = True

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("table", "row", "tr", "cell", "td", "th"):
            self._close_cell()
        self.in_comment &= tag != "comment"

    def handle_data(self, data: str) -> None:
        if self.text is not None and not self.in_comment:
            self.text.append(data)

    def unknown_decl(self, data: str) -> None:
        self.handle_data(data.removeprefix("CDATA["))

    def _close_cell(self) -> None:
        if self.text is not None:
            text, self.text = "".join(self.text).strip(), None
            try:
                self.rows[-1].append(float(text) if self.is_number else text)
            except ValueError:
                self.rows[-1].append(text)
            self._pad(self.spanned)

    def _pad(self, count: int) -> None:
        self.cells += max(count, 0)
        require_within(self.cells, MAX_CELLS, "cells")
        self.rows[-1] += [""] * min(count, _WIDEST)

"""Where a table's data begins, and what its columns are called."""

from dataclasses import dataclass, replace

from cppilab.markets.files.date_columns import with_plain_dates
from cppilab.markets.files.date_forms import is_date
from cppilab.markets.files.numbers import is_number, is_placeholder
from cppilab.markets.files.table import Cell, Table, cell, is_formula_error, shown
from cppilab.markets.files.vocabulary import DATE, LOOSE_DATE, TIERS, words

_TITLE_ROWS = 500
_HEADER_ROWS = 5
_SAMPLE_ROWS = 60


@dataclass(frozen=True)
class Column:
    """A column, with its heading in each header row, from the top, and a sample of its filled cells."""

    position: int
    headings: tuple[str, ...]
    sample: tuple[Cell, ...]
    holds_dates: bool

    @property
    def label(self) -> str:
        """What messages call the column."""
        return repr(" ".join(self.headings)) if self.headings else f"{self.position + 1} (unnamed)"

    @property
    def words(self) -> frozenset[str]:
        """The words of all its headings."""
        return frozenset(words(" ".join(self.headings)))

    @property
    def holds_numbers(self) -> bool:
        """Whether most of its filled cells are numbers."""
        return not self.holds_dates and sum(map(is_number, self.sample)) > len(self.sample) / 2


@dataclass(frozen=True)
class Layout:
    """A table's columns, and its filled rows from the first row of data on."""

    table: Table
    columns: list[Column]
    body: list[int]
    titles: list[str]
    """The text of each filled row above the data, the header included."""
    header_width: int | None
    above: list[list[Cell]]

    def captions(self, column: Column) -> list[Cell]:
        """The whole of each filled cell above a column's data, from the top."""
        return [value for row in self.above if (value := cell(row, column.position)) != ""]

    def keeping(self, body: list[int], without: Column) -> "Layout":
        """The layout of some of the rows, less the column that chose them."""
        sample = _sample(self.table, body)
        kept = [
            replace(each, sample=_filled(sample, each.position)) for each in self.columns if each != without
        ]
        return replace(self, columns=kept, body=body)


def find_layout(table: Table, date_column: str | int | None) -> Layout | None:
    """Find the data below any title and header rows. None if no column holds dates."""
    table = with_plain_dates(table)
    rows = table.rows
    filled = [at for at, row in enumerate(rows) if any(cell(row, each) != "" for each in range(len(row)))]
    found = _first_data_row([rows[at] for at in filled[:_TITLE_ROWS]], date_column)
    if found is None:
        return None
    first, dated = found
    first = _with_misdated([rows[at] for at in filled[:first]], dated)
    above, body = [rows[at] for at in filled[:first]], filled[first:]
    sample = _sample(table, body)
    header = _header(above, dated)
    width = max(map(len, [*sample, *header]))
    if header and dated == 0 and _lacks_first_name(header[-1], sample):
        header, above = [["", *row] for row in header], [["", *row] for row in above]
    columns = []
    for position in range(width):
        headings = tuple(text for row in header if (text := _heading(cell(row, position))))
        cells = _filled(sample, position)
        numeric = position == dated or any(DATE.intersection(words(each)) for each in headings)
        dates = sum(is_date(value, numeric) for value in cells)
        columns.append(Column(position, headings, cells, position == dated or dates > len(cells) / 2))
    titles = [" ".join(shown(value) for value in row) for row in above]
    return Layout(table, columns, body, titles, max(map(len, header)) if header else None, above)


def _sample(table: Table, body: list[int]) -> list[list[Cell]]:
    return [table.rows[at] for at in body[:: max(1, len(body) // _SAMPLE_ROWS)] + body[:5] + body[-5:]]


def _filled(rows: list[list[Cell]], position: int) -> tuple[Cell, ...]:
    cells = (cell(row, position) for row in rows)
    return tuple(value for value in cells if not (isinstance(value, str) and is_placeholder(value)))


def _names_dates(value: Cell, date_column: str | int | None = None) -> bool:
    found = words(value[:80]) if isinstance(value, str) else ()
    if date_column is not None and found == words(str(date_column)):
        return True
    return 0 < len(found) <= 4 and bool(DATE.intersection(found) or LOOSE_DATE.issuperset(found))


def _first_data_row(rows: list[list[Cell]], date_column: str | int | None) -> tuple[int, int] | None:
    """The first row of data and the column of its date."""
    for at, row in enumerate(rows):
        if any(map(is_number, row[:2])) or any(map(is_date, row[:2])):
            continue
        for column in (each for each, value in enumerate(row) if _names_dates(value, date_column)):
            for below in range(at + 1, min(at + 1 + _HEADER_ROWS, len(rows))):
                if _starts_data(rows, below, column, numeric=True):
                    # The heading may be a repeat, below data that had none.
                    return _first_unheaded(rows[:at], least=3) or (below, column)
    position = int(date_column) - 1 if str(date_column).isdecimal() and date_column else -1
    for at in range(len(rows) if position >= 0 else 0):
        if _starts_data(rows, at, position, numeric=True):
            return at, position
    return _first_unheaded(rows, least=1)


def _first_unheaded(rows: list[list[Cell]], least: int) -> tuple[int, int] | None:
    for at, row in enumerate(rows):
        for column in range(min(len(row), 50)):
            run = rows[at : at + least]
            is_run = len(run) == least and all(is_date(cell(each, column)) for each in run)
            if (
                is_run
                and _starts_data(rows, at, column, numeric=False)
                and (least == 1 or _has_number(row, column))
            ):
                return at, column
    return None


def _has_number(row: list[Cell], dated: int) -> bool:
    return any(is_number(value) for at, value in enumerate(row) if at != dated)


def _starts_data(rows: list[list[Cell]], at: int, column: int, numeric: bool) -> bool:
    """A dated row with a number in it, or one that more dated rows follow: a title's date has neither."""
    if len(shown(day := cell(rows[at], column))) < 5 or not is_date(day, numeric):
        return False
    following = rows[at + 1 : at + 3]
    return _has_number(rows[at], column) or (
        bool(following) and all(is_date(cell(row, column), numeric) for row in following)
    )


def _with_misdated(above: list[list[Cell]], dated: int) -> int:
    """Where the data begins if its first dates are bad. Such rows must not pass for headings."""
    first = len(above)
    while first and is_formula_error(cell(above[first - 1], dated)) and _has_number(above[first - 1], dated):
        first -= 1
    if first < 2 or not _names_dates(cell(above[first - 2], dated)):
        return first
    values = [value for column, value in enumerate(above[first - 1]) if column != dated and value != ""]
    return first - (2 * sum(map(is_number, values)) > len(values))


def _header(above: list[list[Cell]], dated: int) -> list[list[Cell]]:
    """The rows just above the data that name columns, as opposed to titles."""
    header: list[list[Cell]] = []
    is_whole = False
    for row in reversed(above[-_HEADER_ROWS:]):
        names = [value for at in range(len(row)) if at != dated and (value := cell(row, at)) != ""]
        corner = cell(row, dated)
        is_tier = corner == "" or TIERS.issuperset(words(shown(corner)))
        if header and (any(map(is_date, names)) or (is_whole and not is_tier)):
            break
        if names or _names_dates(corner):
            header.insert(0, row)
            is_whole = is_whole or (bool(names) and _names_dates(corner))
        elif header:
            break
    return header


def _heading(value: Cell) -> str:
    text = shown(value).strip("'\"")
    return "" if is_formula_error(text) or text.startswith("Unnamed: ") else text


def _lacks_first_name(header: list[Cell], sample: list[list[Cell]]) -> bool:
    """R writes no heading above the row names. Rows split by a decimal comma are another matter."""
    is_one_short = all(len(row) == len(header) + 1 and row[-1] != "" for row in sample)
    is_split = len(header) == 2 and all(str(row[-1]).isdecimal() for row in sample)
    return is_one_short and not is_split and cell(header, 0) != "" and not _names_dates(header[0])

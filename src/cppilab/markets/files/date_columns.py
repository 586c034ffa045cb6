"""Dates that only their whole column reveals: year, month and day apart, and months written as numbers."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from cppilab.markets.files.date_forms import is_date
from cppilab.markets.files.table import Cell, Table, cell, shown
from cppilab.markets.files.vocabulary import DATE, LOOSE_DATE, YEAR_MONTH_DAY, words

_MONTH = re.compile(r"((?:1[789]|20)\d\d)(?:[.,]?(0[1-9]|1[0-2])|[.,]1|(?:(0[1-9]|1[0-2])\.0))", re.ASCII)
_MONTH_FIRST = re.compile(r"(0[1-9]|1[0-2])\.((?:1[789]|20)\d\d)", re.ASCII)
_SEARCHED_ROWS, _SEARCHED_COLUMNS = 120, 4


def with_plain_dates(table: Table) -> Table:
    """The table, with such dates rewritten as one column of ordinary ones."""
    return _with_months(_with_joined_dates(table))


def _with_months(table: Table) -> Table:
    """Turn 199809, 1998.09 and 09.1998 into 1998-09, unless the rows have dates already. 1998.1 is October."""
    top = table.rows[:_SEARCHED_ROWS]
    for column in range(_SEARCHED_COLUMNS):
        cells = [cell(row, column) for row in top]
        found = {at: month for at, value in enumerate(cells) if (month := _month(value))}
        if len(found) < 2 or 2 * sum(any(map(is_date, top[at])) for at in found) > len(found):
            continue
        first, last = min(found), max(found)
        steps = Counter(abs(b[0] * 12 + b[1] - a[0] * 12 - a[1]) for a, b in pairwise(found.values()))
        is_regular = len(found) > 2 and max(steps[1], steps[3], steps[12]) > steps.total() / 2
        is_named = any((DATE | LOOSE_DATE).intersection(words(shown(value))) for value in cells[:first])
        if (is_regular or is_named) and len(found) >= 0.8 * (last + 1 - first):
            rows = [list(row) for row in table.rows]
            for row in rows:
                if month := _month(cell(row, column)):
                    row[column] = "{}-{:02}".format(*month)
            return replace(table, rows=rows)
    return table


def _month(value: Cell) -> tuple[int, int] | None:
    text = value if isinstance(value, str) else f"{value:.10g}"
    if match := _MONTH_FIRST.fullmatch(text):
        return int(match[2]), int(match[1])
    match = _MONTH.fullmatch(text)
    return (int(match[1]), int(match[2] or match[3] or 10)) if match else None


def _with_joined_dates(table: Table) -> Table:
    """Turn separate columns of the year, the month and any day into one column of dates."""
    for at, row in enumerate(table.rows[:20]):
        names = ["".join(words(str(value)[:20])) for value in row]
        found = [[column for column, name in enumerate(names) if name in part] for part in YEAR_MONTH_DAY]
        if (
            found[0]
            and not found[2]
            and not any(is_date(each) for below in table.rows[at:][:3] for each in below)
        ):
            found.pop()
        if all(len(columns) == 1 for columns in found) and DATE.isdisjoint(names):
            parts = [columns[0] for columns in found]
            rows = table.rows[:at]
            for each in table.rows[at:]:
                day = (
                    "date" if each is row else "-".join(shown(cell(each, part)) for part in parts).strip("-")
                )
                rows.append([day, *(value for column, value in enumerate(each) if column not in parts)])
            return replace(table, rows=rows)
    return table

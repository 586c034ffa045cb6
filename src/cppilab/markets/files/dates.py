"""Dates as people write them. The whole column decides the order of day, month and year."""

import calendar
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.markets.files.table import Cell, shown
from cppilab.markets.files.vocabulary import MONTHS, words
from cppilab.markets.spec import ReadOptions, option

ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)", re.ASCII)
_TIME = re.compile(
    r"(?:(?<=\d)T|,? +(?:at |- )?)(\d{1,2}):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?:([AaPp])\.? ?[Mm]\.?)?"
    r" ?(Z|(?:UTC|GMT)?[-+]\d\d(?::?\d\d)?|[A-Z]{2,5}|Uhr)?(?: ?[\[(]?[A-Za-z_/ ]+[\])]?)?$"
)
_NUMERIC = re.compile(r"(\d{1,4})([-/. ]) ?(\d{1,2})\2 ?(\d{4}|\d{1,2})(?:\.| ?[rг]\.)?", re.ASCII)
_COMPACT = re.compile(r"((?:18|19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:[ T]?\d{6})?", re.ASCII)
_YEAR_MONTH = re.compile(r"((?:18|19|20)\d\d)(?:[-/]|-?M)(\d\d?)|(\d\d?)[-/]((?:18|19|20)\d\d)", re.ASCII)
_WEEKDAY = re.compile(r"^[^\W\d_]+(?:-feira)?\.?,? +(?=\d+[-/.]\d)| +\(?[^\W\d_]+\.?\)?$")
_LOOKALIKES = str.maketrans("–‑−\u00a0\u202f年月日", "---  -- ")
_SPREADSHEET_EPOCH, _UNIX_EPOCH = datetime(1899, 12, 30), datetime(1970, 1, 1)
_UTC = ("Z", "UTC", "GMT")


class _Written(NamedTuple):
    """A date's three numbers as they stand, with the orders in which they could be meant."""

    first: int
    second: int
    third: int
    orders: tuple[str, ...] = ("ymd",)
    settled: bool = True
    """Whether the writing itself shows the order, so that no option overrides it."""
    minutes: int = 0
    offset: int | None = None
    """Minutes ahead of UTC, where the stamp has a zone."""


@dataclass(frozen=True)
class Dates:
    """A column of dates, and how it was read."""

    stamps: pd.DatetimeIndex
    description: str


def is_date(value: Cell, numeric: bool = False) -> bool:
    """Whether a cell has the shape of a date. With `numeric`, serial numbers and Unix times count."""
    return _scan(value, numeric) is not None


def parse_dates(cells: list[Cell], place: Callable[[int], str], options: ReadOptions) -> Dates:
    """Read cells that have the shape of dates. Each keeps its local date unless `timezone` is set."""
    written = [each for value in cells if (each := _scan(value, numeric=True))]
    open_ones = [at for at, each in enumerate(written) if not each.settled]
    orders = [options.date_order] if options.date_order else list(ORDER_NAMES)
    readings = {order: _days(written, order) for order in (orders if open_ones else ["ymd"])}
    order = min(readings, key=lambda each: np.isnat(readings[each]).sum())
    if (bad := np.isnat(readings[order])).any():
        at = int(bad.argmax())
        how = f" when read {ORDER_NAMES[order]}" if at in open_ones else ""
        advice = f", or set {option('date_order', 'dmy|mdy|ymd')}" if how else ""
        raise InputError(f"{place(at)}: {shown(cells[at])!r} is not a valid date{how}. Correct it{advice}.")
    if open_ones:
        order = _choose_order({name: days for name, days in readings.items() if not np.isnat(days).any()})
        if len(open_ones) < len(written) and _disorder(readings[order]) > 0 and not options.date_order:
            _refuse_swapped(written, readings[order])
    days = readings[order]
    description = ORDER_NAMES[order] if open_ones else "written unambiguously"
    if any(not each.settled and max(each.first, each.third) < 100 for each in written):
        description += ", with two-digit years taken as the latest that are not in the future"
    return Dates(_stamps(days, written, options.timezone), description)


def _scan(value: Cell, numeric: bool) -> _Written | None:
    text = value if isinstance(value, str) else f"{value:.15g}"
    if match := _ISO.fullmatch(text):
        return _Written(int(match[1]), int(match[2]), int(match[3]))
    if not 5 <= len(text) <= 80:
        return None
    text = (text if text.isascii() else text.translate(_LOOKALIKES)).strip("=\"' \t")
    clock = _TIME.search(text) if ":" in text else None
    day = text[: clock.start()].strip() if clock else text
    written = _numeric(day) or _named(day) or _numeric(_WEEKDAY.sub("", day))
    if written is None:
        return _counted(text) if numeric else None
    if clock is None:
        return written
    hour = int(clock[1]) % 12 + 12 * (clock[3] in "Pp") if clock[3] else int(clock[1])
    offset = 0 if clock[4] in _UTC else None
    if zone := re.search(r"([-+])(\d\d):?(\d\d)?", clock[4] or ""):
        offset = int(f"{zone[1]}1") * (60 * int(zone[2]) + int(zone[3] or 0))
    return written._replace(minutes=60 * hour + int(clock[2]), offset=offset)


def _numeric(text: str) -> _Written | None:
    if match := _NUMERIC.fullmatch(text):
        numbers = int(match[1]), int(match[3]), int(match[4])
        if len(match[1]) == 4:
            return _Written(*numbers)
        orders = ("dmy", "mdy") if len(match[4]) == 4 else ("dmy", "mdy", "ymd")
        return _Written(*numbers, orders, settled=False)
    if match := _COMPACT.fullmatch(text):
        return _Written(int(match[1]), int(match[2]), int(match[3]))
    if match := _YEAR_MONTH.fullmatch(text):
        return _month_end(int(match[1] or match[4]), int(match[2] or match[3]))
    return None


def _named(text: str) -> _Written | None:
    """A date with a month's name, such as "Fri, 5 Jan 2024", "05-janv.-24" or "January 2024"."""
    tokens = re.findall(r"[0-9]+|[^\W\d_]+", text)
    numbers = [token for token in tokens if token.isdecimal()]
    names = ["".join(words(token)) for token in tokens if not token.isdecimal()]
    months = [MONTHS[name] for name in names if name in MONTHS]
    others = [name for name in names if name not in MONTHS and len(name) > 2 and name not in ("del", "feira")]
    if not months or len(others) > 1 or not 1 <= len(numbers) <= 2 or max(map(len, numbers)) > 4:
        return None
    # In "mar. 5 janv. 2021" the first name is Tuesday's.
    month, first, last = months[-1], int(numbers[0]), int(numbers[-1])
    if len(numbers) == 1:
        is_year = len(numbers[0]) == 4 or (len(numbers[0]) == 2 and not tokens[0].isdecimal())
        return _month_end(_full_year(first), month) if is_year and not others else None
    if len(numbers[0]) == 4:
        return _Written(first, month, last)
    return _Written(_full_year(last), month, first)


def _counted(text: str) -> _Written | None:
    """A spreadsheet's serial number, or a Unix time in seconds, milliseconds, microseconds or nanoseconds."""
    if not re.fullmatch(r"\d{5,19}([.,]\d+)?(e\+1\d)?", text, re.ASCII):
        return None
    count = float(text.replace(",", "."))
    if count < 80_000:
        stamp = _SPREADSHEET_EPOCH + timedelta(days=count)
        return _Written(stamp.year, stamp.month, stamp.day)
    for seconds in (count, count / 1e3, count / 1e6, count / 1e9):
        if 1e8 <= seconds < 4e9:
            stamp = _UNIX_EPOCH + timedelta(seconds=seconds)
            return _Written(
                stamp.year, stamp.month, stamp.day, minutes=60 * stamp.hour + stamp.minute, offset=0
            )
    return None


def _month_end(year: int, month: int) -> _Written | None:
    return _Written(year, month, calendar.monthrange(year, month)[1]) if 1 <= month <= 12 and year else None


def _full_year(year: int) -> int:
    if year >= 100:
        return year
    return year + (2000 if year + 2000 <= date.today().year else 1900)


def _days(written: list[_Written], order: str) -> np.ndarray:
    """The dates under one order, with NaT for those that it makes impossible."""
    numbers = np.array([each[:3] for each in written])
    settled = np.array([each.settled for each in written])
    year, month, day = np.where(
        settled[:, None], numbers, numbers[:, [order.index(part) for part in "ymd"]]
    ).T
    year = np.where(year < 100, np.array([_full_year(each) for each in range(100)])[year % 100], year)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    valid = np.array([each.settled or order in each.orders for each in written])
    valid &= (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return np.where(valid & (year >= 1700) & (year <= 2200), days, np.datetime64("NaT", "D"))


def _disorder(days: np.ndarray) -> int:
    """The number of steps against the column's prevailing direction."""
    steps = np.diff(days).astype(np.int64)
    return int(min((steps > 0).sum(), (steps < 0).sum()))


def _choose_order(readings: dict[str, np.ndarray]) -> str:
    if "ymd" in readings and len(readings) > 1:
        # Mistaking the day for a two-digit year scrambles the rows, or sets them a year apart.
        def is_plausible(days: np.ndarray) -> bool:
            gaps = np.diff(np.unique(days)).astype(np.int64)
            return _disorder(days) <= len(days) // 100 and (not len(gaps) or float(np.median(gaps)) < 300)

        readings = {order: days for order, days in readings.items() if is_plausible(days)} or readings
    (order, days), *others = readings.items()
    for other, other_days in others:
        if (differs := days != other_days).any():
            at = int(differs.argmax())
            raise InputError(
                f"the dates are ambiguous: one could be {days[at]} ({ORDER_NAMES[order]}) or "
                f"{other_days[at]} ({ORDER_NAMES[other]}). "
                f"Set --date-order {order} or {option('date_order', other)}."
            )
    return order


def _refuse_swapped(written: list[_Written], days: np.ndarray) -> None:
    """A spreadsheet in another locale converts the dates up to the 12th, wrongly, and leaves the rest."""
    if all(each.third <= 12 for each in written if each.settled) and _disorder(days) > len(days) // 50:
        raise InputError(
            "the dates are in two forms and out of order: a spreadsheet seems to have swapped day and "
            "month in some of them. Use the file as it was downloaded, before a spreadsheet saved it."
        )


def _stamps(days: np.ndarray, written: list[_Written], timezone: str | None) -> pd.DatetimeIndex:
    offsets = {each.offset for each in written}
    if None in offsets or (timezone is None and offsets != {0}):
        return pd.DatetimeIndex(days)
    minutes = np.array([each.minutes - (each.offset or 0) for each in written], dtype="timedelta64[m]")
    stamps = pd.DatetimeIndex(days + minutes, tz="UTC")
    try:
        return stamps.tz_convert(ZoneInfo(timezone)) if timezone else stamps
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(
            f"{timezone!r} is not a time zone. Give one as in {option('timezone', 'Europe/Paris')}."
        ) from None

"""The forms in which one date is written."""

import calendar
import re
import unicodedata
from datetime import date, datetime, timedelta
from typing import NamedTuple

from cppilab.markets.files.table import Cell
from cppilab.markets.files.vocabulary import MONTHS, words

_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)", re.ASCII)
_TIME = re.compile(
    r"(?:(?<=\d)T|,? +(?:at |- )?)(\d{1,2}):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?:([AaPp])\.? ?[Mm]\.?)?"
    r" ?(Z|(?:UTC|GMT)?[-+]\d\d(?::?\d\d)?|[A-Z]{2,5}|Uhr)?(?: ?[\[(]?[A-Za-z_/ ]+[\])]?)?$"
)
_NUMERIC = re.compile(r"(\d{1,4})([-/. ]) ?(\d{1,2})\2 ?(\d{4}|\d{1,2})(?:\.| ?[rг]\.)?", re.ASCII)
_COMPACT = re.compile(r"((?:18|19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:[ T]?\d{6})?", re.ASCII)
_YEAR_MONTH = re.compile(
    r"((?:17|18|19|20)\d\d)(?:[-/:_] ?|-?[Mm])(\d\d?)|(\d\d?)[-/]((?:18|19|20)\d\d)", re.ASCII
)
_WEEKDAY = re.compile(r"^[^\W\d_]+(?:-feira)?\.?,? +(?=\d+[-/.]\d)| +\(?[^\W\d_]+\.?\)?$")
_LOOKALIKES = str.maketrans("–‐−年月日년월일", "----- -- ")
_ASIAN_WEEKDAY = re.compile(
    r" ?(?:\([月火水木金土日월화수목금토일]\)|(?:星期|周|週).|.曜日|.요일|,[一二三四五六日]$)"
)
_COUNT = re.compile(r"-?\d{5,19}(?:[.,]\d+)?|-?\d[.,]\d{8,}e\+1\d|0|-?[1-9]\d00", re.ASCII)
_SPREADSHEET_EPOCH, _UNIX_EPOCH = datetime(1899, 12, 30), datetime(1970, 1, 1)
_UTC = ("Z", "UTC", "GMT")


class Written(NamedTuple):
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


def is_date(value: Cell, numeric: bool = False) -> bool:
    """Whether a cell has the shape of a date. With `numeric`, serial numbers and Unix times count."""
    return scan(value) is not None or (numeric and count(value) is not None)


def scan(value: Cell) -> Written | None:
    """The parts of a cell that has the shape of a date."""
    text = value if isinstance(value, str) else f"{value:.15g}"
    if match := _ISO.fullmatch(text):
        return Written(int(match[1]), int(match[2]), int(match[3]))
    if not 5 <= len(text) <= 80:
        return None
    if not text.isascii():
        text = _ASIAN_WEEKDAY.sub("", unicodedata.normalize("NFKC", text)).translate(_LOOKALIKES).rstrip("-")
    text = text.strip("=\"' \t")
    clock = _TIME.search(text) if ":" in text else None
    day = text[: clock.start()].strip() if clock else text
    written = _numeric(day) or _named(day) or _numeric(_WEEKDAY.sub("", day))
    if written is None or clock is None:
        return written
    hour = int(clock[1]) % 12 + 12 * (clock[3] in "Pp") if clock[3] else int(clock[1])
    offset = 0 if clock[4] in _UTC else None
    if zone := re.search(r"([-+])(\d\d):?(\d\d)?", clock[4] or ""):
        offset = int(f"{zone[1]}1") * (60 * int(zone[2]) + int(zone[3] or 0))
    return written._replace(minutes=60 * hour + int(clock[2]), offset=offset)


def _numeric(text: str) -> Written | None:
    if match := _NUMERIC.fullmatch(text):
        numbers = int(match[1]), int(match[3]), int(match[4])
        if len(match[1]) == 4:
            return Written(*numbers)
        orders = ("dmy", "mdy") if len(match[4]) == 4 else ("dmy", "mdy", "ymd")
        return Written(*numbers, orders, settled=False)
    if match := _COMPACT.fullmatch(text):
        return Written(int(match[1]), int(match[2]), int(match[3]))
    if match := _YEAR_MONTH.fullmatch(text):
        return _month_end(int(match[1] or match[4]), int(match[2] or match[3]))
    return None


def _named(text: str) -> Written | None:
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
        return _month_end(full_year(first), month) if is_year and not others else None
    if len(numbers[0]) == 4:
        return Written(first, month, last)
    return Written(full_year(last), month, first)


def count(value: Cell) -> float | None:
    """The number in a cell that could be a spreadsheet's serial number or a Unix time."""
    text = value.strip("=\"' \t") if isinstance(value, str) else f"{value:.15g}"
    return float(text.replace(",", ".")) if _COUNT.fullmatch(text) else None


def from_count(number: float, per_second: float | None) -> Written:
    """A Unix time with so many ticks a second, or else a serial number."""
    if per_second is None:
        stamp, offset = _SPREADSHEET_EPOCH + timedelta(seconds=round(number * 86_400)), None
    else:
        stamp, offset = _UNIX_EPOCH + timedelta(seconds=number / per_second), 0
    return Written(stamp.year, stamp.month, stamp.day, minutes=60 * stamp.hour + stamp.minute, offset=offset)


def _month_end(year: int, month: int) -> Written | None:
    return Written(year, month, calendar.monthrange(year, month)[1]) if 1 <= month <= 12 and year else None


def full_year(year: int) -> int:
    """A two-digit year is the latest that is not in the future."""
    if year >= 100:
        return year
    return year + (2000 if year + 2000 <= date.today().year else 1900)

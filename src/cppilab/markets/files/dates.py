"""Dates as people write them. The whole column decides the order of day, month and year."""

from collections.abc import Callable
from dataclasses import dataclass
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.markets.advice import option
from cppilab.markets.checks import are_foreign_midnights, foreign_midnights
from cppilab.markets.files.date_forms import Written, count, from_count, full_year, scan
from cppilab.markets.files.table import Cell, shown
from cppilab.markets.spec import ReadOptions

ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


@dataclass(frozen=True)
class Dates:
    """A column of dates, and how it was read."""

    stamps: pd.DatetimeIndex
    description: str
    warnings: list[str]


def parse_dates(cells: list[Cell], place: Callable[[int], str], options: ReadOptions) -> Dates:
    """Read cells that have the shape of dates. Each keeps its local date unless `timezone` is set."""
    written = _scanned(cells, place)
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
    return _dated(days, written, options.timezone, description)


def _scanned(cells: list[Cell], place: Callable[[int], str]) -> list[Written]:
    """Bare numbers are read in one unit, which their whole column decides."""
    written = list(map(scan, cells))
    if all(written):
        return [each for each in written if each]
    numbers = {at: number for at, value in enumerate(cells) if (number := count(value)) is not None}
    # Among Unix times of 1970, one may look like 19990104. Among such dates, a bare number is a slip.
    if 2 * sum(written[at] is not None for at in numbers) > len(numbers):
        at = written.index(None)
        raise InputError(f"{place(at)}: {shown(cells[at])!r} is not a date. Correct the row or remove it.")
    values = np.unique(list(numbers.values()))
    unit = None if values[0] >= 10_000 and values[-1] < 80_000 else _ticks_per_second(values)
    for at, number in numbers.items():
        written[at] = from_count(number, unit)
    return list(filter(None, written))


def _ticks_per_second(values: np.ndarray) -> float:
    for unit in (1, 1e3, 1e6, 1e9):
        sizes, gaps = np.abs(values / unit), np.diff(values / unit)
        # Any small number is some time around 1970, so there the rows must be whole days apart.
        whole_days = (gaps > 80_000) & ((gaps + 3600) % 86_400 <= 7200)
        is_sure = sizes.min() >= 1e8 or whole_days.sum() > 0.8 * len(gaps)
        if sizes.max() < 4e9 and is_sure and not (len(gaps) and np.median(gaps) > 8e7):
            return unit
    raise InputError(
        f"the dates, from {values[0]:.15g} to {values[-1]:.15g}, are neither serial numbers nor Unix times. "
        f"Write them as 2024-01-31, or choose another column with {option('date_column', 'NAME')}."
    )


def _days(written: list[Written], order: str) -> np.ndarray:
    """The dates under one order, with NaT for those that it makes impossible."""
    numbers = np.array([each[:3] for each in written])
    settled = np.array([each.settled for each in written])
    year, month, day = np.where(
        settled[:, None], numbers, numbers[:, [order.index(part) for part in "ymd"]]
    ).T
    year = np.where(year < 100, np.array([full_year(each) for each in range(100)])[year % 100], year)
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
                f"Set {option('date_order', order, other)}."
            )
    return order


def _refuse_swapped(written: list[Written], days: np.ndarray) -> None:
    """A spreadsheet in another locale converts the dates up to the 12th, wrongly, and leaves the rest."""
    if all(each.third <= 12 for each in written if each.settled) and _disorder(days) > len(days) // 50:
        raise InputError(
            "the dates are in two forms and out of order: a spreadsheet seems to have swapped day and "
            "month in some of them. Use the file as it was downloaded, before a spreadsheet saved it."
        )


def _dated(days: np.ndarray, written: list[Written], timezone: str | None, description: str) -> Dates:
    """Move the stamps to the exchange's zone, if one is named. A stamp with no zone is then in UTC."""
    local = pd.DatetimeIndex(days + np.array([each.minutes for each in written], dtype="timedelta64[m]"))
    offsets = {each.offset for each in written}
    if timezone is None:
        if offsets not in ({0}, {None}) or not are_foreign_midnights(local):
            return Dates(pd.DatetimeIndex(days), description, [])
        advice = f"{foreign_midnights(local)} Name the exchange's with {option('timezone', 'Europe/Paris')}."
        # Some exchanges do trade from Sunday to Thursday, and close in the afternoon.
        if offsets == {0} or are_foreign_midnights(local, earliest=21):
            raise InputError(advice)
        return Dates(pd.DatetimeIndex(days), description, [advice[0].upper() + advice[1:]])
    try:
        zone = ZoneInfo(timezone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(
            f"{timezone!r} is not a time zone. Give one as in {option('timezone', 'Europe/Paris')}."
        ) from None
    ahead = np.array([each.offset or 0 for each in written], dtype="timedelta64[m]")
    moved = pd.DatetimeIndex(local.to_numpy() - ahead, tz="UTC").tz_convert(zone).tz_localize(None)
    if offsets == {None} and (moved.day_of_week > 4).sum() > (local.day_of_week > 4).sum() + len(days) / 10:
        unmoved = (
            f"The stamps are kept as written: moved from UTC to {timezone}, they would fall on weekends."
        )
        return Dates(
            pd.DatetimeIndex(days), description, [unmoved] if any(each.minutes for each in written) else []
        )
    has_time = np.array([each.offset is not None or each.minutes > 0 for each in written])
    stamps = pd.DatetimeIndex(np.where(has_time, moved.normalize(), local))
    return Dates(stamps, description + (f", moved to {timezone}" if has_time.any() else ""), [])

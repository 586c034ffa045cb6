"""The charts of a study's first screen, as shapes in a unit square. HTML and LaTeX draw the same shapes."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cppilab.core.text import setting
from cppilab.report.brief import Brief

Point = tuple[float, float]

_MULTIPLES = (0.1, 0.2, 0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0, 100.0)
"""The ticks of an axis of multiples."""


class Scale(NamedTuple):
    """An axis, with the text of its ticks by their value."""

    low: float
    high: float
    labels: dict[float, str]
    logarithmic: bool = False

    def place(self, value: float) -> float:
        """From 0 at the low end to 1 at the high one."""
        if self.logarithmic:
            return math.log(max(value, self.low) / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        return [(self.place(value), text) for value, text in self.labels.items()]


class Shape(NamedTuple):
    """A line, an area or a dot. `style` names its look in the templates."""

    style: str
    points: list[Point]
    stop: int | None = None
    """The only position of the slider at which it shows, if it does not show at all of them."""


class Chart(NamedTuple):
    title: str
    across: Scale
    up: Scale
    shapes: list[Shape]
    key: dict[str, str]
    """What each style stands for."""

    def add(self, style: str, xs: Iterable[float], ys: Iterable[float], stop: int | None = None) -> None:
        points = [(self.across.place(x), self.up.place(y)) for x, y in zip(xs, ys, strict=True)]
        self.shapes.append(Shape(style, points, stop))

    def band(
        self,
        style: str,
        xs: Sequence[float],
        lows: Sequence[float],
        highs: Sequence[float],
        stop: int | None = None,
    ) -> None:
        self.add(style, [*xs, *reversed(xs)], [*lows, *reversed(highs)], stop)

    def level(self, style: str, height: float) -> None:
        self.add(style, (self.across.low, self.across.high), (height, height))


def brief_charts(brief: Brief) -> list[Chart]:
    """The fan and, if there are multiples to compare, the chance of failure and the return against them."""
    multiples = [stop.multiple for stop in brief.stops if stop.multiple is not None]
    if len(multiples) < 2:
        return [_fan(brief)]
    labels = {tick: f"{tick:g}" for tick in _MULTIPLES if multiples[0] <= tick <= multiples[-1]}
    across = Scale(multiples[0], multiples[-1], labels, logarithmic=True)
    return [_fan(brief), _failure(brief, across, multiples), _returns(brief, across, multiples)]


def _fan(brief: Brief) -> Chart:
    """All stops share a scale, so that the slider shows a change. The boldest may run off its top."""
    years, chosen = brief.years, brief.stops[brief.chosen].fan
    low = min(min(*stop.fan.floor, *stop.fan.quantiles[0]) for stop in brief.stops)
    low = max(min(low, *brief.paid_in), min(0, *chosen.quantiles[0]))
    top, own = max(max(stop.fan.quantiles[-1]) for stop in brief.stops), max(chosen.quantiles[-1])
    up = _percent_scale(low, max(min(top, own + 0.15 * (own - low)), *brief.paid_in), 8)
    if brief.amounts:
        up = up._replace(labels={tick: _short(tick) for tick in up.labels})
    ticks = _ticks(0, years[-1], min(8, max(int(years[-1]), 3)))
    across = Scale(0, years[-1], {tick: f"{tick:g}" if tick else "Launch" for tick in ticks})
    key = {"median": "Median", "inner": "Half of outcomes", "outer": "Nine in ten", "floor": "Floor"}
    chart = Chart("Value against the floor", across, up, [], key | {"paid": brief.paid_label})
    for number, stop in enumerate(brief.stops):
        lowest, lower, median, upper, highest = stop.fan.quantiles
        chart.band("outer", years, lowest, highest, number)
        chart.band("inner", years, lower, upper, number)
        chart.add("median", years, median, number)
        chart.add("floor", years, stop.fan.floor, number)
    chart.add("paid", years, brief.paid_in)
    return chart


def _failure(brief: Brief, across: Scale, multiples: list[float]) -> Chart:
    """Logarithmic, since the limit is far smaller than the chance at a bold multiple."""
    lows, highs = zip(*(stop.failure_interval for stop in brief.stops), strict=True)
    first = math.floor(math.log10(min(brief.limit / 10, max(min(highs), brief.limit / 100))))
    high = min(1.5 * max(*highs, brief.limit), 1.0)
    powers = [10.0**power for power in range(first, 1) if 10.0**power <= high]
    labels = {power: ("≤ " if power == powers[0] else "") + setting(power) for power in powers}
    key = {"floor": f"Your limit, {setting(brief.limit)}"}
    chart = Chart("Chance of failure", across, Scale(powers[0], high, labels, logarithmic=True), [], key)
    chart.band("over", (across.low, across.high), [brief.limit] * 2, [high] * 2)
    if brief.vetoed_from:
        key["vetoed"] = "Ruled out by history"
        chart.band("vetoed", (brief.vetoed_from, across.high), [powers[0]] * 2, [high] * 2)
    chart.band("inner", multiples, lows, highs)
    chart.level("floor", brief.limit)
    _marked(chart, multiples, [stop.failure for stop in brief.stops])
    return chart


def _returns(brief: Brief, across: Scale, multiples: list[float]) -> Chart:
    medians, means = [stop.median_return for stop in brief.stops], [stop.mean_return for stop in brief.stops]
    safe, earns = brief.safe_return
    up = _percent_scale(min(*medians, *means, earns), max(*medians, *means, earns), 5)
    chart = Chart("Return a year", across, up, [], {"median": "Median", "mean": "Mean", "paid": safe})
    chart.level("paid", earns)
    chart.add("mean", multiples, means)
    _marked(chart, multiples, medians)
    return chart


def _marked(chart: Chart, multiples: list[float], heights: list[float]) -> None:
    chart.add("median", multiples, heights)
    for number, (multiple, height) in enumerate(zip(multiples, heights, strict=True)):
        chart.add("dot", [multiple], [height], number)


def _percent_scale(low: float, high: float, most: int) -> Scale:
    room = max(0.05 * (high - low), 0.002)
    low, high = low - room, high + room
    return Scale(low, high, {tick: setting(tick) for tick in _ticks(low, high, most)})


def _short(amount: float) -> str:
    for unit, mark in ((1e9, "bn"), (1e6, "m"), (1e3, "k")):
        if abs(amount) >= unit:
            return f"{amount / unit:g}{mark}"
    return f"{amount:g}"


def _ticks(low: float, high: float, most: int) -> list[float]:
    """Round numbers in the range, at least a `most`th of it apart."""
    rough = (high - low) / most
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 2.5, 5, 10) if unit * factor >= rough * (1 - 1e-9))
    first, last = math.ceil(round(low / step, 9)), math.floor(round(high / step, 9))
    return [round(count * step, 12) for count in range(first, last + 1)]

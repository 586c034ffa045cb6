"""The compiled loop: over tiles of paths, then over dates, with each stage vectorised across the tile."""

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled, jitted
from cppilab.engine import state as row
from cppilab.engine.advance import advance, start
from cppilab.engine.floors import revise_floor
from cppilab.engine.measures import centre, write_measures
from cppilab.engine.multiples import follows_cushion, set_multiple
from cppilab.engine.rules import Calendar, Rules
from cppilab.engine.signals import Signals
from cppilab.engine.trading import CUSHION, OPTION, hold_option, is_frictionless, is_review, set_target, trade


@compiled
def simulate(
    rules: Rules,
    calendar: Calendar,
    returns: Floats,
    signals: Signals,
    first: int,
    last: int,
    measures: Floats,
    record: Floats,
) -> None:
    """Run paths `first` to `last` of `returns` into `measures` and, unless it is empty, into `record`."""
    steps, width = returns.shape
    state = np.empty(row.ORDERS + (int(rules.lag) + 1) * row.TILE)
    plain = rules.allocation == OPTION or (
        is_frictionless(rules) and rules.fee == 0.0 and rules.borrowing_spread == 0.0
    )
    cash_return = centre(rules)
    for tile in range(first, last, row.TILE):
        paths = min(row.TILE, last - tile)
        start(state, paths, rules, calendar.discount[0])
        for date in range(steps + 1):
            if (
                date == steps and steps > 0
            ):  # The last date's decision is for the record, and is not measured.
                write_measures(state, paths, rules, steps, measures, tile)
            if is_review(date, rules):
                _decide(state, paths, rules, calendar, signals, date, date * width + tile)
            if not plain:
                trade(state, paths, rules, date)
            if record.size:
                _record(state, paths, plain, date == steps, record[:, date, tile:])
            if date < steps:
                advance(state, paths, rules, calendar, date, returns[date, tile:], plain, cash_return)


@jitted
def _decide(
    state: Floats, paths: int, rules: Rules, calendar: Calendar, signals: Signals, date: int, at: int
) -> None:
    nominal = rules.gearing * rules.fee_growth**date if rules.gearing > 0.0 else 0.0
    if rules.allocation == OPTION:
        hold_option(state, paths, rules, nominal, calendar.deviation[date])
        return
    if rules.allocation == CUSHION:
        set_multiple(state, paths, rules, signals, at, calendar.cash[date])
        revise_floor(state, paths, rules, signals, at)
        if follows_cushion(rules):
            set_multiple(state, paths, rules, signals, at, calendar.cash[date])
    set_target(state, paths, rules, nominal, calendar.deviation[date])


@jitted
def _record(state: Floats, paths: int, plain: bool, last: bool, out: Floats) -> None:
    for i in range(paths):
        out[0, i] = state[row.VALUE + i] - (0.0 if last else state[row.PAID + i])
        out[1, i] = state[row.FLOOR + i]
        out[2, i] = state[row.MARGIN + i]
        out[3, i] = state[row.MULTIPLE + i]
        out[4, i] = state[row.HELD + i]
        out[5, i] = state[row.TARGET + i]
        out[6, i] = state[(row.TARGET if plain else row.EXPOSURE) + i]

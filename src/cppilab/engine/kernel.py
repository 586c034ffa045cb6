"""The compiled loop: over tiles of paths, then over dates, with each stage vectorised across the tile."""

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled, jitted
from cppilab.engine import state as row
from cppilab.engine.advance import advance, start
from cppilab.engine.floors import revise_floor
from cppilab.engine.fused import can_fuse, fused_step
from cppilab.engine.measures import add_steps, centre, write_measures
from cppilab.engine.multiples import follows_cushion, set_multiple
from cppilab.engine.prefetch import prefetch
from cppilab.engine.rules import Calendar, Rules
from cppilab.engine.signals import Signals
from cppilab.engine.trading import CUSHION, OPTION, hold_option, is_frictionless, is_review, set_target, trade

_AHEAD = 3
"""Returns are fetched from memory this many dates before they are needed."""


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
    memory = np.empty(row.ORDERS + (int(rules.lag) + 1) * row.STRIDE + row.LINE)
    state = memory[-(np.int64(memory.ctypes.data) // 8) % row.LINE :]  # It starts on a line of the cache.
    # As an argument of its own, the log takes the compiler one check for overlap, not many.
    logs = state[row.LOG :]
    for tile in range(first, last, row.TILE):
        _run_tile(
            state, logs, min(row.TILE, last - tile), rules, calendar, returns, signals, tile, measures, record
        )


@jitted
def _run_tile(
    state: Floats,
    logs: Floats,
    paths: int,
    rules: Rules,
    calendar: Calendar,
    returns: Floats,
    signals: Signals,
    tile: int,
    measures: Floats,
    record: Floats,
) -> None:
    steps, width = returns.shape
    free = is_frictionless(rules) and rules.fee == 0.0 and rules.borrowing_spread == 0.0
    fused = free and can_fuse(rules) and not record.size
    plain, cash_return = free or rules.allocation == OPTION, centre(rules)
    batched = steps - steps % row.BATCH
    start(state, paths, rules, calendar.discount[0])
    for date in range(steps + 1):
        at, logged = date * width + tile, date % row.BATCH if date < batched else 0
        if date + _AHEAD < steps:
            prefetch(returns[date + _AHEAD, tile:], paths)
        if date == steps and steps > 0:  # The last date's decision is for the record, and is not measured.
            write_measures(state, paths, rules, steps, measures, tile)
        if not fused:
            if is_review(date, rules):
                _decide(state, paths, rules, calendar, signals, date, at)
            if not plain:
                trade(state, paths, rules, date)
            if record.size:
                _record(state, paths, plain, date == steps, record[:, date, tile:])
        if date == steps:
            break
        risky, log = returns[date, tile:], logs[logged * row.LOG_STRIDE :]
        if fused:
            fused_step(state, paths, rules, calendar, date, risky, signals.quantile[at:], log)
        else:
            advance(state, paths, rules, calendar, date, risky, plain, log)
        if logged == row.BATCH - 1 or date >= batched:
            add_steps(state, paths, rules, cash_return, logged + 1, date == logged)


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

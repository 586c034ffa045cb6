"""The kernel's working memory.

A tile of paths is simulated together. Its state is one flat array with a row of values for each quantity,
so `state[VALUE + i]` is the value of path i. Because the offsets are constants, the compiler can prove
that rows never overlap and vectorises each loop over paths; and a tile stays in the processor's cache.
"""

from collections import namedtuple
from itertools import count
from typing import Any

from cppilab.engine.outcome import MEASURES

TILE = 192
"""Longer rows overflow the first-level cache, and shorter ones read the returns in runs that are too short."""
LINE = 8
"""The numbers in a line of the cache."""
STRIDE = TILE + LINE
"""From one row to the next. Rows a power of two apart would compete for the same lines of the cache."""
BATCH = 4
"""Steps are added to the sums this many at a time, so that each sum is read and written less often."""

_rows = count(0, STRIDE)

VALUE = next(_rows)
FLOOR = next(_rows)  # the target floor, without the margin
MARGIN = next(_rows)
MULTIPLE = next(_rows)
THETA = next(_rows)  # the quantile of the cushion's growth that the risk control looks at
TARGET = next(_rows)  # the amount that the rules want in the risky asset
HELD = next(_rows)  # the amount in the risky asset before trading
EXPOSURE = next(_rows)  # and after
PAID = next(_rows)  # the cost of this date's trade
PRICE = next(_rows)  # the risky asset, from 1
REFERENCE = next(_rows)  # EPPI's reference price
PEAK = next(_rows)

# Sums and extremes over time, from which the measures are taken.
LAST_VALUE, LAST_HELD, LAST_SHARE = (next(_rows) for _ in range(3))  # at the last step that was added
ASSET = next(_rows)
OVER_PEAK = next(_rows)  # the value over the peak before it
TROUGH = next(_rows)  # the lowest that this has been
LOWEST_CUSHION = next(_rows)
POWER_1, POWER_2, POWER_3, POWER_4 = (next(_rows) for _ in range(4))
LOSS_RATE, LOSS_0, LOSS_5, LOSS_10 = (next(_rows) for _ in range(4))
TRIGGERS, NO_RC, RC = (next(_rows) for _ in range(3))
INVESTED = next(_rows)
TRADED = next(_rows)
COSTS = next(_rows)

# The measures on their way out, each under its name: `RESULT.total` and so on.
_Result = namedtuple("_Result", MEASURES)  # type: ignore[misc]
RESULT: Any = _Result(*(next(_rows) for _ in MEASURES))

# The steps that are not yet in the sums. Each has a row for its value, its exposure and its gross return.
LOG = next(_rows)
LOG_STRIDE = 3 * STRIDE

ORDERS = LOG + BATCH * LOG_STRIDE  # from here on, one row for each step of the trading lag

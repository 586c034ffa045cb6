"""The kernel's working memory.

A tile of paths is simulated together. Its state is one flat array with a row of `TILE` values for each
quantity, so `state[VALUE + i]` is the value of path i. Because the offsets are constants, the compiler
can prove that rows never overlap and vectorises each loop over paths; and a tile stays in the L1 cache.
"""

from itertools import count

TILE = 256

_rows = count(0, TILE)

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
TROUGH = next(_rows)  # the lowest value over the peak before it
LOWEST_CUSHION = next(_rows)
POWER_1, POWER_2, POWER_3, POWER_4 = (next(_rows) for _ in range(4))
LOSS_RATE, LOSS_0, LOSS_5, LOSS_10 = (next(_rows) for _ in range(4))
TRIGGERS, NO_RC, RC = (next(_rows) for _ in range(3))
INVESTED = next(_rows)
TRADED = next(_rows)
COSTS = next(_rows)
LAST_SHARE = next(_rows)

ORDERS = next(_rows)  # from here on, one row for each step of the trading lag

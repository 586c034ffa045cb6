"""The backtests as Table 11 prints them: units are bought at the price of one window earlier.

That is an error, inferred from the printed numbers. It lives here, and the engine knows nothing of it.
"""

from functools import partial

import numpy as np
import pandas as pd

from cppilab.engine.run import run as run_engine
from cppilab.engine.terms import Terms
from cppilab.papers.pluzanski_prigent_2023.experiments.backtests import YEAR, each_fund
from cppilab.papers.pluzanski_prigent_2023.settings import MEASURES, Backtests
from cppilab.strategies.strategy import Strategy


def run(settings: Backtests, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`history` and `measures`, and `mended`: the measures at the day's price, with nothing else changed."""
    mended = each_fund(settings, samples, partial(fund, old=False))
    return each_fund(settings, samples, fund) | ({"mended": mended["measures"]} if mended else {})


def fund(closes: pd.Series, rules: Strategy, rate: float, old: bool = True) -> tuple[pd.DataFrame, pd.Series]:
    """One fund's history and measures. The first window of `closes` comes before its start."""
    prices, window, m = closes.to_numpy(), rules.window_steps(YEAR), rules.multiple
    life, growth = len(prices) - window - 1, 1 + rate / YEAR
    windows = np.lib.stride_tricks.sliding_window_view(np.diff(np.log(prices)), window)
    thetas = 1 + m * np.quantile(windows, rules.quantile, axis=1, method="hazen")
    floor, margin = (share / growth ** (life + 1) for share in (rules.guarantee, rules.margin))
    value, cash, units, locked = 1.0, 1.0, 0.0, False
    counts, history = dict.fromkeys(("triggers", "no_rc", "rc"), 0), []
    for week, theta in enumerate(thetas):
        price, whole = prices[window + week], value - floor
        locked = locked or whole <= 0
        forecast, low = whole <= margin or theta < 0, m * (whole - margin) <= rules.trigger * value
        if not locked and margin > 0 and (forecast if rules.floor_rule == "ex_ante" else low):
            counts["triggers"] += 1
            controlled = rules.risk_control != "none" and theta < 0
            cushion = -rules.threshold * whole / theta if controlled else rules.trigger * value / m
            if whole - cushion < margin:
                margin = max(whole - cushion, 0.0)
                counts["rc" if controlled else "no_rc"] += 1
        exposure = 0.0 if locked else min(max(m * (whole - margin), 0.0), value)
        held, units = units, exposure / (prices[week] if old else price)
        trade = (units - held) * price if week else exposure
        cash, share = cash - trade, exposure / value
        value -= rules.trading_cost * abs(trade)
        history.append({"value": value, "exposure": share, "target_floor": floor, "margin": margin})
        if week < life:
            value += units * (prices[window + week + 1] - price) + cash * (growth - 1)
            cash, floor, margin = cash * growth, floor * growth, margin * growth
    frame = pd.DataFrame(history, index=closes.index[window:])
    # Holding the fund as if it were an asset gives its measures as the engine defines them.
    returns = frame[["value"]].pct_change().to_numpy()[1:]
    found = run_engine(
        Strategy(allocation="buy_and_hold", guarantee=0), returns, Terms(life, YEAR, rate), measures=MEASURES
    )
    return frame, pd.Series(
        {name: found.measures[name][0] for name in MEASURES} | counts | {"margin": margin}
    )

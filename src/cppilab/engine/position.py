"""Today's decision for funds whose actual positions are given."""

from collections.abc import Mapping

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.engine.execution import Execution
from cppilab.engine.outcome import TRAJECTORY
from cppilab.engine.run import derived, prepared
from cppilab.engine.step import Step
from cppilab.engine.terms import Terms
from cppilab.forecasts.forecast import Forecast
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import state_names


def decide_today(
    strategy: Strategy, terms: Terms, state: Mapping[str, Floats], forecast: Forecast | None = None
) -> dict[str, Floats]:
    """Review each account by the same rules as a backtest, with no lag and no payment.

    `terms` has four dates, by account where they differ: the launch, the close before today, today, and the
    next. `state` has `value` and `held` for each account, and any of `price` and `state_names(strategy)`;
    what is missing or NaN is as it was at the launch. `forecast` has one number for each field.

    It gives `TRAJECTORY`, the new state, the trade's `cost`, what is `promised` at all times, and for the next
    date, if the asset's price does not move, `next_value`, `next_floor` and `next_margin`.
    """
    strategy = strategy.model_copy(update={"lag": 0, "rebalance_every": 1, "contribution": 0.0})
    market, accounts = terms.market(4), len(state["value"])
    outlook = {field: np.full((4, 1), np.ravel(value)[-1]) for field, value in (forecast or {}).items()}
    inputs = prepared(strategy, market) | derived(strategy, market, outlook, (4, 1))
    inputs |= {"_risky": 0.0, "review": 1.0, "first": market.time == 0}
    inputs |= {f"_given_{name}": np.reshape(values, (1, -1)) for name, values in state.items()}
    names = [
        *state_names(strategy),
        *TRAJECTORY,
        "cost",
        "promised",
        "next_value",
        "next_floor",
        "next_margin",
    ]
    outputs = {name: np.empty((1, accounts)) for name in names}
    Execution(Step(strategy.rules(), given=tuple(state)), inputs, 4, {"today": range(1)})({}, outputs)
    return {name: rows[0] for name, rows in outputs.items()}

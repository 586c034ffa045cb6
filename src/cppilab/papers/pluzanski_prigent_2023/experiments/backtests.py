"""Strategies on history, as the text describes them."""

from collections.abc import Callable

import pandas as pd

from cppilab.markets.sampling import cut
from cppilab.papers.pluzanski_prigent_2023.settings import Backtests
from cppilab.strategies.strategy import Strategy
from cppilab.studies.backtest import backtest
from cppilab.studies.spec import build_strategies

YEAR = 52


def run(settings: Backtests, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`history` and `measures`, by `run` and `strategy`."""

    def fund(closes: pd.Series, strategy: Strategy, rate: float) -> tuple[pd.DataFrame, pd.Series]:
        result = backtest(closes, strategy, rate, closes.index[strategy.window_steps(YEAR)].date())
        return result.history, result.measures

    return each_fund(settings, samples, fund)


def each_fund(
    settings: Backtests,
    samples: dict[str, pd.Series],
    fund: Callable[[pd.Series, Strategy, float], tuple[pd.DataFrame, pd.Series]],
) -> dict[str, pd.DataFrame]:
    """Give `fund` the closes from one window before its start.

    Where prices begin too late to fill the window, the funds start `late`. A run under a year is left out.
    """
    strategies = build_strategies(settings.strategies, settings.fund)
    window = max(each.window_steps(YEAR) for each in strategies.values())
    histories, measures = [], []
    for name, period in settings.runs.items():
        if period.sample not in samples:
            continue
        closes = cut(samples[period.sample], None, period.end)
        life = min(len(cut(closes, period.start, None)), len(closes) - window)
        if life < YEAR:
            continue
        late = closes.index[-life].date() > period.start
        for key, strategy in strategies.items():
            history, found = fund(closes.iloc[-life - strategy.window_steps(YEAR) :], strategy, period.rate)
            histories.append(history.rename_axis("date").reset_index().assign(run=name, strategy=key))
            measures.append({"run": name, "strategy": key, "late": late, **found})
    if not measures:
        return {}
    return {"history": pd.concat(histories, ignore_index=True), "measures": pd.DataFrame(measures)}

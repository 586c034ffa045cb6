"""The baseline strategies on history, for Table 11 and Figures 4 and 5."""

import pandas as pd

from cppilab.core.frequency import STEPS_PER_YEAR
from cppilab.markets.sampling import cut
from cppilab.papers.pluzanski_prigent_2023.settings import Backtests
from cppilab.studies.backtest import backtest, history_needed
from cppilab.studies.spec import build_strategies

_YEAR = STEPS_PER_YEAR["weekly"]


def run(settings: Backtests, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`history` and `measures`, by `run`, `reading` and `strategy`. A run with too few prices is left out.

    Where prices begin too late to fill the window, all strategies start on the first date that they can.
    """
    strategies = build_strategies(settings.strategies, settings.fund)
    needed = max(history_needed(strategy, _YEAR) for strategy in strategies.values())
    histories, measures = [], []
    for name, period in settings.runs.items():
        if period.sample not in samples:
            continue
        closes = cut(samples[period.sample], None, period.end)
        if len(closes) < needed + _YEAR or closes.index[-_YEAR].date() < period.start:
            continue
        start = max(period.start, closes.index[needed].date())
        for reading, convention in settings.readings.items():
            for key, strategy in strategies.items():
                result = backtest(closes, strategy, period.rate, start, convention=convention)
                labels = {"run": name, "reading": reading, "strategy": key}
                histories.append(result.history.rename_axis("date").reset_index().assign(**labels))
                measures.append({**labels, "late": start > period.start, "start": start, **result.measures})
    if not measures:
        return {}
    return {"history": pd.concat(histories, ignore_index=True), "measures": pd.DataFrame(measures)}

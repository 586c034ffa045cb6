"""Section 4's funds on the market's history, from every start."""

import pandas as pd

from cppilab.core.frequency import STEPS_PER_YEAR
from cppilab.papers.mancinelli_review.settings import History
from cppilab.studies.backtest import backtest
from cppilab.studies.spec import build_strategies
from cppilab.studies.starts import rolling_backtests

_YEAR = STEPS_PER_YEAR["weekly"]
_MEASURES = ["total", "drawdown", "shortfall", "cash_lock", "exposure"]


def run(settings: History, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """A `summary` of each strategy's funds, with `notes`; and the `paths` of those to be drawn."""
    if settings.sample not in samples:
        return {}
    closes, life = samples[settings.sample], settings.years * _YEAR
    strategies = build_strategies(settings.strategies, settings.fund)
    funds, notes = rolling_backtests(closes, strategies, settings.rate, life, "weekly", _MEASURES)
    frames = {"notes": pd.DataFrame({"note": notes}, dtype=str)}
    if funds.empty:
        return frames
    frames["summary"] = _summary(funds)
    paths = [
        backtest(closes, strategy, settings.rate, start, life=life)
        .history.rename_axis("date")
        .reset_index()
        .assign(strategy=name, start=start)
        for start in settings.shown
        if funds["start"].min().date() <= start <= closes.index[-2].date()
        for name, strategy in strategies.items()
        if strategy.allocation == "cushion"
    ]
    return frames | ({"paths": pd.concat(paths, ignore_index=True)} if paths else {})


def _summary(funds: pd.DataFrame) -> pd.DataFrame:
    by_strategy = funds.groupby("strategy", sort=False)
    worst = funds.loc[by_strategy["total"].idxmin()].set_index("strategy")
    means = by_strategy[_MEASURES].mean()
    return means.assign(
        worst=worst["total"],
        worst_start=worst["start"],
        funds=by_strategy.size(),
        first=funds["start"].min(),
        last=funds["start"].max(),
    )

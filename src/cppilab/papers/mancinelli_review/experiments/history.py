"""On the market's history: section 3.2's bounds from extreme values, and section 4's funds from every start."""

import math

import pandas as pd

from cppilab.analytics.bounds import multiple_bounds
from cppilab.core.frequency import STEPS_PER_YEAR
from cppilab.papers.mancinelli_review.settings import History
from cppilab.studies.backtest import backtest
from cppilab.studies.conventions import fed_returns
from cppilab.studies.spec import build_strategies
from cppilab.studies.starts import rolling_backtests

_YEAR = STEPS_PER_YEAR["weekly"]


def run(settings: History, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`bounds`; a `summary` of each strategy's funds, with `notes`; and the `paths` of those to be drawn."""
    if settings.sample not in samples:
        return {}
    closes, life = samples[settings.sample], settings.years * _YEAR
    returns, cash = fed_returns(closes.to_numpy()), math.exp(settings.rate / _YEAR)
    bounds = [
        {"probability": chance, "method": bound.method, "multiple": bound.multiple, "note": bound.note}
        for chance in settings.probabilities
        for bound in multiple_bounds(returns, life, chance, cash_growth=cash).values()
    ]
    strategies = build_strategies(settings.strategies, settings.fund)
    funds, notes = rolling_backtests(closes, strategies, settings.rate, life, "weekly")
    frames = {"bounds": pd.DataFrame(bounds), "notes": pd.DataFrame({"note": notes}, dtype=str)}
    if funds.empty:
        return frames
    frames["summary"] = _summary(funds)
    paths = [
        backtest(closes, strategy, settings.rate, start, life=life)
        .history.rename_axis("date")
        .reset_index()
        .assign(strategy=name, start=start, cushion=strategy.allocation == "cushion")
        for start in settings.shown
        if funds["start"].min().date() <= start <= closes.index[-2].date()
        for name, strategy in strategies.items()
    ]
    return frames | ({"paths": pd.concat(paths, ignore_index=True)} if paths else {})


def _summary(funds: pd.DataFrame) -> pd.DataFrame:
    by_strategy = funds.groupby("strategy", sort=False)
    worst = funds.loc[by_strategy["total"].idxmin()].set_index("strategy")
    means = by_strategy[["total", "drawdown", "shortfall", "cash_lock", "exposure"]].mean()
    return means.assign(
        worst=worst["total"],
        worst_start=worst["start"],
        funds=by_strategy.size(),
        first=funds["start"].min(),
        last=funds["start"].max(),
    )

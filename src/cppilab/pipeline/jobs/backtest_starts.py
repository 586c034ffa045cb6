"""Backtest a study's strategies from every start date in its sample."""

from pathlib import Path

from cppilab.core.parquet import read_frame, write_frame
from cppilab.pipeline.tasks import BacktestStarts
from cppilab.studies.starts import rolling_backtests


def backtest_starts(task: BacktestStarts, sample: Path, rates: Path | None, backtests: Path) -> None:
    closes = read_frame(sample)[0]["close"]
    rate = read_frame(rates)[0]["rate"] if rates else task.rate
    frame, notes = rolling_backtests(closes, task.strategies, rate, task.steps, task.frequency)
    write_frame(backtests, frame, {"notes": notes})

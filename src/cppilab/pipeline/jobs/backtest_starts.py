"""Backtest a study's strategies from every start date in its sample."""

from pathlib import Path

from cppilab.core.parquet import read_frame, write_frame
from cppilab.pipeline.jobs.fit_funding import load_funding
from cppilab.pipeline.tasks import BacktestStarts
from cppilab.studies.starts import rolling_backtests


def backtest_starts(
    task: BacktestStarts,
    sample: Path,
    rates: Path | None,
    curve: Path | None,
    safe: Path | None,
    payments: Path | None,
    backtests: Path,
) -> None:
    closes = read_frame(sample)[0]["close"]
    funding = load_funding(task.funding, rates, curve, safe, payments)
    frame, notes = rolling_backtests(closes, task.strategies, funding, task.steps, task.frequency)
    write_frame(backtests, frame, {"notes": notes})

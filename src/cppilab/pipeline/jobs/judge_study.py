"""Reach a study's verdict, and examine the fund that it is about."""

from pathlib import Path

from cppilab.core.files import write_json
from cppilab.core.parquet import read_frame, write_frame
from cppilab.pipeline.jobs.fit_funding import load_funding
from cppilab.pipeline.jobs.scenario import load_scenario
from cppilab.pipeline.tasks import Judge
from cppilab.studies.examination import examine
from cppilab.studies.judging import judge


def judge_study(
    task: Judge,
    fits: list[Path],
    forecasters: list[Path],
    sample: Path | None,
    fine: Path | None,
    rates: Path | None,
    curve: Path | None,
    safe: Path | None,
    payments: Path | None,
    prospect: Path | None,
    verdict: Path,
    examination: Path,
    starts: Path,
) -> None:
    closes, every = (read_frame(file)[0]["close"] if file else None for file in (sample, fine))
    funding = load_funding(task.funding, rates, curve, safe, payments)
    scenarios = [load_scenario(task, fit, None, forecasters, prospect) for fit in fits]
    answer = judge(task.study, scenarios, closes, funding)
    evidence, backtests = examine(task.study, answer, scenarios, closes, every, funding)
    write_json(verdict, answer.model_dump(mode="json"))
    write_json(examination, evidence.model_dump(mode="json"))
    write_frame(starts, backtests)

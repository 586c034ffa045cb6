"""Reach a study's verdict."""

from pathlib import Path

from cppilab.core.files import write_json
from cppilab.core.parquet import read_frame
from cppilab.pipeline.jobs.scenario import load_scenario
from cppilab.pipeline.tasks import Judge
from cppilab.studies.funding import Funding
from cppilab.studies.judging import judge


def judge_study(
    task: Judge,
    fits: list[Path],
    forecasters: list[Path],
    sample: Path | None,
    rates: Path | None,
    verdict: Path,
) -> None:
    closes = read_frame(sample)[0]["close"] if sample else None
    funding = Funding(read_frame(rates)[0]["rate"] if rates else task.rate)
    scenarios = [load_scenario(task, fit, None, forecasters) for fit in fits]
    write_json(verdict, judge(task.study, scenarios, closes, funding).model_dump(mode="json"))

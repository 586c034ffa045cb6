"""A closer look at the one fund that a study's answer is about."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from cppilab.core.spec import Spec
from cppilab.studies.conventions import fed_returns
from cppilab.studies.fee import FairFee, guarantee_fee
from cppilab.studies.funding import Funding
from cppilab.studies.judging import with_tail_model
from cppilab.studies.needs import need_of
from cppilab.studies.prospect import Prospect
from cppilab.studies.scripted import ScriptedFund
from cppilab.studies.simulation import Scenario
from cppilab.studies.spec import Study
from cppilab.studies.starts import rolling_backtests
from cppilab.studies.stress import StressTests, stress_tests
from cppilab.studies.verdict import Verdict

_MOST_PRICED = 50_000
_OF_EACH_START = ("failure", "failure_size", "irr", "cash_lock", "drawdown", "asset_total")


class Examination(Spec):
    stress: StressTests
    fee: FairFee
    """Under the first of the verdict's models."""
    prospect: Prospect
    """The rates that the fund starts with. The safe asset's history is left out."""


def examine(
    study: Study,
    verdict: Verdict,
    scenarios: Sequence[Scenario],
    closes: pd.Series | None,
    fine: pd.Series | None,
    funding: Funding,
) -> tuple[Examination, pd.DataFrame]:
    """It takes what `judge` takes, and every close of the sample. The frame has the fund's backtests."""
    strategy, life, year = verdict.fund(study.at({})), study.life, study.steps_per_year
    (label, scenario), *_ = with_tail_model(study, scenarios, closes)[0]
    past = np.empty(0) if closes is None else fed_returns(closes.to_numpy())
    need, prospect = need_of(strategy, life, year), funding.prospect(closes, study.frequency)
    fund = ScriptedFund(
        strategy, life, year, study.frequency, prospect, past, need and scenario.forecasters.get(need)
    )
    found = Examination(
        stress=stress_tests(fund, closes if fine is None else fine),
        fee=guarantee_fee(replace(scenario, paths=min(study.paths, _MOST_PRICED)), strategy, label),
        prospect=prospect.model_copy(update={"companion": None}),
    )
    if closes is None:
        return found, pd.DataFrame()
    funds = {verdict.focus: strategy}
    return found, rolling_backtests(closes, funds, funding, life, study.frequency, _OF_EACH_START)[0]

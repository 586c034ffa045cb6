"""Funds that start at a sample's last close: the arguments of the functions that look ahead, as a study."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd
from pydantic import NonNegativeInt

from cppilab.api.arguments import Day, Prices, Schedule, inputs, sampled
from cppilab.core.frequency import Frequency
from cppilab.core.spec import parse
from cppilab.markets.checks import check_length, oddities
from cppilab.markets.sampling import cut, last_step_note
from cppilab.markets.timeline import rows_a_year
from cppilab.strategies.presets import build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.studies.funding import Funding
from cppilab.studies.prospect import Prospect
from cppilab.studies.simulation import Scenario, prepare
from cppilab.studies.spec import Study

Strategies = str | Sequence[str] | Mapping[str, Mapping[str, Any]]
"""Presets, or names with a `preset` and parameters as in a study."""


class Outset(NamedTuple):
    study: Study
    closes: pd.Series
    """Every close in the sample's period."""
    sample: pd.Series
    """Those that end one of the fund's steps."""
    funding: Funding
    prospect: Prospect
    notes: list[str]

    @property
    def years(self) -> float:
        return self.study.life / self.study.steps_per_year

    def fund(self) -> Strategy:
        """The study's one strategy. A parameter that it has no use for is refused."""
        ((name, strategy),) = self.study.at({}).items()
        build_strategy(self.study.presets()[name], self.study.fund)
        return strategy

    def scenario(self, seed: int) -> tuple[Scenario, list[str]]:
        """The paths of the study's first model, and the notes with those on its fit."""
        study, checked = self.study, parse(NonNegativeInt, seed, "seed")
        scenario, fits = prepare(study, self.sample, self.prospect, study.models[0], checked)
        return scenario, list(dict.fromkeys([*fits, *self.notes]))


def outset(
    prices: Prices,
    strategies: Strategies,
    keywords: Mapping[str, Any],
    *,
    start: Day | None,
    end: Day | None,
    frequency: Frequency,
    **settings: Any,
) -> Outset:
    """`keywords` are those of `inputs`, and `settings` are a study's keys."""
    when = parse(Schedule, {"start": start, "end": end, "frequency": frequency})
    closes, funding, values, notes = inputs(prices, frequency, **keywords)
    sample = cut(sampled(closes, when), when.start, None)
    check_length(sample, frequency, "prices")
    notes += last_step_note(closes, frequency, when.end)
    closes, prospect = closes.loc[sample.index[0] : sample.index[-1]], funding.prospect(sample, frequency)
    if not isinstance(strategies, Mapping):
        strategies = {name: {} for name in ([strategies] if isinstance(strategies, str) else strategies)}
    settings |= {"market": "prices", "frequency": frequency, "strategies": strategies, "fund": values}
    settings |= {"curve": "given"} if prospect.rates else {"rate": prospect.rate}
    study = parse(Study, settings).paced(rows_a_year(sample.index, frequency))
    years = study.life / study.steps_per_year
    study.check_affordable(prospect.zero_rate(years))
    notes = [*(note for fund in study.at({}).values() for note in fund.notes()), *notes, *prospect.notes]
    notes += funding.notes(sample.index[-1:], years) + oddities(closes)
    return Outset(study, closes, sample, funding, prospect, list(dict.fromkeys(notes)))

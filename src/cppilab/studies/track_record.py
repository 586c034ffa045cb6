"""What the method would have recommended at the start of each past year, and what then happened."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.markets.curve import is_typed_in
from cppilab.models.spec import BLOCK, ParetoTailSpec
from cppilab.strategies.strategy import Strategy
from cppilab.studies.backtest import backtest, history_needed
from cppilab.studies.funding import Funding
from cppilab.studies.search import choose, multiple_of, passing_share
from cppilab.studies.simulation import prepare
from cppilab.studies.spec import Study
from cppilab.studies.trials import Past, Trials, independent_periods
from cppilab.studies.verdict import Launch, TrackRecord

_LEAST_YEARS = 3
_FAILURES = 30
"""Each year is searched on the paths that would show about this many failures at the limit."""


def track_record(
    study: Study, name: str, closes: pd.Series, funding: Funding, past: Past, seed: int, paths: int
) -> TrackRecord:
    """Each decision sees only the closes and rates up to its date, and the funds that had matured by then.

    It uses fewer paths than the verdict's `paths`, but accepts the same share of failures.
    """
    limit, strategy, year = study.shortfall_limit, study.at({})[name], study.steps_per_year
    share, few = passing_share(paths, limit), min(paths, BLOCK * math.ceil(_FAILURES / limit / BLOCK))
    alone = study.model_copy(update={"strategies": {name: study.strategies[name]}, "grid": {}, "paths": few})
    covered, last = funding.covered(closes.index), closes.index[-1]
    stop = closes.index[covered.stop - 1].date()
    rows = year_ends(closes.index)
    rows = rows[rows >= max(_LEAST_YEARS * year - 1, history_needed(strategy, year), covered.start)]
    rows = rows[(rows < covered.stop - 1) & (covered.stop - covered.start > study.life)]

    launches, refusals = [], []
    for row in rows.tolist():
        known, today = closes.iloc[: row + 1], closes.index[row]
        then = _moved(funding, last, today)
        try:
            scenario, _ = prepare(alone, known, then.prospect(known, study.frequency), ParetoTailSpec(), seed)
            fund = choose(
                strategy, [Trials(scenario)], share, partial(past.vetoes, limit=limit, today=today)
            ).fund
        except InputError as error:
            fund = None
            refusals.append(f"the first being {today:%Y-%m-%d}: {error}")
        if fund is None:
            launches.append(Launch(start=today.date(), recommended=False))
        elif outcome := past.outcome(fund, today):
            launches.append(_launch(fund, today, *outcome))
        else:
            run = backtest(closes, fund, then, today.date(), stop, study.frequency, horizon=study.life / year)
            launches.append(
                _launch(fund, today, run.history.index[-1] if run.matured else None, dict(run.measures))
            )

    notes = [
        f"No fund could be designed on {counted(len(refusals), 'date')}, {each}." for each in refusals[:1]
    ]
    if not launches:
        notes.append(f"A track record needs {_LEAST_YEARS} years of earlier prices, and rates for a life.")
    elif isinstance(funding.rate, float) if funding.curve is None else is_typed_in(funding.curve):
        notes.append("Every year is given the study's own rates, not those of its time.")
    matured = [launch for launch in launches if launch.recommended and launch.end]
    starts, ends = (
        pd.DatetimeIndex([getattr(launch, key) for launch in matured]) for key in ("start", "end")
    )
    return TrackRecord(
        strategy=name, launches=launches, periods=independent_periods(starts, ends), notes=notes
    )


def year_ends(dates: pd.Index) -> np.ndarray:
    """The rows of the last close of each year that has another after it."""
    return np.flatnonzero(np.diff(pd.DatetimeIndex(dates).year))


def _moved(funding: Funding, last: pd.Timestamp, today: pd.Timestamp) -> Funding:
    """The payments keep their distance from the launch."""
    if funding.payments is None:
        return funding
    return replace(funding, payments=funding.payments[last:].shift(freq=today - last))


def _launch(
    fund: Strategy, start: pd.Timestamp, end: pd.Timestamp | None, measures: Mapping[str, float]
) -> Launch:
    return Launch(
        start=start.date(),
        end=end.date() if end else None,
        recommended=True,
        multiple=multiple_of(fund),
        failed=bool(measures["failure"]),
        failure_size=measures["failure_size"] if measures["failure"] else None,
        annual_return=measures["irr"],
    )

"""The largest multiple that a fund can safely have."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd
from pydantic import Field

from cppilab.api.arguments import Day, Prices
from cppilab.api.outset import outset
from cppilab.core.frequency import Frequency
from cppilab.core.spec import Spec, parse
from cppilab.core.text import counted, setting
from cppilab.markets.curve import Curve
from cppilab.strategies.strategy import Strategy
from cppilab.studies.rungs import rungs, safe_return
from cppilab.studies.search import MULTIPLES, Choice, at_multiple, choose, multiple_of, passing_share
from cppilab.studies.trials import Past, Trials
from cppilab.studies.verdict import History, Rung

_PATHS, _FAILURES = 10_000, 100
"""By default there are so many paths, or enough to show so many failures at the limit."""


@dataclass(frozen=True)
class Design:
    """A recommendation for a first capital of 1. If there is none, the figures are those of a multiple of 1."""

    multiple: float | None
    """The largest that is recommended. None if none is, or if the strategy has no multiple."""
    recommended: bool
    failure: float
    """The chance that the fund breaks its promise."""
    failure_size: float | None
    """The mean amount lacking when it does. None if it never did."""
    paid_in: float
    """All the money paid in, with the first capital."""
    mean_return: float
    """Annual, as are the next two. With payments they are internal rates of return."""
    median_return: float
    safe_return: float
    """That of the safe asset alone, with no fee."""
    errors: dict[str, float]
    """The standard errors of the chance, the size and the fund's returns."""
    fall: float | None
    """The fund survives any smaller fall in one step, when a typical path is most geared. None for any fall."""
    exposure: float
    """The mean share of the value that is in the risky asset."""
    vetoed: bool
    """Whether history contradicts what the model alone would recommend. The first note then says how."""
    history: History | None
    """The same fund from every start in the prices. None if they are shorter than its life."""
    date: date
    """The last close, at which the fund starts."""
    years: float
    limit: float
    paths: int
    rates: str
    """The rates that were used, in words."""
    notes: list[str]


class _Limit(Spec):
    limit: float = Field(ge=1e-4, le=0.5)


def design(
    prices: Prices,
    strategy: str = "standard",
    *,
    horizon: float,
    guarantee: float = 0.85,
    rate: float | pd.Series | None = None,
    curve: Curve | None = None,
    limit: float = 0.01,
    frequency: Frequency = "weekly",
    start: Day | None = None,
    end: Day | None = None,
    paths: int | None = None,
    seed: int = 1,
    **parameters: Any,
) -> Design:
    """Find the largest multiple at which the fund's chance of breaking its promise is under `limit`.

    The chance is that of the tail model, fitted to the prices from `start` to `end`. The same fund must not
    have failed from more than that share of the starts in those prices. docs/forecast.md has the method.
    """
    limit = parse(_Limit, {"limit": limit}).limit
    paths = max(_PATHS, math.ceil(_FAILURES / limit)) if paths is None else paths
    keywords = {"rate": rate, "curve": curve, **parameters}
    settings = {"horizon": horizon, "guarantee": guarantee, "models": ["pareto_tail"], "paths": paths}
    today = outset(prices, str(strategy), keywords, start=start, end=end, frequency=frequency, **settings)
    study, given, (scenario, notes) = today.study, today.fund(), today.scenario(seed)
    trials, past = Trials(scenario), Past(today.sample, given, today.funding, study.life, study.frequency)
    choice = choose(given, [trials], passing_share(study.paths, limit), lambda fund: past.vetoes(fund, limit))

    shown = choice.fund or at_multiple(given, MULTIPLES[0])
    asked = [given] if "multiple" in study.fund and given != shown else []
    rung, *own = rungs([shown, *asked], trials, past)
    safe = safe_return(trials, shown)
    findings = [*_veto(choice, past), *_bound(choice, given, limit), *map(_on_given, own)]
    if rung.median_return.value < safe:
        findings.append("The fund's median return is under that of the safe asset alone.")
    if rung.history is None:
        findings.append("No launch in these prices has a whole life, so history cannot check the model.")
    estimates = {
        name: getattr(rung, name) for name in ("failure", "failure_size", "mean_return", "median_return")
    }
    return Design(
        multiple=multiple_of(choice.fund),
        recommended=choice.fund is not None,
        **{name: each.value if each else None for name, each in estimates.items()},  # type: ignore[arg-type]
        paid_in=rung.fan.paid_in[-1],
        safe_return=safe,
        errors={name: each.error for name, each in estimates.items() if each},
        fall=rung.fall,
        exposure=rung.exposure,
        vetoed=choice.vetoed is not None,
        history=rung.history,
        date=today.sample.index[-1].date(),
        years=round(today.years, 2),
        limit=limit,
        paths=study.paths,
        rates=today.prospect.described(today.years),
        notes=[*findings, *notes, *(past.launches.notes if rung.history else [])],
    )


def _veto(choice: Choice, past: Past) -> list[str]:
    if choice.vetoed is None or (history := past.history(choice.vetoed)) is None:
        return []
    multiple = multiple_of(choice.vetoed)
    fund = "this fund" if multiple is None else f"a multiple of {multiple:g}"
    return [
        f"History vetoes {fund}, which the model alone would allow: it failed from {history.failures:,} of "
        f"{counted(history.starts, 'past start')}, and worst from {history.worst_start}."
    ]


def _bound(choice: Choice, given: Strategy, limit: float) -> list[str]:
    if choice.bound == "paths":
        return [f"So few paths cannot show a chance under {setting(limit)}. Use at least {4 / limit:,.0f}."]
    if multiple_of(given) is None:
        return ["The strategy has no multiple to choose, so it is judged as it is."]
    if choice.bound == "range":
        return [f"No multiple above {MULTIPLES[-1]:g} is tried."]
    span = f"from {MULTIPLES[0]:g} to {MULTIPLES[-1]:g}"
    return [] if choice.fund else [f"No multiple {span} passes. The figures are for the lowest."]


def _on_given(rung: Rung) -> str:
    failure, past = rung.failure, rung.history
    chance = (
        f"{failure.value:.2%} ± {failure.error:.2%}" if failure.hits else f"under {failure.interval[1]:.3%}"
    )
    starts = f", and it failed from {past.failures:,} of {counted(past.starts, 'past start')}" if past else ""
    return f"At the multiple given, {rung.multiple:g}, the chance of failure is {chance}{starts}."

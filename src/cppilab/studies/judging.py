"""From a study's paths and history to its verdict."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

import pandas as pd

from cppilab.core.errors import InputError
from cppilab.measures.estimate import mean
from cppilab.models.fit import Parameter
from cppilab.models.fitting import fit_model
from cppilab.models.spec import ParetoTailSpec
from cppilab.strategies.presets import build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.studies.conventions import fed_returns
from cppilab.studies.funding import Funding
from cppilab.studies.rungs import MEASURED, chance, rungs, safe_return
from cppilab.studies.search import MULTIPLES, at_multiple, choose, largest, multiple_of, passing_share
from cppilab.studies.simulation import Scenario
from cppilab.studies.spec import Study
from cppilab.studies.track_record import track_record
from cppilab.studies.trials import Past, Trials
from cppilab.studies.verdict import Advice, ModelView, Rung, Verdict

_ENOUGH_FAILURES = 500
"""A verdict uses no more paths than would show this many failures at the limit, or at 1% if that is more."""


def judge(study: Study, scenarios: Sequence[Scenario], closes: pd.Series | None, funding: Funding) -> Verdict:
    """`scenarios` has one for each of the study's models. The tail model is added if there are `closes`."""
    limit = study.shortfall_limit
    labelled, tail, notes = with_tail_model(study, scenarios, closes)
    if (paths := min(study.paths, math.ceil(_ENOUGH_FAILURES / min(limit, 0.01)))) < study.paths:
        notes.append(f"The answer uses the first {paths:,} of the {study.paths:,} paths.")
    models = [Trials(replace(scenario, paths=paths)) for _, scenario in labelled]

    @cache
    def past_of(lowest: Strategy) -> Past | None:
        return None if closes is None else Past(closes, lowest, funding, study.life, study.frequency)

    strategies = study.at({})
    pasts = {name: past_of(at_multiple(strategy, MULTIPLES[0])) for name, strategy in strategies.items()}
    known: dict[tuple[int, Strategy], Rung] = {}

    def advise(name: str, multiples: Sequence[float] = ()) -> Advice:
        return _advise(strategies[name], models, pasts[name], limit, known, multiples)

    advice = {name: advise(name) for name in strategies}

    def merit(name: str) -> tuple[float, float]:
        """Of strategies that differ only in their multiple, that nearest to the recommendation comes first."""
        each = advice[name]
        return -each.views[0].mean_return.value, abs((each.own.multiple or 0) - (each.shown.multiple or 0))

    ranking = sorted((name for name in advice if advice[name].recommended), key=merit)
    focus = ranking[0] if ranking else min(advice, key=lambda name: advice[name].own.failure.hits)
    advice[focus], record = advise(focus, MULTIPLES), None
    if closes is not None and (past := pasts[focus]):
        record = track_record(study, focus, closes, funding, past, scenarios[0].seed, paths)
    return Verdict(
        limit=limit,
        models=[label for label, _ in labelled],
        advice=advice,
        ranking=ranking,
        focus=focus,
        bond_return=safe_return(models[0], strategies[focus]),
        tail=tail,
        track_record=record,
        notes=notes,
    )


def with_tail_model(
    study: Study, scenarios: Sequence[Scenario], closes: pd.Series | None
) -> tuple[list[tuple[str, Scenario]], list[Parameter], list[str]]:
    """The verdict's models by their labels, the tail model's estimates, and notes on its fit."""
    tail, listed = ParetoTailSpec(), list(zip(study.models, scenarios, strict=True))
    others = [(model.label, scenario) for model, scenario in listed if model != tail]
    if closes is None:
        return (
            others,
            [],
            ["The study has no prices, so neither the tail model nor history checks its models."],
        )
    returns = fed_returns(closes.to_numpy(), study.returns)
    try:
        fit = fit_model(tail, returns, study.steps_per_year, warmup=scenarios[0].warmup)
    except InputError as error:
        return others, [], [f"The answer rests on the study's own models alone: {error}."]
    return (
        [(tail.label, replace(scenarios[0], model=fit.model, stored=None)), *others],
        fit.estimates,
        [*fit.notes],
    )


def _advise(
    strategy: Strategy,
    models: Sequence[Trials],
    past: Past | None,
    limit: float,
    known: dict[tuple[int, Strategy], Rung],
    multiples: Sequence[float],
) -> Advice:
    """`known` holds the rungs so far, and `multiples` are the ladder's further ones."""

    def vetoes(fund: Strategy) -> bool:
        return past is not None and past.vetoes(fund, limit)

    share = passing_share(models[0].paths, limit)
    choice = choose(strategy, models, share, vetoes)
    shown = choice.fund or strategy
    views = [_view(strategy, shown, model, share) for model in models]
    harshest = max(range(len(views)), key=lambda k: (views[k].failure.hits, views[k].own_failure.hits))

    def on_harshest(*funds: Strategy) -> list[Rung]:
        if new := [fund for fund in dict.fromkeys(funds) if (harshest, fund) not in known]:
            found = rungs(new, models[harshest], past)
            known.update({(harshest, fund): rung for fund, rung in zip(new, found, strict=True)})
        return [known[harshest, fund] for fund in funds]

    funds = {strategy, shown, choice.vetoed or shown, *(at_multiple(strategy, each) for each in multiples)}
    ladder = on_harshest(*sorted(funds, key=lambda fund: multiple_of(fund) or 0))
    return Advice(
        model=harshest,
        recommended=known[harshest, shown] if choice.fund else None,
        bound=choice.bound,
        vetoed=known[harshest, choice.vetoed] if choice.vetoed else None,
        own=known[harshest, strategy],
        own_passes=all(view.own_failure.standing(limit) == "yes" for view in views) and not vetoes(strategy),
        ladder=ladder,
        views=views,
        mix=on_harshest(_mix(strategy, known[harshest, shown].exposure))[0],
    )


def _view(strategy: Strategy, shown: Strategy, model: Trials, share: float) -> ModelView:
    found, own = model.measure([shown, strategy], MEASURED)
    return ModelView(
        largest=multiple_of(largest(strategy, partial(model.passes, share=share))),
        failure=chance(found["failure"]),
        mean_return=mean(found["irr"]),
        own_failure=chance(own["failure"]),
    )


def _mix(strategy: Strategy, exposure: float) -> Strategy:
    costs = {name: getattr(strategy, name) for name in ("trading_cost", "borrowing_spread")}
    terms = dict(strategy.rules()[0]) | costs | {"weight": max(exposure, 1e-9), "max_exposure": None}
    return build_strategy("constant_mix", shared=terms)

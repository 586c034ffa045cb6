"""The answers that open the chapter. Each claim stands alone, because a run prints the claims when it ends."""

import math

from cppilab.core.text import counted, setting
from cppilab.measures.distribution import probability_interval
from cppilab.models.spec import BlockBootstrapSpec, IidBootstrapSpec
from cppilab.report.model import Finding
from cppilab.studies.inputs import SampleInfo
from cppilab.studies.limit import HIGHEST, LOWEST
from cppilab.study_chapter.design import Design
from cppilab.study_chapter.words import chance, life, listed, percent

_SHORT_YEARS = 5
"""A history shorter than this, or than the fund's life, is warned of."""

Answer = tuple[str, list[str]]
"""A claim, and the sentences of its evidence."""


def findings(design: Design, prices: SampleInfo) -> list[Finding]:
    choice = _choice(design) if design.ranked() else _no_choice(design)
    answers = [
        choice,
        _caution(design, prices),
        _failure(design),
        _multiple(design),
        _history(design),
        _models(design),
    ]
    return [
        Finding(claim=claim, verdict="answer", evidence=" ".join(evidence))
        for claim, evidence in filter(None, answers)
    ]


def _everywhere(design: Design) -> str:
    count = len(design.models)
    return {1: "", 2: " under both path models"}.get(count, f" under all {count} path models")


def _choice(design: Design) -> Answer:
    (best, *others), count = design.ranked(), len(design.names)
    keeps = f"the chance of missing the guarantee under your limit of {setting(design.limit)}{_everywhere(design)}"
    earns = (
        f"{percent(design.total(best).value)} over {life(design.study)} (cash: {percent(design.cash_return)})"
    )
    if others:
        reason = f"Of the {len(others) + 1} strategies that keep {keeps}, it has the highest expected return:"
    else:
        alone = f" alone of the {count} strategies" if count > 1 else ""
        reason = f"It{alone} keeps {keeps}, and is expected to return"
    claim = f"Run “{best}” ({design.described(best)}). {reason} {earns}."
    if design.total(best).interval()[1] < design.cash_return:
        claim += " Cash alone would earn more."
    if (own := design.strategies[best].guarantee) < design.study.guarantee:
        claim += f" It guarantees only {setting(own)}, not the study's {setting(design.study.guarantee)}."

    if (starts := design.history[0].get(best)) is not None and (
        share := starts["shortfall"].mean()
    ) > design.limit:
        claim += f" But history is harsher than the models: it fell short from {percent(share)} of the start dates."

    low, high = design.total(best).interval()
    evidence = [f"That return has a 95% interval of {percent(low)} to {percent(high)} ({design.label(0)})."]
    if others:
        lead = design.lead(best, others[0])
        clear = "" if lead.interval()[0] > 0 else ", which is within the simulation's error"
        evidence.append(f"“{others[0]}” comes next, {100 * lead.value:.1f} percentage points lower{clear}.")
    if failing := [f"“{name}”" for name in design.names if name not in (best, *others)]:
        evidence.append(f"Not shown to meet the limit: {listed(failing)}.")
    return claim, evidence


def _no_choice(design: Design) -> Answer:
    name, paths = design.focus, design.study.paths
    largest = design.largest(name)[0] if name in design.limits[0] else None
    if probability_interval(0, paths)[1] > design.limit:
        fewest = math.ceil(math.log(0.025) / math.log1p(-design.limit))
        remedy = f"{paths:,} paths are too few to show so low a chance: use well over {fewest:,}."
    elif largest and largest < design.strategies[name].multiple:
        remedy = f"Lower the multiple of “{name}” from {design.strategies[name].multiple:g} to {largest:g}."
    elif design.worst_risk(name).standing(design.limit) == "not shown":
        remedy = f"“{name}” is too near the limit to tell: use more paths, or lower its exposure."
    else:
        remedy = "Add a strategy with a lower multiple or a margin, trade sooner, or lower the guarantee."
    claim = (
        f"No strategy qualifies: none is shown to keep the chance of missing the guarantee under your limit of "
        f"{setting(design.limit)}{_everywhere(design)}. {remedy}"
    )
    return claim, [f"“{name}” ({design.described(name)}) comes nearest, so the answers below are about it."]


def _caution(design: Design, prices: SampleInfo) -> Answer | None:
    years = (prices.last - prices.first).days / 365.25 if prices.first and prices.last else math.inf
    wanted = max(design.study.life / design.study.steps_per_year, _SHORT_YEARS)
    doubts = []
    if years < 0.98 * wanted and any(model.needs_sample for model in design.study.models):
        doubts.append(
            f"The history covers only {years:.2g} years. The models know no crisis that it lacks, so the risk "
            "may be far higher than they show."
        )
    if prices.notes:
        more = f" The report has {counted(len(prices.notes) - 1, 'more note')}." if prices.notes[1:] else ""
        doubts.append(f"On the data: {prices.notes[0]}{more}")
    return (" ".join(doubts), [f"Source: {prices.source}.", *prices.notes[1:]]) if doubts else None


def _failure(design: Design) -> Answer:
    name, model = design.focus, design.harshest(design.focus)
    risk, several = design.risk(name, model), len(design.models) > 1
    where = "" if not several else " under the harshest path model" if risk.hits else _everywhere(design)
    claim = (
        f"The chance that “{name}” misses its guarantee of {setting(design.strategies[name].guarantee)} "
        f"is {chance(*risk)}{where}."
    )
    if risk.hits:
        size = design.found.estimate(name, "shortfall_size", model=model).value
        claim += (
            f" When it does, it lacks {percent(size, 2)} of the capital on average."
            if risk.hits > 1
            else f" On the one path where it did, it lacked {percent(size, 2)} of the capital."
        )
    locked = round(design.found.estimate(name, "cash_lock", model=model).value * risk.paths)
    evidence = [
        f"Path model: {design.label(model)}.",
        f"The chance that it ends locked in cash, unable to gain from a recovery, is {chance(locked, risk.paths)}.",
    ]
    return claim, evidence


def _multiple(design: Design) -> Answer | None:
    tunable = list(design.limits[0])
    if not tunable:
        return None
    name = (
        design.focus if design.focus in tunable else max(tunable, key=lambda each: design.total(each).value)
    )
    (largest, model), own = design.largest(name), design.strategies[name].multiple
    meaning = "The multiple is the amount invested for each unit of value above the floor."
    trial = design.limits[model][name].confirmed
    if trial is None:
        claim = f"No multiple of {LOWEST:g} or more is confirmed to keep “{name}” under the limit."
        return claim, [meaning, f"Path model: {design.label(model)}."]
    if largest == HIGHEST:
        claim = (
            f"“{name}” stays under the limit on fresh paths at a multiple of {HIGHEST:g}, the highest tried."
        )
    else:
        claim = (
            f"The largest multiple confirmed on fresh paths to keep “{name}” under the limit is {largest:g}."
        )
    evidence = (
        f"At {largest:g} the chance of a shortfall is {chance(trial.shortfalls, trial.paths)} and the expected "
        f"return {percent(trial.total.value)} ({design.label(model)}"
        f"{'; no other model allows less' if len(design.models) > 1 else ''})."
    )
    return f"{claim} Yours is {own:g}.", [meaning, evidence]


def _history(design: Design) -> Answer:
    runs, notes = design.history
    if not runs:
        return "There is no backtest, so these answers rest on simulation alone.", notes
    name, starts = design.focus, runs[design.focus]
    missed, worst = int(starts["shortfall"].sum()), starts.iloc[int(starts["total"].argmin())]
    record = f"missed the guarantee from {missed:,} of" if missed else "never missed the guarantee, from"
    claim = (
        f"On history, “{name}” {record} "
        f"{counted(len(starts), 'start date')}. The worst was {worst['start']:%Y-%m-%d}, which ended at "
        f"{percent(1 + worst['total'])} of the capital."
    )
    lives = (len(starts) - 1) // design.study.life + 1
    evidence = [
        f"The funds start from {starts['start'].iloc[0]:%Y-%m-%d} to {starts['start'].iloc[-1]:%Y-%m-%d} and "
        f"overlap, so they amount to only {counted(lives, 'independent trial')}."
    ]
    if isinstance(design.study.rate, str):
        evidence.append("Here a fall in rates raises the floor, a risk that the simulations leave out.")
    return claim, evidence


def _models(design: Design) -> Answer | None:
    if len(design.models) == 1:
        if not isinstance(design.study.models[0], BlockBootstrapSpec | IidBootstrapSpec):
            return None
        claim = "The only path model is a bootstrap, which never draws a fall worse than the history's worst."
        return claim, [
            "Gap risk may be understated. Add filtered_historical to the models to see by how much."
        ]
    picks = [next(iter(design.ranked([model])), None) for model in design.models]
    evidence = [
        f"{design.label(model)}: {f'“{pick}”' if pick else 'none qualifies'}."
        for model, pick in enumerate(picks)
    ]
    if len(set(picks)) > 1:
        named = listed([f"“{pick}”" for pick in dict.fromkeys(picks) if pick])
        none = (
            f", and {counted(picks.count(None), 'model')} would accept no strategy" if None in picks else ""
        )
        return f"The path model matters: taken one at a time, the models pick {named}{none}.", evidence
    return "Each path model, taken alone, gives the same answer.", evidence

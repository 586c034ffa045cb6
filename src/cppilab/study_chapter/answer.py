"""The recommendation in words. It stands alone, because a run prints it when it ends."""

import math

from cppilab.core.text import counted, setting
from cppilab.studies.verdict import Advice, Rung
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.words import chance, fund_name, percent, some

_SHORT_YEARS = 5
"""A history shorter than this, or than the fund's life, is warned of."""


def headline(case: Case) -> str:
    advice, run = case.advice, f"Run {fund_name(case.name, case.rung.multiple)}."
    if advice.recommended:
        return f"History rules out a multiple of {advice.vetoed.multiple:g}. {run}" if advice.vetoed else run
    if vetoed := _vetoed(case):
        return f"History rules out {_quoted(vetoed)}, and no fund is recommended."
    return f"No fund is shown to meet your limit of {setting(case.limit)}."


def reason(case: Case) -> str:
    """History's veto comes first."""
    vetoes = [
        _veto(name, advice.vetoed)
        for name, advice in sorted(case.verdict.advice.items(), key=lambda pair: pair[0] != case.name)
        if advice.vetoed and (name == case.name or not advice.recommended)
    ]
    rest = [_merit(case), _own(case), _yardstick(case)] if case.advice.recommended else [_remedy(case)]
    return " ".join(filter(None, [*vetoes[:2], *rest]))


def warnings(case: Case) -> list[str]:
    study, prices, found = case.study, case.prices, []
    if 0 < case.fund.guarantee < study.guarantee and case.fund.floor_rule not in _NO_MATURITY:
        found.append(
            f"It guarantees only {setting(case.fund.guarantee)}, not the study's {setting(study.guarantee)}."
        )
    if prices and prices.first and prices.last:
        years = (prices.last - prices.first).days / 365.25
        if years < 0.98 * _SHORT_YEARS or not case.rung.history:
            tried = "may hold no crisis" if case.rung.history else "no fund could be tried on it to the end"
            found.append(f"The history covers only {counted(round(years, 1), 'year')}, and {tried}.")
    if prices and prices.notes:
        more = f" The report has {counted(len(prices.notes) - 1, 'more note')}." if prices.notes[1:] else ""
        found.append(f"On the data: {prices.notes[0]}{more}")
    return found


_NO_MATURITY = ("open_ended", "yearly_reset")


def _vetoed(case: Case) -> list[str]:
    return [name for name, advice in case.verdict.advice.items() if advice.vetoed]


def _quoted(names: list[str]) -> str:
    return some([f"“{name}”" for name in names], 3)


def _veto(name: str, rung: Rung) -> str:
    assert rung.history
    return (
        f"The models accept {fund_name(name, rung.multiple)}, but on real prices it failed from "
        f"{rung.history.failures:,} of {counted(rung.history.starts, 'start date')}."
    )


def _merit(case: Case) -> str:
    ranking, count = case.verdict.ranking, len(case.strategies)
    keeps = f"the chance of failure under your limit of {setting(case.limit)}"
    if len(ranking) > 1:
        return f"Of the {len(ranking)} strategies that can keep {keeps}, it is expected to earn the most."
    if count > 1:
        return f"It is the only one of the {count} strategies that can keep {keeps}."
    if case.advice.bound == "range":
        return f"It keeps {keeps}, and no higher multiple was tried."
    if case.rung.multiple and not case.advice.vetoed:
        return f"That is the highest multiple shown to keep {keeps}."
    return f"It keeps {keeps}."


def _own(case: Case) -> str:
    own, advised = case.advice.own, case.rung.multiple
    if own.multiple is None or advised is None or own.multiple == advised:
        return ""
    yours = f"Your multiple of {own.multiple:g}"
    if case.advice.own_passes:
        return f"{yours} is within the limit too."
    return f"{yours} is too high: {_fault(case, case.advice)}."


def _fault(case: Case, advice: Advice) -> str:
    """Why a strategy does not pass as the study gives it."""
    own = advice.own
    worst = max((view.own_failure for view in advice.views), key=lambda failure: failure.value)
    if own.failure.standing(case.limit) == "no":
        return f"its chance of failure is {chance(own.failure)}"
    if own.history and own.history.vetoes(case.limit):
        return f"it failed from {own.history.failures:,} of {counted(own.history.starts, 'real start date')}"
    if worst.standing(case.limit) == "no":
        return f"under one path model its chance of failure is {chance(worst)}"
    return f"its chance of failure, {chance(own.failure)}, is too near the limit to tell"


def _yardstick(case: Case) -> str:
    rung, safe = case.rung, case.verdict.bond_return
    alone = f"{case.safe} alone, which pays {percent(safe)} a year"
    if rung.mean_return.interval()[1] < safe:
        return f"But it is expected to earn less than {alone}."
    return f"But more often than not it earns less than {alone}." if rung.median_return.value < safe else ""


def _remedy(case: Case) -> str:
    advice = case.advice
    if advice.bound == "paths":
        fewest = math.ceil(math.log(0.025) / math.log1p(-case.limit))
        paths = counted(case.rung.failure.paths, "path is", "paths are")
        return f"{paths} too few to show so low a chance: use well over {fewest:,}."
    nearest = f"{fund_name(case.name, case.rung.multiple)} is shown below"
    fault = "" if advice.vetoed else f": {_fault(case, advice)}"
    lower = "No lower multiple passes either. " if case.rung.multiple else ""
    return f"{nearest}{fault}. {lower}Try a lower guarantee, a margin, or more frequent trading."

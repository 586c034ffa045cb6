"""The recommendation in words."""

import math

from cppilab.core.text import counted, setting
from cppilab.studies.funding import Funding
from cppilab.studies.verdict import Advice, Rung
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.words import chance, failed_from, fund_name, percent, some

_SHORT_YEARS = 5
"""A history shorter than this is warned of."""
_NO_DOUBT = ("in an unfinished", "returns to its weights")
"""Notes on the prices that cast no doubt on them."""


def headline(case: Case) -> str:
    """It stands alone, because a run prints it when it ends."""
    advice, run = case.advice, f"Run {fund_name(case.name, case.rung.multiple)}."
    if advice.recommended:
        return f"History rules out a multiple of {advice.vetoed.multiple:g}. {run}" if advice.vetoed else run
    if vetoed := [f"“{name}”" for name, each in case.verdict.advice.items() if each.vetoed]:
        return f"History rules out {some(vetoed, 3)}. No fund is recommended."
    if advice.bound == "paths":
        return "There are too few paths to recommend a fund."
    return f"No fund is shown to keep the chance of failure under {setting(case.limit)}."


def reason(case: Case) -> str:
    """History's veto comes first."""
    vetoes = [
        _veto(name, advice.vetoed)
        for name, advice in sorted(case.verdict.advice.items(), key=lambda pair: pair[0] != case.name)
        if advice.vetoed and (name == case.name or not advice.recommended)
    ]
    if case.advice.recommended:
        rest = [_merit(case, "The recommended fund" if vetoes else "It"), _models(case), _own(case)]
    else:
        rest = [_remedy(case)]
    return " ".join(filter(None, [*vetoes[:2], *rest]))


def warnings(case: Case) -> list[str]:
    """What a reader of the headline must not miss."""
    study, prices, found = case.study, case.prices, _yardstick(case)
    if isinstance(study.rate, float):
        found += Funding(study.rate).warnings()
    found += dict.fromkeys(
        f"“{name}”: {note}" for name, each in case.strategies.items() for note in each.notes()
    )
    if 0 < case.guarantee < study.guarantee:
        found.append(
            f"It guarantees only {setting(case.guarantee)}, not the study's {setting(study.guarantee)}."
        )
    if case.advice.recommended and _unhedged(case):
        found.append(
            "The chance of failure leaves out falling rates, which this fund does not hedge. Give a curve."
        )
    past = case.verdict.track_record.matured if case.verdict.track_record else []
    if (broken := sum(bool(launch.failed) for launch in past)) > case.limit * len(past):
        share = (
            f"{broken} of the {len(past)} funds that it advised" if past[1:] else "the one fund it advised"
        )
        found.append(f"This method has been wrong before: {share} failed.")
    if prices.first and prices.last:
        years = (prices.last - prices.first).days / 365.25
        if years < 0.98 * _SHORT_YEARS:
            found.append(
                f"The history covers only {counted(round(years, 1), 'year')}, and may hold no crisis."
            )
    if doubts := [note for note in prices.notes if not any(words in note for words in _NO_DOUBT)]:
        more = f" The report has {counted(len(doubts) - 1, 'more note')}." if doubts[1:] else ""
        found.append(f"On the data: {doubts[0]}{more}")
    return found


def _veto(name: str, rung: Rung) -> str:
    assert rung.history
    fund = fund_name(name, rung.multiple)
    return f"The simulation accepts {fund}, but on real prices that fund {failed_from(rung.history)}."


def _merit(case: Case, subject: str) -> str:
    verdict, keeps = case.verdict, f"the chance of failure under your limit of {setting(case.limit)}"
    rivals = [name for name in verdict.ranking if verdict.advice[name].recommended != case.rung]
    if rivals:
        best, second = (verdict.advice[name].views[0].mean_return for name in (case.name, rivals[0]))
        close = f", though “{rivals[0]}” is close" if second.interval()[1] > best.interval()[0] else ""
        return f"{subject} has the highest expected return of the funds that keep {keeps}{close}."
    alone = " No other strategy does." if len(verdict.ranking) < len(verdict.advice) else ""
    if case.advice.bound == "range":
        return f"{subject} keeps {keeps}, and no higher multiple was tried.{alone}"
    if case.advice.bound == "model":
        return f"{subject} has the highest multiple shown to keep {keeps}.{alone}"
    return f"{subject} keeps {keeps}{', and passes on real prices' if case.advice.vetoed else ''}.{alone}"


def _models(case: Case) -> str:
    allowed = sorted(view.largest or 0 for view in case.advice.views)
    if allowed[-1] <= 1.1 * allowed[0] or not allowed[0]:
        return ""
    return (
        f"The models disagree: they allow from {allowed[0]:g} to {allowed[-1]:g}, and the strictest counts."
    )


def _own(case: Case) -> str:
    """On the multiples that the study gives to this strategy, under whatever names."""
    same = {each.own.multiple: each for each in case.verdict.advice.values() if each.recommended == case.rung}
    said = [
        f"Your multiple of {multiple:g} "
        + ("is within the limit too." if advice.own_passes else f"does not pass: {_fault(case, advice)}.")
        for multiple, advice in same.items()
        if multiple and multiple != case.rung.multiple and advice.own != advice.vetoed
    ]
    return " ".join(said[:2])


def _fault(case: Case, advice: Advice) -> str:
    """Why a strategy does not pass as the study gives it."""
    own = advice.own
    worst = max((view.own_failure for view in advice.views), key=lambda failure: failure.value)
    if own.failure.standing(case.limit) == "no":
        return f"its chance of failure is {chance(own.failure)}"
    if own.history and own.history.vetoes(case.limit):
        return f"it {failed_from(own.history, 'real start date')}"
    if worst.standing(case.limit) == "no":
        return f"under one path model its chance of failure is {chance(worst)}"
    return f"its chance of failure, {chance(worst)}, is too near the limit to tell"


def _yardstick(case: Case) -> list[str]:
    rung, safe = case.rung, case.verdict.bond_return
    alone = f"{case.safe} alone, which pays {percent(safe)} a year"
    if not case.advice.recommended:
        return []
    if rung.mean_return.interval()[1] < safe:
        return [f"The fund is expected to earn less than {alone}."]
    if rung.median_return.interval()[1] < safe:
        return [f"More often than not, the fund earns less than {alone}."]
    return []


def _unhedged(case: Case) -> bool:
    """Whether a sum owed at maturity is backed by cash, at a rate that has moved."""
    return case.safe == "cash" and case.guarantee > 0 and isinstance(case.study.rate, str)


def _remedy(case: Case) -> str:
    advice = case.advice
    if advice.bound == "paths":
        fewest = math.ceil(math.log(0.025) / math.log1p(-case.limit))
        paths = counted(case.rung.failure.paths, "path")
        return f"{paths} cannot show a chance under {setting(case.limit)}: use well over {fewest:,}."
    fund = fund_name(case.name, case.rung.multiple)
    which = f"The nearest, {fund}," if len(case.strategies) > 1 else fund
    shown = "" if advice.vetoed == advice.own else f"{which} does not pass: {_fault(case, advice)}. "
    tried = [rung.multiple for rung in advice.ladder]
    others = f"No multiple from {tried[0]:g} to {tried[-1]:g} passes. " if case.rung.multiple else ""
    if _unhedged(case):
        return f"{shown}{others}In cash, falling rates can break the promise: give a curve, so that it holds the bond."
    if case.fund.allocation in ("buy_and_hold", "constant_mix", "volatility_target"):
        return f"{shown}It does not defend a floor: try a strategy that does, such as standard CPPI."
    return f"{shown}{others}Try a smaller promise, lower costs, or more frequent trading."

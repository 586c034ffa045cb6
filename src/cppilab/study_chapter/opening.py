"""The first screen: the answer, and the numbers and the fan at each multiple that was simulated."""

from cppilab.core.frequency import STEP_NAME
from cppilab.core.text import counted
from cppilab.report.brief import Brief, Fan, Number, Stop
from cppilab.studies.verdict import Rung
from cppilab.study_chapter import answer
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.evidence import evidence
from cppilab.study_chapter.words import chance, fund_name, percent, rarity

_LOW, _MEDIAN, _HIGH = 0, 2, 4
"""Rows of a fan."""


def brief(case: Case) -> Brief:
    ladder, fan = case.advice.ladder, case.rung.fan
    return Brief(
        recommends=case.advice.recommended is not None,
        headline=answer.headline(case),
        reason=answer.reason(case),
        warnings=answer.warnings(case),
        stops=[_stop(case, rung) for rung in ladder],
        chosen=[rung.multiple for rung in ladder].index(case.rung.multiple),
        years=fan.years,
        paid_in=_scaled(case, fan.paid_in),
        amounts=case.saves,
        limit=case.limit,
        safe_return=(case.safe.removeprefix("the ").capitalize(), case.verdict.bond_return),
        evidence=evidence(case),
        basis=_basis(case),
    )


def standing(case: Case, rung: Rung) -> str:
    """Where a rung of the ladder stands, in a few words."""
    advised = case.advice.recommended
    if advised and rung.multiple == advised.multiple:
        return "recommended"
    if rung.failure.standing(case.limit) == "no":
        return "over your limit"
    if rung.history and rung.history.vetoes(case.limit):
        return "ruled out by history"
    if advised and (rung.multiple or 0) < (advised.multiple or 0):
        return "within your limit"
    return "not shown to be within your limit"


def _stop(case: Case, rung: Rung) -> Stop:
    place, past = standing(case, rung), rung.history
    label = f"{fund_name(case.name, rung.multiple)}: {place}."
    if past and past.failures:
        label += f" It failed from {past.failures:,} of {counted(past.starts, 'real start date')}."
    lowest, lower, median, upper, highest = (_scaled(case, row) for row in rung.fan.value)
    return Stop(
        multiple=rung.multiple,
        label=label,
        alarming=place not in ("recommended", "within your limit"),
        numbers=[_failure(case, rung), _return(case, rung), _bad_outcome(case, rung), _fall(case, rung)],
        fan=Fan(
            quantiles=(lowest, lower, median, upper, highest), floor=_scaled(case, rung.fan.floor[_MEDIAN])
        ),
        failure=rung.failure.value,
        failure_interval=rung.failure.interval,
        median_return=rung.median_return.value,
        mean_return=rung.mean_return.value,
    )


def _scaled(case: Case, values: list[float]) -> list[float]:
    return [value * case.study.capital for value in values] if case.saves else values


def _failure(case: Case, rung: Rung) -> Number:
    failure = rung.failure
    if rung.failure_size:
        size = rarity(rung.failure_size.value / rung.fan.paid_in[-1])
        low, high = map(rarity, failure.interval)
        detail = f"95% interval {low} to {high}. A failure lacks {size} of {case.base} on average."
    else:
        detail = f"It never failed on {failure.paths:,} simulated paths."
    return Number(
        label="Chance of failure",
        value=chance(failure).replace("under", "<"),
        detail=detail,
        alarming=failure.standing(case.limit) != "yes",
    )


def _return(case: Case, rung: Rung) -> Number:
    mix, safe = case.advice.mix, case.verdict.bond_return
    return Number(
        label="Median return a year" + (", on the payments" if case.saves else ""),
        value=percent(rung.median_return.value),
        detail=f"The mean is {percent(rung.mean_return.value)}. {case.safe.capitalize()} "
        f"pays {percent(safe)}, and a plain {_split(mix.exposure)} mix has a median of "
        f"{percent(mix.median_return.value)}.",
        alarming=rung.median_return.value < safe,
    )


def _split(exposure: float) -> str:
    share = round(100 * exposure)
    return f"{share}/{100 - share}" if share <= 100 else f"{share}%"


def _bad_outcome(case: Case, rung: Rung) -> Number:
    low, mix = (case.worth(each.fan.value[_LOW][-1]) for each in (rung, case.advice.mix))
    if case.saves:
        paid = case.worth(rung.fan.paid_in[-1])
        return Number(
            label="Median final value",
            value=case.worth(rung.fan.value[_MEDIAN][-1]),
            detail=f"for {paid} paid in. One plan in twenty ends under {low}, and with the plain mix under {mix}.",
        )
    return Number(
        label="Bad outcome, 1 in 20",
        value=low,
        detail=f"of the capital is left at the end, or less. The plain mix leaves {mix}.",
    )


def _fall(case: Case, rung: Rung) -> Number:
    step = STEP_NAME[case.study.frequency]
    if rung.fall is None or rung.fall >= 1:
        return Number(label="Sudden fall it survives", value="Any", detail="No single fall breaks its floor.")
    worst = case.worst_step
    return Number(
        label="Sudden fall it survives",
        value=percent(rung.fall, 0),
        detail=f"in one {step}, before it can trade."
        + (f" The worst {step} in the history lost {percent(-worst, 0)}." if worst and worst < 0 else ""),
        alarming=worst is not None and rung.fall < -worst,
    )


def _basis(case: Case) -> str:
    models, prices = case.verdict.models, case.prices
    fitted = f" Prices: {prices.name}, {prices.first} to {prices.last}." if prices and prices.first else ""
    harshest = f", the harshest of the {len(models)} tried" if models[1:] else ""
    return (
        f"Failure is the promise broken. The large numbers and the charts come from the same "
        f"{case.rung.failure.paths:,} simulated paths of one model{harshest}: {models[case.advice.model]}.{fitted} "
        "The future may be unlike any model."
    )

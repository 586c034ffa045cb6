"""The first screen: the answer, and the numbers and the fan at each multiple that was simulated."""

from cppilab.core.frequency import STEP_NAME
from cppilab.models.spec import BLOCK
from cppilab.report.brief import Brief, Fan, Number, Stop
from cppilab.studies.verdict import LEVELS, Rung
from cppilab.study_chapter import answer
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.evidence import evidence
from cppilab.study_chapter.words import chance, failed_from, fund_name, percent, rarity

_MEDIAN = LEVELS.index(0.5)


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
        paid_label="Paid in, before withdrawals" if case.rung.withdrawn else "Paid in",
        amounts=case.saves,
        limit=case.limit,
        vetoed_from=_vetoed_from(case),
        safe_return=(case.safe.removeprefix("the ").capitalize(), case.verdict.bond_return),
        evidence=evidence(case),
        basis=_basis(case),
    )


def standing(case: Case, rung: Rung) -> str:
    """Where a rung of the ladder stands, in a few words."""
    advised = case.advice.recommended
    if advised and rung.multiple == advised.multiple:
        return "recommended"
    if (shown := rung.failure.standing(case.limit)) == "no":
        return "over your limit"
    if rung.history and rung.history.vetoes(case.limit):
        return "ruled out by history"
    if advised and (rung.multiple or 0) < (advised.multiple or 0) and shown == "yes":
        return "within your limit"
    return "not shown to pass"


def _vetoed_from(case: Case) -> float | None:
    """The multiple above which history rules out every one, if it has overruled the models."""
    advice = case.advice
    edge = (advice.recommended or advice.ladder[0]).multiple
    above = [rung.history for rung in advice.ladder if edge and rung.multiple and rung.multiple > edge]
    return edge if advice.vetoed and all(past and past.vetoes(case.limit) for past in above) else None


def _stop(case: Case, rung: Rung) -> Stop:
    place, past = standing(case, rung), rung.history
    label = f"{fund_name(case.name, rung.multiple)}: {place}."
    if past and past.failures:
        label += f" It {failed_from(past, 'real start date')}."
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
        detail = f"95% interval {low} to {high}. The mean shortfall is then {size} of {case.base}."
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
    low, mix = (case.worth(each.bad_final.value) for each in (rung, case.advice.mix))
    if case.saves:
        paid = f"{case.worth(rung.fan.paid_in[-1])} paid in"
        paid += f" and {case.worth(rung.withdrawn)} taken out" if rung.withdrawn else ""
        return Number(
            label="Median final value",
            value=case.worth(rung.median_final.value),
            detail=f"for {paid}. One plan in twenty ends under {low}, and with the plain mix under {mix}.",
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
        value=percent(rung.fall, 0 if abs(rung.fall + worst) > 0.01 else 1),
        detail=f"in one {step}, when it is most geared."
        + (f" The worst {step} in your prices lost {percent(-worst)}." if worst < 0 else ""),
        alarming=rung.fall < -worst,
    )


def _basis(case: Case) -> str:
    models, prices, paths = case.verdict.models, case.prices, case.rung.failure.paths
    harshest = f", the harshest of {len(models)} models" if models[1:] else ""
    fan = f", and the fan from up to {BLOCK:,} of them" if paths > BLOCK else ""
    asset = ""
    if (assumed := case.rung.asset_return) is not None:
        real = percent(case.growth)
        asset = (
            f"The asset's median return on them is {percent(assumed)} a year, against {real} in the prices"
        )
    return (
        f"Failure is the promise broken. Risk and return come from the same {paths:,} paths "
        f"({models[case.advice.model]}{harshest}){fan}. {asset or 'Prices'} from {prices.first} to {prices.last}. "
        f"{case.examination.prospect.described(case.years)}"
    )

"""What history, the track record, the stress tests and the fee say of the answer, in a sentence or two each."""

from cppilab.core.text import counted
from cppilab.report.brief import Evidence
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.words import percent, rarity, stress_summary


def evidence(case: Case) -> list[Evidence]:
    return [_history(case), *_track_record(case), _stress(case), _fee(case)]


def _history(case: Case) -> Evidence:
    if not (past := case.rung.history):
        text = "No start date leaves the fund a whole life, so the answer rests on simulation alone."
        return Evidence(title="On history", text=text, exhibit="backtests", alarming=True)
    count = "all" if past.failures == past.starts else f"{past.failures:,}"
    failed = f"failed from {count} of them" if past.failures else "never failed"
    value = f"{percent(past.worst_value, 0)} of {case.base}"
    worst = f"paid back {value}, withdrawals included" if case.rung.withdrawn else f"left {value}"
    if past.worst_size:  # A fund that broke its floor on the way may have ended high.
        worst = f"fell short of the promise by {rarity(past.worst_size)} of {case.base}"
    text = (
        f"Launched on {counted(past.starts, 'date')} from {past.first.year} to {past.last.year}, it {failed}. "
        f"The worst start, in {past.worst_start:%B %Y}, {worst}. "
        f"The dates span only {counted(past.periods, 'independent period')}."
    )
    return Evidence(title="On history", text=text, exhibit="backtests", alarming=past.failures > 0)


def _track_record(case: Case) -> list[Evidence]:
    if not (record := case.verdict.track_record):
        return []
    funds, failures = record.matured, sum(bool(launch.failed) for launch in record.matured)
    if funds:
        multiples = sorted({launch.multiple for launch in funds if launch.multiple})
        span = " to ".join(dict.fromkeys(f"{multiple:g}" for multiple in multiples[:1] + multiples[-1:]))
        chose = f"{'multiples' if multiples[1:] else 'a multiple'} of {span}" if span else "this fund"
        ended = f"Of {len(funds)} funds that matured, in {counted(record.periods, 'independent period')},"
        outcome = f"{ended} {failures or 'none'} failed."
        if len(funds) == 1:
            outcome = f"Only one fund has matured, and it {'failed' if failures else 'kept its promise'}."
        text = f"In past years, on the prices known then, this method chose {chose}. {outcome}"
    elif any(launch.recommended for launch in record.launches):
        text = "No fund that this method would have advised in past years has matured yet."
    elif record.launches:
        text = "In no past year, on the prices known then, would this method have advised the fund."
    else:
        text = "The history is too short to show how this method's past advice turned out."
    alarming = failures > case.limit * len(funds)
    return [Evidence(title="Track record", text=text, exhibit="track-record", alarming=alarming)]


def _stress(case: Case) -> Evidence:
    tests = case.examination.stress
    return Evidence(
        title="Stress tests", text=stress_summary(tests), exhibit="stress", alarming=bool(tests.breaches)
    )


def _fee(case: Case) -> Evidence:
    fee = case.examination.fee
    if not fee.failures:
        text = f"None of {fee.paths:,} priced paths calls on the guarantee, so it is too cheap to measure."
    else:
        text = (
            f"The guarantee is worth {rarity(fee.up_front.value / fee.paid_in)} of {case.base} "
            f"(standard error {rarity(fee.up_front.error / fee.paid_in)}), or a fee of "
            f"{rarity(fee.running.value)} a year. "
            "A bank would charge more."
        )
    return Evidence(title="Fair fee", text=text, exhibit="fee")

"""What history, the track record, the stress tests and the fee say of the answer, in a sentence or two each."""

from cppilab.core.text import counted
from cppilab.report.brief import Evidence
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.words import percent, rarity, some


def evidence(case: Case) -> list[Evidence]:
    return [_history(case), *_track_record(case), _stress(case), _fee(case)]


def _history(case: Case) -> Evidence:
    if not (past := case.rung.history):
        text = "There is no backtest, so the answer rests on simulation alone."
        return Evidence(title="On history", text=text, exhibit="backtests", alarming=True)
    failed = f"failed from {past.failures:,} of them" if past.failures else "never failed"
    text = (
        f"Launched on {counted(past.starts, 'date')} from {past.first.year} to {past.last.year}, it {failed}. "
        f"The worst start, in {past.worst_start:%B %Y}, ended at {percent(past.worst_value, 0)}. "
        f"That is only {counted(past.periods, 'independent period')}."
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
        text = (
            f"Using only the prices known each year, this method chose {chose}. "
            f"Of {counted(len(funds), 'fund')} that ran to the end, {failures or 'none'} failed, in "
            f"{counted(record.periods, 'independent period')}."
        )
    elif any(launch.end for launch in record.launches):
        text = "In no past year would this method have recommended a fund that has since matured."
    else:
        text = "The history is too short to show how this method's past advice turned out."
    alarming = failures > case.limit * len(funds)
    return [Evidence(title="Track record", text=text, exhibit="track-record", alarming=alarming)]


def _stress(case: Case) -> Evidence:
    results = case.examination.stress.results
    count = len({each.scenario for each in results})
    broken = list(dict.fromkeys(each.scenario for each in results if each.outcome.startswith("breached")))
    if broken:
        names = some([name[0].lower() + name[1:] for name in broken], 3)
        text = f"It falls under its floor in {len(broken)} of {count} scenarios: {names}."
    else:
        text = f"It stays above its floor in all {count} scenarios."
    worst = min(results, key=lambda each: each.fund)
    text += f" At worst it loses {percent(-worst.fund, 0)} of its value." if worst.fund < -0.005 else ""
    return Evidence(title="Stress tests", text=text, exhibit="stress", alarming=bool(broken))


def _fee(case: Case) -> Evidence:
    fee = case.examination.fee
    if not fee.failures:
        text = f"None of {fee.paths:,} priced paths calls on the guarantee, so it is too cheap to measure."
    else:
        text = (
            f"Covering the failures is worth {rarity(fee.up_front.value / fee.paid_in)} of {case.base} "
            f"(standard error {rarity(fee.up_front.error / fee.paid_in)}), or {rarity(fee.running.value)} a year. "
            "A bank would charge more."
        )
    return Evidence(title="Fair fee", text=text, exhibit="fee")

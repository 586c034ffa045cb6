"""The paper's conclusions, tested in the `described` reading on paired differences."""

from collections.abc import Iterator
from typing import NamedTuple

from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import judge_claim
from cppilab.papers.pluzanski_prigent_2023.cases import CASES, strategy_label
from cppilab.papers.readings import Reading
from cppilab.report.cells import SHOWN, estimate_cell, measure_cell
from cppilab.report.model import Column, Finding, Panel, Row, Table
from cppilab.studies.results import Results, StudyResults

_WITH_STANDARD = (("ex_ante_rc", "standard"), ("ex_post", "standard"), ("ex_post_rc", "standard"))
_WITH_EX_ANTE = (("ex_post", "ex_ante_rc"),)
_OMEGAS = ("omega_rf", "omega_0", "omega_5", "omega_10")
_RISKS = ("total", "drawdown", "shortfall", "shortfall_size", "cash_lock", "exposure")


class _Claim(NamedTuple):
    text: str
    pairs: tuple[tuple[str, str], ...]
    measures: tuple[str, ...]
    sign: int
    """+1 if the first of each pair is claimed to be higher, and −1 if lower."""


_CLAIMS = (
    _Claim("Margins raise the Omega ratio at the cash rate and at 0%.", _WITH_STANDARD, _OMEGAS[:2], 1),
    _Claim("The ex-post trigger reduces cash lock.", _WITH_STANDARD[1:], ("cash_lock",), -1),
    _Claim("Ex-post has higher Omega ratios than ex-ante.", _WITH_EX_ANTE, _OMEGAS, 1),
    _Claim("Standard CPPI has the higher Omega ratio at 5% and 10%.", _WITH_STANDARD, _OMEGAS[2:], -1),
    _Claim("Standard CPPI has the higher Sharpe ratio.", _WITH_STANDARD, ("sharpe",), -1),
)


def findings(results: Results) -> list[Finding]:
    """Each claim, on the baseline of every sample that has data."""
    studies = _studies(results, "described")
    scope = f"Described reading, {len(studies)} of {len(CASES)} samples."
    return [
        judge_claim(claim.text, dict(_differences(claim, studies)), _format(claim.measures[0]), scope)
        for claim in _CLAIMS
    ]


def paired_table(results: Results, reading: Reading) -> Table:
    """The differences behind the findings."""
    pairs = (*_WITH_STANDARD, *_WITH_EX_ANTE)
    rows = [
        Row(
            label=SHOWN[measure].label,
            group=sample,
            cells=[
                estimate_cell(found.estimate(name, measure, versus=other), _format(measure), interval=True)
                for name, other in pairs
            ],
        )
        for sample, found in _studies(results, reading).items()
        for measure in (*_OMEGAS, "sharpe", "cash_lock", "total")
    ]
    columns = [
        Column(label=strategy_label(name), group=f"Less {strategy_label(other)}") for name, other in pairs
    ]
    caption = "Baseline differences on common paths, with 95% intervals. The paper prints no such test."
    return _table(
        results, reading, "Paired tests", "Differences between the strategies", caption, columns, rows
    )


def risk_table(results: Results, reading: Reading) -> Table:
    """The measures of risk that the paper discusses and does not print."""
    names = list(results.inputs.studies[CASES[0].study(reading)].study.strategies)
    rows = [
        Row(
            label=SHOWN[measure].label,
            group=sample,
            cells=[measure_cell(found, name, measure) for name in names],
        )
        for sample, found in _studies(results, reading).items()
        for measure in _RISKS
    ]
    caption = (
        "Baseline values with 95% intervals. A shortfall is ending under the guarantee; cash lock is an "
        "exposure under 1% in the last week."
    )
    columns = [Column(label=strategy_label(name)) for name in names]
    return _table(results, reading, "Risks", "Drawdown, shortfall and cash lock", caption, columns, rows)


def _table(
    results: Results,
    reading: Reading,
    label: str,
    title: str,
    caption: str,
    columns: list[Column],
    rows: list[Row],
) -> Table:
    names = [case.study(reading) for case in CASES]
    return Table(
        key=f"{label.lower().replace(' ', '-')}-{reading}",
        label=label,
        title=title,
        caption=caption,
        reading=reading,
        panels=[Panel(columns=columns, rows=rows)] if rows else [],
        notes=["The paths are those of Tables 7 to 10.", *results.notes(*names)],
        missing=results.missing(*names),
    )


def _studies(results: Results, reading: Reading) -> dict[str, StudyResults]:
    return {case.label: found for case in CASES if (found := results.study(case.study(reading)))}


def _differences(claim: _Claim, studies: dict[str, StudyResults]) -> Iterator[tuple[str, Estimate]]:
    for sample, found in studies.items():
        for pair in claim.pairs:
            higher, lower = map(strategy_label, pair[:: claim.sign])
            for measure in claim.measures:
                value, error = found.estimate(pair[0], measure, versus=pair[1])
                name = f"{higher} less {lower} ({SHOWN[measure].label}; {sample})"
                yield name, Estimate(claim.sign * value, error)


def _format(measure: str) -> str:
    return ".3f" if SHOWN[measure].format == ".2f" else SHOWN[measure].format

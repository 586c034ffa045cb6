"""What the review says of TIPP, EPPI and the minimum exposure, as paired differences from standard CPPI."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import judge_claim
from cppilab.papers.mancinelli_review.final_differences import final_difference
from cppilab.papers.mancinelli_review.wording import strategy_label
from cppilab.report.cells import SHOWN, Shown, estimate_cell
from cppilab.report.model import Column, Finding, Panel, Row, Table
from cppilab.studies.results import Results, StudyResults
from cppilab.studies.spec import Study

STUDY = "strategies"
_SCOPE = "Simulated funds, on terms that we chose."

_SHOWN = SHOWN | {
    "rising": Shown("Total return where the asset beats cash", ".2%"),
    "falling": Shown("Total return where it trails cash", ".2%"),
    "loss": Shown("Expected loss under the guarantee", ".2%"),
    "sharpe": Shown("Sharpe ratio along a path", ".3f"),
    "omega_rf": Shown("Omega along a path", ".3f"),
    "final_sharpe": Shown("Sharpe ratio of final values", ".3f"),
    "final_omega": Shown("Omega of final values", ".3f"),
}


class _Claim(NamedTuple):
    text: str
    presets: tuple[str, ...]
    signs: dict[str, int]
    """By measure: +1 if it is said to be higher than standard CPPI's, and −1 if lower."""


_CLAIMS = (
    _Claim(
        "§4.1: TIPP holds less of the asset, and trades it less.", ("tipp",), {"exposure": -1, "turnover": -1}
    ),
    _Claim("§4.1: TIPP protects better.", ("tipp",), {"drawdown": -1, "shortfall": -1}),
    _Claim("§4.1: TIPP earns less in rising markets.", ("tipp",), {"rising": -1}),
    _Claim(
        "§4.1: TIPP has lower performance ratios.",
        ("tipp",),
        dict.fromkeys(("sharpe", "omega_rf", "final_sharpe", "final_omega"), -1),
    ),
    _Claim(
        "§4.2: EPPI gains more in rising markets and loses less in falling ones.",
        ("eppi",),
        {"rising": 1, "falling": 1},
    ),
    _Claim(
        "§4.2: A varying multiple makes a shortfall less likely.",
        ("eppi", "volatility_scaled"),
        {"shortfall": -1},
    ),
    _Claim(
        "§5.2: A minimum exposure avoids cash lock, at the price of larger losses.",
        ("minimum_exposure",),
        {"cash_lock": -1, "loss": 1},
    ),
)


class _Difference(NamedTuple):
    strategy: str
    measure: str
    by_model: list[Estimate]


def strategy_findings(results: Results) -> Iterator[Finding]:
    """Each claim, on every path model."""
    found = results.study(STUDY)
    for claim in _CLAIMS:
        differences = {}
        for name, measure, by_model in _differences(found, claim) if found else ():
            study, sign = results.inputs.studies[STUDY].study, claim.signs[measure]
            higher, lower = map(strategy_label, (name, _benchmark(study))[::sign])
            for model, (value, error) in zip(study.models, by_model, strict=True):
                if math.isfinite(error):
                    where = f"{higher} less {lower} ({_SHOWN[measure].label}; {model.label})"
                    differences[where] = Estimate(sign * value, error)
        yield judge_claim(claim.text, differences, _SHOWN[next(iter(claim.signs))].format, _SCOPE)


def paired_table(results: Results) -> Table:
    """The differences behind the findings."""
    found, study = results.study(STUDY), results.inputs.studies[STUDY].study
    rows = [
        Row(
            label=f"{_SHOWN[measure].label}: {'higher' if claim.signs[measure] > 0 else 'lower'}?",
            group=strategy_label(name),
            cells=[estimate_cell(each, _SHOWN[measure].format, interval=True) for each in by_model],
        )
        for claim in _CLAIMS
        for name, measure, by_model in (_differences(found, claim) if found else ())
    ]
    order = [strategy_label(name) for name in study.strategies]
    rows.sort(key=lambda row: order.index(row.group))
    return Table(
        key="paired-tests",
        label="§4 Paired tests",
        title=f"Differences from {strategy_label(_benchmark(study))}",
        caption="Each row asks what the review expects, and gives the difference on common paths.",
        panels=[Panel(columns=[Column(label=model.label) for model in study.models], rows=rows)]
        if rows
        else [],
        notes=[
            "The paths and strategies are those of the table of simulated funds. Ratios are measured against "
            "cash. Those along a path are averaged over the paths on which both are defined."
        ],
        missing=results.missing(STUDY),
    )


def _benchmark(study: Study) -> str:
    return next(iter(study.strategies))


def _differences(found: StudyResults, claim: _Claim) -> Iterator[_Difference]:
    study = found.study
    for name, preset in study.presets().items():
        for measure in claim.signs if preset in claim.presets and name != _benchmark(study) else ():
            yield _Difference(
                name, measure, [_less(found, name, measure, k) for k in range(len(study.models))]
            )


def _less(found: StudyResults, name: str, measure: str, model: int) -> Estimate:
    study, benchmark = found.study, _benchmark(found.study)
    if measure in SHOWN:
        return found.estimate(name, measure, model=model, versus=benchmark)
    cash = math.exp(found.rate * study.life / study.steps_per_year)
    return final_difference(measure, found.finals(model), (name, benchmark), study.guarantee, cash)

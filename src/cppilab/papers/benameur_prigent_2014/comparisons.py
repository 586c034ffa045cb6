"""The paper's comparisons of simulated funds, as paired differences between probabilities."""

from collections.abc import Iterator
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
import pandas as pd

from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Z95, Estimate, mean
from cppilab.papers.benameur_prigent_2014.names import (
    CAPITAL,
    LOWER,
    QUANTILE_FUNDS,
    parameter_label,
    study_notes,
)
from cppilab.papers.claims import judge_claim
from cppilab.papers.readings import Reading
from cppilab.report.cells import estimate_cell
from cppilab.report.model import Column, Finding, Panel, Row, Table
from cppilab.studies.results import Results, StudyResults

_FORMAT = ".2%"
_DOMINANCE_LEVELS = (*range(100, 200, 5), *range(200, 650, 50))
_ROUNDING = 1e-9


class Lead(NamedTuple):
    """That one fund ends at or above `level` more often than another."""

    fund: str
    other: str
    level: float | None
    """None for the guarantee."""


def _leads(funds: list[str], others: list[str], levels: list[float | None]) -> list[Lead]:
    return [Lead(*each) for each in product(funds, others, levels)]


CLAIMS = {
    "The quantile rule with L = 0.6·C or 0.8·C keeps the guarantee more often than m = 7.": _leads(
        ["quantile_60", "quantile_80"], ["constant_7"], [None]
    ),
    "The quantile rule with L = 0.8·C beats m = 7 and L = 0.6·C for final values from 100 to 120.": _leads(
        ["quantile_80"], ["constant_7", "quantile_60"], [105, 110, 115, 120]
    ),
    "The quantile rule with L = 0.8·C beats m = 3 for final values from 120 to 200.": _leads(
        ["quantile_80"], ["constant_3"], [120, 140, 170, 200]
    ),
    "The shortfall rule with L = 0 is safer than m = 3 and m = 6, and gains less in a rise.": [
        *_leads(["shortfall_0"], ["constant_3", "constant_6"], [None, 105]),
        *_leads(["constant_3", "constant_6"], ["shortfall_0"], [140]),
    ],
    "Raising the shortfall rule's L from 1.05·C to 1.1·C captures more of a rise, at more risk.": [
        Lead("shortfall_110", "shortfall_105", 140),
        Lead("shortfall_105", "shortfall_110", 110),
    ],
}


class Funds:
    """One study's funds at maturity."""

    def __init__(self, found: StudyResults) -> None:
        self.finals: pd.DataFrame = CAPITAL * found.finals()
        self.strategies = found.study.at({})

    def difference(self, lead: Lead, paths: slice = slice(None)) -> Estimate:
        """By how much the fund leads, on common paths. Funds that never part get the bound of an event never seen."""
        fund, other = (
            self.finals[name].to_numpy()[paths] >= self._level(lead) - _ROUNDING for name in lead[:2]
        )
        if (fund == other).all():
            return Estimate(0.0, probability_interval(0, fund.size)[1] / Z95)
        return mean(fund.astype(np.float64) - other)

    def name(self, lead: Lead) -> str:
        fund, other = (parameter_label(self.strategies[name]) for name in lead[:2])
        return f"{fund} against {other}, at {self._level(lead):g}"

    def _level(self, lead: Lead) -> float:
        return CAPITAL * self.strategies[lead.fund].guarantee if lead.level is None else lead.level


def paired_findings(results: Results) -> Iterator[Finding]:
    """Each claim in the `described` reading, with its verdict in the `published` one."""
    described, published = (results.study(reading) for reading in ("described", "published"))
    others = {each.claim: each.verdict for each in _judge(published)}
    for finding in _judge(described):
        other = {"mixed": "is mixed", "no_data": "is untested"}.get(
            others[finding.claim], others[finding.claim]
        )
        yield finding.model_copy(
            update={"evidence": f"{finding.evidence} In the published reading it {other}."}
        )


def paired_table(results: Results, reading: Reading) -> Table:
    """The differences behind the findings."""
    panels, notes = [], []
    if found := results.study(reading):
        funds = Funds(found)
        rows = [
            Row(
                label=funds.name(lead),
                group=claim,
                cells=[estimate_cell(funds.difference(lead), "+" + _FORMAT, interval=True)],
            )
            for claim, leads in CLAIMS.items()
            for lead in leads
        ]
        panels = [Panel(columns=[Column(label="Difference in probability")], rows=rows)]
        names = dict.fromkeys(name for leads in CLAIMS.values() for lead in leads for name in lead[:2])
        notes = study_notes(results, reading, found, names)
    return Table(
        key=f"paired-tests-{reading}",
        label="Paired tests",
        title="How much more often one fund than another ends at or above a value",
        caption="A claim is supported where the 95% interval lies above 0. The paper prints no such test.",
        reading=reading,
        panels=panels,
        notes=["The final values at which a claim is tested are our choice.", *notes],
        missing=results.missing(reading),
    )


def _judge(found: StudyResults | None) -> Iterator[Finding]:
    funds = Funds(found) if found else None
    for claim, leads in CLAIMS.items():
        differences = {funds.name(lead): funds.difference(lead) for lead in leads} if funds else {}
        yield judge_claim(
            claim, differences, _FORMAT, "Described reading: the chance of reaching a final value."
        )
    yield judge_claim(
        "Among m = 3, m = 7, L = 0.6·C and L = 0.8·C, no fund dominates another at first order.",
        dict(_largest_leads(funds)) if funds else {},
        _FORMAT,
        "Described reading: each fund's largest lead over each other, found on half the paths and tested on the rest.",
    )


def _largest_leads(funds: Funds) -> Iterator[tuple[str, Estimate]]:
    for ending, pair in product(("", LOWER), permutations(QUANTILE_FUNDS, 2)):
        fund, other = (name + ending for name in pair)
        leads = _leads([fund], [other], [*_DOMINANCE_LEVELS])
        best = max(leads, key=lambda lead: funds.difference(lead, slice(0, None, 2)).value)
        name = f"{funds.name(best)} with {CAPITAL * funds.strategies[fund].guarantee:g} guaranteed"
        yield name, funds.difference(best, slice(1, None, 2))

"""Our addition: the option fund replicated by delta hedging, and the cushion fund, both traded at intervals."""

import math
from typing import NamedTuple

from cppilab.measures.distribution import standard_deviation
from cppilab.papers.lacoste_longin.funds import Variant
from cppilab.papers.lacoste_longin.measures import MEASURES, PRINTED
from cppilab.report.cells import SHOWN, estimate_cell, measure_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results, StudyResults

STUDY = "weekly"
TRADED = {"synthetic_option": "Synthetic option", "cushion": "Cushion method"}
_RISKS = ("shortfall", "shortfall_size", "turnover")


class Traded(NamedTuple):
    """A strategy of the study, and the fund of the paper that it stands for."""

    name: str
    fund: Variant


def traded(found: StudyResults, allocation: str) -> list[Traded]:
    """The study's strategies of one kind."""
    return [
        Traded(name, Variant("cushion", each.max_exposure or math.inf))
        if allocation == "cushion"
        else Traded(name, Variant("option", each.cap or math.inf))
        for name, each in found.study.at({}).items()
        if each.allocation == allocation
    ]


def bought(found: StudyResults) -> dict[Variant, str]:
    """The names of the strategies that buy their option."""
    return {fund: name for name, fund in traded(found, "option")}


def weekly_table(results: Results) -> Table:
    """The measures of Table 2, and what trading at intervals adds to them."""
    found = results.study(STUDY)
    return Table(
        key="trading",
        label="Trading",
        title="Both methods, traded at intervals",
        caption=(
            "The synthetic fund holds the option's delta in the asset. Its hedging error is the deviation of its final "
            "value from that of the fund that buys the option. A shortfall is ending under the guarantee."
        ),
        panels=[_panel(found, allocation) for allocation in TRADED if traded(found, allocation)]
        if found
        else [],
        notes=[*found.notes(), "The paper has no such table. There are no trading costs."] if found else [],
        missing=results.missing(STUDY) if found is None else "",
    )


def _panel(found: StudyResults, allocation: str) -> Panel:
    finals, twins, funds = found.finals(), bought(found), traded(found, allocation)
    rows = [
        Row(label=label, cells=[estimate_cell(compute(finals[name].to_numpy()), form) for name, _ in funds])
        for label, form, compute in (MEASURES[measure] for measure in PRINTED)
    ]
    rows += [
        Row(label=SHOWN[measure].label, cells=[measure_cell(found, name, measure) for name, _ in funds])
        for measure in _RISKS
    ]
    if allocation != "cushion":
        errors = [
            estimate_cell(standard_deviation((finals[name] - finals[twins[fund]]).to_numpy()), ".2%")
            if fund in twins
            else Cell()
            for name, fund in funds
        ]
        rows.append(Row(label="Hedging error", cells=errors))
    return Panel(title=TRADED[allocation], columns=[Column(label=fund.label) for _, fund in funds], rows=rows)

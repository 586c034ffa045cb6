"""Our addition: the option fund replicated by delta hedging, and the cushion fund, both traded at intervals."""

import math

from cppilab.measures.distribution import standard_deviation
from cppilab.papers.contents import Body, simulated, table
from cppilab.papers.exhibits import panel
from cppilab.papers.lacoste_longin.funds import MEASURES, Variant
from cppilab.report.cells import SHOWN, estimate_cell, measure_cell
from cppilab.report.model import Cell
from cppilab.studies.results import Results, StudyResults

STUDY = "weekly"
TRADED = {"synthetic_option": "Synthetic option", "cushion": "Cushion method"}
_MEASURES, _RISKS = ("mean", "sd", "q99"), ("shortfall", "shortfall_size", "turnover")


def traded(found: StudyResults, allocation: str) -> dict[Variant, str]:
    """The names of the study's strategies of one kind, by the fund of the paper that each stands for."""
    return {
        Variant("cushion", each.max_exposure or math.inf)
        if allocation == "cushion"
        else Variant("option", each.cap or math.inf): name
        for name, each in found.study.at({}).items()
        if each.allocation == allocation
    }


@table(
    "Trading",
    "Both methods, traded at intervals at no cost",
    "A shortfall is ending under the guarantee. The hedging error is the standard deviation of the synthetic fund's "
    "final value from that of the fund that buys the option.",
)
def measures(results: Results) -> Body:
    found = simulated(results, STUDY)
    finals, bought, rows = found.finals(), traded(found, "option"), []
    for allocation, group in TRADED.items():
        for fund, name in traded(found, allocation).items():
            values = finals[name].to_numpy()
            cells = [
                estimate_cell(MEASURES[each].compute(values), MEASURES[each].format) for each in _MEASURES
            ]
            cells += [measure_cell(found, name, each) for each in _RISKS]
            error = standard_deviation(values - finals[bought[fund]].to_numpy()) if fund in bought else None
            rows.append(((group, fund.label), [*cells, estimate_cell(error, ".2%") if error else Cell()]))
    columns = [*(MEASURES[each].label for each in _MEASURES), *(SHOWN[each].label for each in _RISKS)]
    return Body([panel([*columns, "Hedging error"], rows)], found.notes())

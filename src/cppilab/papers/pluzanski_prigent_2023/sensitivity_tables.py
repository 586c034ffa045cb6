"""Tables 7 to 10: the strategies over the parameter grid."""

from cppilab.papers.pluzanski_prigent_2023.cases import (
    MARGIN_MEASURES,
    MEASURES,
    PAPER,
    PARAMETERS,
    PRINTED_PATHS,
    Case,
    strategy_label,
)
from cppilab.papers.printed import Judge
from cppilab.papers.readings import Reading
from cppilab.report.cells import SHOWN
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results


def sensitivity_table(results: Results, case: Case, reading: Reading) -> Table:
    """The table of one sample, with a panel for each parameter."""
    name = case.study(reading)
    study, found = results.inputs.studies[name].study, results.study(name)
    judge = Judge(PAPER, f"table-{case.table}", scored=reading == "published")
    reason, missing = results.reason(name), results.missing(name)

    def cell(parameter: str, value: float, strategy: str, measure: str) -> Cell:
        key, form = f"{parameter}={value:g}/{strategy}/{measure}", SHOWN[measure].format
        if strategy == "standard" and measure in MARGIN_MEASURES:
            return Cell()
        if found is None:
            return judge.no_data(key, form, missing)
        estimate = found.estimate(strategy, measure, {parameter: value})
        return judge.simulated(key, estimate, form, study.paths, PRINTED_PATHS, reason)

    panels = []
    for parameter, values in study.grid.items():
        title, form = PARAMETERS.get(parameter, (parameter, "g"))
        pairs = [(value, strategy) for value in values for strategy in study.strategies]
        columns = [
            Column(label=strategy_label(each), group=f"{title} = {value:{form}}") for value, each in pairs
        ]
        rows = [
            Row(label=SHOWN[measure].label, cells=[cell(parameter, *pair, measure) for pair in pairs])
            for measure in (*MEASURES, *MARGIN_MEASURES)
        ]
        panels.append(Panel(title=title, columns=columns, rows=rows))
    return Table(
        key=f"table-{case.table}-{reading}",
        label=f"Table {case.table}",
        title=f"Sensitivity analysis: {case.label}",
        caption="Each measure is taken on a path's weekly returns and averaged over paths. RC is the risk control.",
        reading=reading,
        # Without data, only the reading that the scorecard counts lists the printed values.
        panels=panels if found or judge.scored else [],
        notes=[*(found.notes(MEASURES) if found else []), *results.notes(name)],
        missing=missing,
    )

"""Tables 1 and 6: the parameters, as the configuration gives them."""

from cppilab.papers.pluzanski_prigent_2023.cases import CASES, PARAMETERS
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results
from cppilab.studies.spec import Study


def baseline_table(results: Results) -> Table:
    """Table 1."""
    study = _study(results)
    fund = study.at({})[list(study.strategies)[-1]]
    cells = {
        "Largest loss at maturity": Cell(value=1 - fund.guarantee, format=".0%"),
        "Margin": Cell(value=fund.margin, format=".1%"),
        **{label: Cell(value=getattr(fund, name), format=form) for name, (label, form) in PARAMETERS.items()},
        "Highest exposure": Cell(value=fund.max_exposure, format=".0%"),
    }
    rows = [Row(label=label, cells=[cell]) for label, cell in cells.items()]
    return Table(
        key="table-1",
        label="Table 1",
        title="Baseline parameters",
        caption="Every strategy uses these unless a table varies one. The standard strategy has no margin.",
        panels=[Panel(corner="Parameter", columns=[Column(label="Value")], rows=rows)],
    )


def grid_table(results: Results) -> Table:
    """Table 6."""
    grid = _study(results).grid
    width = max(map(len, grid.values()), default=0)
    rows = []
    for name, values in grid.items():
        label, form = PARAMETERS.get(name, (name, "g"))
        cells = [Cell(value=value, format=form) for value in values]
        rows.append(Row(label=label, cells=cells + [Cell()] * (width - len(cells))))
    columns = [Column(label=f"Value {number + 1}") for number in range(width)]
    return Table(
        key="table-6",
        label="Table 6",
        title="The parameter grid",
        caption="One parameter moves at a time, and the others keep their baseline values.",
        panels=[Panel(corner="Parameter", columns=columns, rows=rows)],
    )


def _study(results: Results) -> Study:
    return results.inputs.studies[CASES[0].study("published")].study

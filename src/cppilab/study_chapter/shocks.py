"""The stress tests and the fair fee, as tables."""

from datetime import date

from cppilab.measures.estimate import Estimate
from cppilab.report.cells import estimate_cell, probability_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.words import fund_name


def stress_table(case: Case) -> Table:
    tests = case.examination.stress
    columns = [
        *(Column(label=label, group="At the lowest") for label in ("Asset", "Fund", "Cushion")),
        *(Column(label=label, group="At the end") for label in ("Fund", "Exposure")),
        Column(label="The floor"),
    ]
    rows = [
        Row(
            label=each.scenario,
            group=tests.moments[each.moment],
            cells=[
                *(
                    Cell(value=share, format="z.1%")
                    for share in (each.asset, each.fund, each.cushion, each.fund_at_end)
                ),
                Cell(value=each.exposure, format=".0%"),
                Cell(text=each.outcome),
            ],
        )
        for each in tests.results
    ]
    periods = dict.fromkeys(
        f"{each.scenario}: {_spelled(each.period)}." for each in tests.results if each.period
    )
    return Table(
        key="stress",
        label="",
        title="Stress tests",
        caption=f"What each shock does to {fund_name(case.name, case.rung.multiple)}. The cushion is the value "
        "above the floor, as a share of the value before the shock.",
        panels=[Panel(columns=columns, rows=rows)],
        notes=[" ".join(periods), *tests.notes] if periods else tests.notes,
    )


def _spelled(period: str) -> str:
    """ISO dates would break at their hyphens."""
    return " to ".join(f"{day.day} {day:%B %Y}" for day in map(date.fromisoformat, period.split(" to ")))


def fee_table(case: Case) -> Table:
    fee = case.examination.fee
    once = Estimate(fee.up_front.value / fee.paid_in, fee.up_front.error / fee.paid_in)
    cells = {
        f"Paid once, on top of {case.base}": estimate_cell(once, ".3%"),
        "Or taken from the fund each year": estimate_cell(fee.running, ".4%"),
        "Priced paths that fail": probability_cell(fee.failures, fee.paths),
    }
    return Table(
        key="fee",
        label="",
        title="The fair fee for the guarantee",
        caption="What it is worth today to make up every failure of the fund as it is run, with its cap, costs "
        "and lock-in.",
        panels=[
            Panel(
                columns=[Column(label=label) for label in cells],
                rows=[Row(label=fund_name(case.name, case.rung.multiple), cells=list(cells.values()))],
            )
        ],
        notes=fee.notes,
    )

"""Stone's measures of risk, and the paired differences behind the findings."""

import math

from cppilab.papers.lacoste_longin.funds import ASSET, METHODS, simulation_notes, variants
from cppilab.papers.lacoste_longin.measures import BELOW_CASH, MEASURES, PAIRS, PRINTED, estimates
from cppilab.papers.lacoste_longin.settings import FinalValues
from cppilab.report.cells import estimate_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

_STONE = {
    "root": Column(label="k = ½", group="R, about the mean"),
    "mad": Column(label="k = 1", group="R, about the mean"),
    "sd": Column(label="k = 2", group="R, about the mean"),
    "semi": Column(label="k = 2", group="R, below the mean"),
    BELOW_CASH: Column(label="k = 0", group="L, below cash"),
}


def stone_table(results: Results) -> Table:
    """The family of section 4.3."""
    settings = results.settings("final_values", FinalValues)
    found = estimates(results.experiment("final_values")["measures"])

    def row(key: str, label: str, group: str) -> Row:
        cells = [estimate_cell(found[key, settings.multiple, name], ".2%") for name in _STONE]
        return Row(label=label, group=group, cells=cells)

    rows = [row(fund.key, fund.label, METHODS[fund.method]) for fund in variants(settings)]
    return Table(
        key="stone",
        label="Stone's measures",
        title="Risk under other weights on large deviations",
        caption=(
            "The higher the order k, the more a large deviation counts. From the second column: the mean absolute "
            "deviation, the standard deviation, the semi-deviation, and the probability of doing worse than cash."
        ),
        panels=[Panel(columns=list(_STONE.values()), rows=[row(ASSET, "Asset", ""), *rows])],
        notes=simulation_notes(settings),
    )


def paired_table(results: Results) -> Table:
    """The cushion method less the option method."""
    settings = results.settings("final_values", FinalValues)
    found, funds = estimates(results.experiment("final_values")["differences"]), variants(settings, "cushion")

    def row(label: str, comparison: str, name: str) -> Row:
        cells = [
            Cell(text="no match")
            if math.isnan(each.value)
            else estimate_cell(each, MEASURES[name].format, interval=True)
            for each in (found[comparison, fund.key, name] for fund in funds)
        ]
        return Row(label=label, cells=cells)

    equal = [
        row(f"{MEASURES[name].label}, at equal {MEASURES[risk].label.lower()}", risk, name)
        for name, risk in PAIRS
    ]
    same = [row(MEASURES[name].label, "same_limit", name) for name in PRINTED]
    columns = [Column(label=fund.label) for fund in funds]
    return Table(
        key="paired-tests",
        label="Paired tests",
        title="The cushion method less the option method",
        caption="Differences on common paths, with 95% intervals. In the first panel a plus favours the cushion.",
        panels=[
            Panel(title="Against the option fund of equal risk", columns=columns, rows=equal),
            Panel(title="Against the option fund with K′ = b", columns=columns, rows=same),
        ],
        notes=[
            *simulation_notes(settings),
            "Each difference is taken on every sample and averaged. The option fund of equal risk is interpolated "
            "on a fine grid of caps; there is no match where even the uncapped one has less risk.",
        ],
    )

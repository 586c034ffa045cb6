"""Tables 1 and 2, and the multiple that Table 2 implies."""

import math

from cppilab.papers.lacoste_longin.funds import (
    ASSET,
    METHODS,
    PAPER,
    PRINTED_PATHS,
    Method,
    Variant,
    simulation_notes,
    terms_note,
    variants,
)
from cppilab.papers.lacoste_longin.measures import MEASURES, PRINTED, estimates
from cppilab.papers.lacoste_longin.settings import FinalValues
from cppilab.papers.printed import Judge
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results


def gearing_table(results: Results) -> Table:
    """Table 1."""
    settings, judge = results.settings("final_values", FinalValues), Judge(PAPER, "table-1")
    gearing, funds = results.experiment("final_values")["gearing"].iloc[0], variants(settings, "option")
    cells = [judge.computed(fund.key.removeprefix("option/"), gearing[fund.key], ".2%") for fund in funds]
    return Table(
        key="table-1",
        label="Table 1",
        title="Gearing of the option funds",
        caption="The call is written on a share λ of the asset. A lower cap makes it cheaper, so more is bought.",
        panels=[
            Panel(
                columns=[Column(label=fund.label) for fund in funds],
                rows=[Row(label="Gearing λ", cells=cells)],
            )
        ],
        notes=[terms_note(settings), "The fund pays λS at maturity, at least K and at most K(1 + K′)."],
    )


def statistics_table(results: Results) -> Table:
    """Table 2."""
    settings = results.settings("final_values", FinalValues)
    m = settings.multiple
    panels = [_panel(results, "A. Risky asset", {ASSET: "Asset"}, m, scored=True)]
    for letter, method in zip("BC", METHODS, strict=True):
        panels.append(
            _panel(results, f"{letter}. {METHODS[method]}", _labels(settings, method), m, scored=True)
        )
    kurtosis = results.experiment("final_values")["repeats"][
        f"{Variant('cushion', math.inf).key}/excess_kurt"
    ]
    return Table(
        key="table-2",
        label="Table 2",
        title="Statistics of the final value",
        caption=f"Shares of the capital. The printed values carry the sampling error of {PRINTED_PATHS:,} paths.",
        panels=panels,
        notes=[
            *simulation_notes(settings),
            f"With b = ∞ the kurtosis ranges from {kurtosis.min():,.0f} to {kurtosis.max():,.0f} over those samples. "
            "So that cell can confirm or refute nothing, and its standard error is itself unreliable.",
            "Every printed quantile is an even percentage, so we infer that they were read from bins 2 points wide.",
        ],
    )


def multiple_table(results: Results) -> Table:
    """Panel C of Table 2 under other multiples, outside the scorecard."""
    settings = results.settings("final_values", FinalValues)
    labels = _labels(settings, "cushion")
    panels = {
        m: _panel(results, f"Panel C of Table 2 with m = {m:g}", labels, m, scored=False)
        for m in sorted({settings.multiple, *settings.other_multiples})
    }
    scale = math.sqrt(1 + settings.repeats)
    rows, distances = [], {}
    for m, panel in panels.items():
        judged = [(cell, cell.printed) for row in panel.rows for cell in row.cells if cell.printed]
        gaps = [
            (each.value - its.value) / (each.error * scale)
            for each, its in judged
            if each.value and each.error
        ]
        distances[m] = math.sqrt(sum(gap**2 for gap in gaps) / max(len(gaps), 1))
        agreeing = sum(printed.status == "agrees" for _, printed in judged)
        cells = [
            Cell(value=agreeing, text=f"{agreeing} of {len(judged)}"),
            Cell(value=distances[m]),
            Cell(value=max(map(abs, gaps), default=0)),
        ]
        rows.append(Row(label=f"m = {m:g}", cells=cells))
    columns = [
        Column(label="Cells that agree"),
        *(
            Column(label=label, group="Distance, in standard errors")
            for label in ("Root mean square", "Largest")
        ),
    ]
    rivals = [panel for m, panel in panels.items() if m != settings.multiple]
    return Table(
        key="multiple",
        label="Multiple",
        title="Which multiple gives Table 2?",
        caption=(
            f"Of those tried, m = {min(distances, key=distances.__getitem__):g} lies nearest to the printed panel. "
            "The printed cells share their paths, so their errors are related, and this is evidence and not proof."
        ),
        panels=[Panel(title="Fit to panel C", columns=columns, rows=rows), *rivals],
        notes=[
            *simulation_notes(settings),
            "A distance is ours less the printed value, over their combined standard error. "
            "These cells do not count in the scorecard.",
        ],
    )


def _labels(settings: FinalValues, method: Method) -> dict[str, str]:
    return {fund.key: fund.label for fund in variants(settings, method)}


def _panel(results: Results, title: str, labels: dict[str, str], multiple: float, *, scored: bool) -> Panel:
    paths = results.settings("final_values", FinalValues).repeats * PRINTED_PATHS
    found, judge = estimates(results.experiment("final_values")["measures"]), Judge(PAPER, "table-2", scored)

    def cell(fund: str, name: str) -> Cell:
        estimate = found[fund, multiple, name]
        return judge.simulated(f"{fund}/{name}", estimate, MEASURES[name].format, paths, PRINTED_PATHS)

    rows = [Row(label=MEASURES[name].label, cells=[cell(fund, name) for fund in labels]) for name in PRINTED]
    return Panel(title=title, columns=[Column(label=label) for label in labels.values()], rows=rows)

"""The strategies side by side, on common paths."""

from cppilab.core.text import setting
from cppilab.measures.distribution import quantile
from cppilab.measures.participation import upside_participation
from cppilab.report.cells import SHOWN, estimate_cell, measure_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.spec import Point
from cppilab.study_chapter.design import Design
from cppilab.study_chapter.exhibits import heading
from cppilab.study_chapter.words import life, percent

_SHORTFALL = {
    "shortfall": "Chance of a shortfall",
    "shortfall_size": "Its size, if any",
    "cash_lock": "Cash lock",
}
VERDICT_COLUMNS = [
    Column(label=label) for label in ("Expected return", *_SHORTFALL.values(), "Under the limit?")
]
_RISKS = {**_SHORTFALL, "drawdown": "Maximum drawdown"}
_TRADING = {name: SHOWN[name].label for name in ("exposure", "vol", "turnover", "costs")}


def verdict_cells(design: Design, name: str, model: int = 0, point: Point | None = None) -> list[Cell]:
    """The cells under `VERDICT_COLUMNS`."""
    measures = ("total", *_SHORTFALL)
    cells = [measure_cell(design.found, name, measure, point, model) for measure in measures]
    return [*cells, Cell(text=design.risk(name, model, point).standing(design.limit))]


def verdict_note(design: Design) -> str:
    return (
        f"Under the limit of {setting(design.limit)}: “yes” if the whole interval is, “no” if none of it is, and "
        "otherwise “not shown”."
    )


def comparison_table(design: Design) -> Table:
    found, asset = design.found, design.finals[""].to_numpy() - 1

    def returns(name: str) -> list[Cell]:
        totals = design.finals[name].to_numpy() - 1
        estimates = (quantile(totals, 0.5), quantile(totals, 0.05), upside_participation(totals, asset))
        return [
            measure_cell(found, name, "total"),
            *(estimate_cell(each, ".1%", interval=True) for each in estimates),
        ]

    def panel(title: str, labels: dict[str, str]) -> Panel:
        rows = [
            Row(label=name, cells=[measure_cell(found, name, measure) for measure in labels])
            for name in design.names
        ]
        return Panel(title=title, columns=[Column(label=label) for label in labels.values()], rows=rows)

    labels = ("Expected", "Median", "Exceeded 19 times in 20", "Upside participation")
    gains = Panel(
        title=f"Return over {life(design.study)}",
        columns=[Column(label=label) for label in labels],
        rows=[Row(label=name, cells=returns(name)) for name in design.names],
    )
    low, high = found.estimate(design.names[0], "asset_total").interval()
    return Table(
        **heading("comparison"),
        caption="What each strategy earns, risks and costs under the first path model. Returns are net of costs.",
        panels=[gains, panel("Risk", _RISKS), panel("Trading", _TRADING)],
        notes=[
            f"The asset's own expected return is between {percent(low)} and {percent(high)}, and cash returns "
            f"{percent(design.cash_return)}. Upside participation is the fund's mean return over the asset's, on "
            "the paths where the asset ends higher.",
            "The size of a shortfall and the costs are shares of the capital, over the whole life. Cash lock is the "
            "chance of ending with under 1% in the asset. The maximum drawdown is the mean of each path's deepest "
            "fall from a peak. An event that was never seen shows its upper bound.",
            *found.notes(),
        ],
    )


def models_table(design: Design) -> Table:
    rows = []
    for model in design.models:
        cells = {name: verdict_cells(design, name, model) for name in design.names}
        asset = [measure_cell(design.found, design.names[0], "asset_total", model=model), *[Cell()] * 4]
        rows += [
            Row(label=label, group=design.label(model), cells=each)
            for label, each in (*cells.items(), ("The asset alone", asset))
        ]
    notes = (note for model in design.models for note in design.found.notes(model=model))
    return Table(
        **heading("models"),
        caption="A strategy qualifies if it is under the limit in every group of rows. A model that expects more of "
        "the asset flatters every strategy.",
        panels=[Panel(columns=VERDICT_COLUMNS, rows=rows)],
        notes=[verdict_note(design), *dict.fromkeys(notes)],
    )

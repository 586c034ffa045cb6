"""The backtests from every start date."""

import pandas as pd

from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.study_chapter.design import Design
from cppilab.study_chapter.exhibits import heading
from cppilab.study_chapter.words import life

_WORST = 3


def backtests_table(design: Design) -> Table:
    runs, notes = design.history
    caption = "What each strategy did, over all the dates on which it could have been launched."
    if not runs:
        remedy = (
            f"A backtest needs over {life(design.study)} of prices, and rates that can buy the guarantee."
        )
        return Table(**heading("backtests"), caption=caption, missing=" ".join([*notes, remedy]))
    columns = [
        *(
            Column(label=label, group="Start dates")
            for label in ("All", "With a shortfall", "With cash lock")
        ),
        *(
            Column(label=label, group=f"Return over {life(design.study)}")
            for label in ("Worst", "Median", "Mean", "Best")
        ),
        Column(label="Deepest drawdown"),
    ]
    rows = []
    for name, starts in runs.items():
        counts = (len(starts), starts["shortfall"].sum(), starts["cash_lock"].sum())
        shares = (*starts["total"].agg(["min", "median", "mean", "max"]), starts["drawdown"].max())
        cells = [Cell(value=count, format=",.0f") for count in counts] + [_share(share) for share in shares]
        rows.append(Row(label=name, cells=cells))
    overlap = (
        "Funds with nearby start dates live through the same falls, so these counts are not probabilities."
    )
    return Table(
        **heading("backtests"),
        caption=caption,
        panels=[Panel(columns=columns, rows=rows)],
        notes=[overlap, *notes],
    )


def worst_starts_table(design: Design) -> Table:
    apart = min(design.study.steps_per_year, design.study.life)
    labels = ("Maturity", "Final value", "Shortfall", "Maximum drawdown", "The asset's return")
    rows = [
        Row(
            label=f"{run['start']:%Y-%m-%d}",
            group=name,
            cells=[
                Cell(text=f"{run['end']:%Y-%m-%d}"),
                Cell(value=1 + run["total"], format=".2%"),
                Cell(value=run["shortfall_size"], format=".2%") if run["shortfall"] else Cell(text="–"),
                _share(run["drawdown"]),
                _share(run["asset_total"]),
            ],
        )
        for name, starts in design.history[0].items()
        for _, run in worst_starts(starts, apart).iterrows()
    ]
    return Table(
        **heading("worst-starts"),
        caption="The launches that ended lowest. Values and shortfalls are shares of the capital.",
        panels=[Panel(corner="Start", columns=[Column(label=label) for label in labels], rows=rows)],
        notes=[
            f"Each start is at least {apart} {design.study.frequency} steps from a worse one that is listed."
        ],
    )


def worst_starts(starts: pd.DataFrame, apart: int) -> pd.DataFrame:
    """The rows with the lowest returns, at least `apart` rows from one another, so that one crash is not all."""
    chosen: list[int] = []
    for position in starts["total"].to_numpy().argsort(kind="stable"):
        if len(chosen) < _WORST and all(abs(position - other) >= apart for other in chosen):
            chosen.append(position)
    return starts.iloc[chosen]


def _share(value: float) -> Cell:
    return Cell(value=value, format=".1%")

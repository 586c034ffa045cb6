"""What history says: the backtests from every start date, and the method's own track record."""

import pandas as pd

from cppilab.core.text import counted
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.verdict import Launch, TrackRecord
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.words import fund_name, life


def backtests_table(case: Case) -> Table:
    runs, notes = case.backtests
    heading = Table(
        key="backtests",
        label="",
        title="Backtests from every start date",
        caption="What each fund did, over all the dates on which it could have been launched.",
    )
    if not runs:
        remedy = f"A backtest needs over {life(case.study)} of prices, and rates that can buy the guarantee."
        return heading.model_copy(update={"missing": " ".join([*notes, remedy])})
    columns = [
        *(Column(label=label, group="Start dates") for label in ("All", "Failed", "Ended in cash")),
        *(Column(label=label, group="Return a year") for label in ("Worst", "Median", "Best")),
        Column(label="Worst start"),
        Column(label="Deepest fall"),
    ]
    rows = [Row(label=name, group="As you gave them", cells=_record(starts)) for name, starts in runs.items()]
    if case.advice.recommended and len(case.starts):
        label = fund_name(case.name, case.rung.multiple)
        rows.insert(0, Row(label=label, group="Recommended", cells=_record(case.starts)))
    overlap = (
        "Funds with nearby start dates live through the same falls, so these counts are not probabilities."
    )
    return heading.model_copy(
        update={"panels": [Panel(columns=columns, rows=rows)], "notes": [overlap, *notes]}
    )


def track_record_table(case: Case, record: TrackRecord) -> Table:
    columns = [Column(label=label) for label in ("Multiple", "Until", "Return a year", "Promise")]
    rows = [Row(label=f"{launch.start}", cells=_launch(launch)) for launch in record.launches]
    periods = f"The funds overlap, and amount to {counted(record.periods, 'independent period')}."
    return Table(
        key="track-record",
        label="",
        title="What this method advised in past years",
        caption=f"“{case.name}”, designed afresh each year from the prices known then, and what followed.",
        panels=[Panel(corner="Launch", columns=columns, rows=rows)] if rows else [],
        notes=[periods, *record.notes] if rows else record.notes,
    )


def _record(starts: pd.DataFrame) -> list[Cell]:
    failed = starts[starts["failure"] > 0]
    ranked = failed.sort_values("failure_size", ascending=False) if len(failed) else starts.sort_values("irr")
    worst = ranked["start"].iloc[0]
    return [
        *(
            Cell(value=count, format=",.0f")
            for count in (len(starts), len(failed), starts["cash_lock"].sum())
        ),
        *(Cell(value=annual, format=".1%") for annual in starts["irr"].agg(["min", "median", "max"])),
        Cell(text=f"{worst:%Y-%m-%d}"),
        Cell(value=starts["drawdown"].max(), format=".1%"),
    ]


def _launch(launch: Launch) -> list[Cell]:
    if not launch.recommended:
        return [Cell(text="none advised"), Cell(), Cell(), Cell()]
    kept = "kept" if launch.end else "kept so far"
    return [
        Cell(value=launch.multiple, format="g") if launch.multiple else Cell(text="–"),
        Cell(text=f"{launch.end or 'still running'}"),
        Cell(value=launch.annual_return, format=".1%"),
        Cell(text="broken" if launch.failed else kept),
    ]

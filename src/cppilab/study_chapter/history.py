"""What history says: the backtests from every start date, and the method's own track record."""

from collections.abc import Callable

import pandas as pd

from cppilab.core.text import counted, listed
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.verdict import Launch, TrackRecord
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.words import fund_name, life, percent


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
    """A calendar with a row for each decade, so that a long record stays short."""
    years = {launch.start.year + 1: launch for launch in record.launches}

    def outcome(launch: Launch) -> Cell:
        if launch.annual_return is None:
            return Cell(text="–")
        marks = "†" * bool(launch.failed) + "*" * (not launch.end)
        if not launch.end and case.prices.last and (case.prices.last - launch.start).days < 358:
            return Cell(text=marks)  # Under a year makes no annual return.
        return Cell(
            value=launch.annual_return, format="z.1%", text=marks and marks + percent(launch.annual_return)
        )

    def panel(title: str, cell: Callable[[Launch], Cell]) -> Panel:
        rows = [
            Row(
                label=f"{decade}s",
                cells=[cell(years[year]) if year in years else Cell() for year in range(decade, decade + 10)],
            )
            for decade in sorted({year - year % 10 for year in years})
        ]
        columns = [Column(label=str(digit)) for digit in range(10)]
        return Panel(title=title, corner="Decade and year", columns=columns, rows=rows)

    failed = [str(year) for year, launch in years.items() if launch.failed]
    notes = [
        f"The promise was broken (†) by the {'funds' if failed[1:] else 'fund'} of {listed(failed)}."
        if failed
        else "No fund that was advised has broken its promise."
        * any(each.recommended for each in years.values()),
        "* Still running." * any(each.recommended and not each.end for each in years.values()),
        "A dash is a year in which no fund was advised."
        * any(not each.recommended for each in years.values()),
        f"Those that have matured amount to {counted(record.periods, 'independent period')}."
        * bool(record.periods),
    ]
    panels = [panel("The multiple advised", _advice)] if any(each.multiple for each in years.values()) else []
    return Table(
        key="track-record",
        label="",
        title="What this method advised in past years",
        caption=f"“{case.name}”, designed afresh as each year began from the prices known then, and what followed.",
        panels=[*panels, panel("The fund's return a year", outcome)] if years else [],
        notes=[" ".join(filter(None, notes)), *record.notes] if years else record.notes,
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


def _advice(launch: Launch) -> Cell:
    return Cell(value=launch.multiple, format=".1f") if launch.multiple else Cell(text="–")

"""The range of each conditional multiple, and the backtests."""

from typing import Any

import pandas as pd

from cppilab.papers.benameur_prigent_2014.names import CAPITAL, guarantee_label, strategy_label
from cppilab.papers.benameur_prigent_2014.stored_history import StoredHistory
from cppilab.report.model import Cell, Column, Panel, Row, Table

_LEVELS = {"Lowest": 0, "5%": 0.05, "Median": 0.5, "95%": 0.95, "Highest": 1}
# The ranges that the paper's text gives, for the whole sample and for the backtest.
_STATED = {
    "quantile_0": "30 to 60",
    "quantile_60": "2 to 10",
    "quantile_80": "2 to 10",
    "shortfall_0": "1.5 to 4.5",
    "underflow": "",
}
_STATED_IN_BACKTEST = {"quantile_85": "1.5 to 6", "shortfall_110": "1.5 to 4.5"}
_MEASURES = {
    "final": ("Final value", CAPITAL, ".2f"),
    "peak": ("Highest value", CAPITAL, ".2f"),
    "least_cushion": ("Smallest cushion", CAPITAL, ".2f"),
    "drawdown": ("Maximum drawdown", 1, ".1%"),
    "exposure": ("Mean exposure", 1, ".1%"),
    "least_multiple": ("Lowest multiple", 1, ".2f"),
    "greatest_multiple": ("Highest multiple", 1, ".2f"),
}


def range_table(history: StoredHistory) -> Table:
    """Our multiples beside the ranges in the paper's text."""
    panels = []
    if history.frames:
        labels = {name: strategy_label(each) for name, each in history.traced.items()}
        labels["underflow"] = "Underflow limit, L = 0"
        whole = history.frames["multiples"]
        tested = whole[whole["date"] >= history.frames["funds"]["date"].min()]
        rows = [
            Row(
                label=labels[name],
                group=f"{frame['date'].iloc[1]:%Y} to {frame['date'].max():%Y}",
                cells=[
                    *(Cell(value=frame[name].quantile(level), format=".1f") for level in _LEVELS.values()),
                    Cell(text=text),
                ],
            )
            for frame, stated in ((whole, _STATED), (tested, _STATED_IN_BACKTEST))
            for name, text in stated.items()
            if name in labels
        ]
        columns = [
            *(Column(label=label, group="Ours, over the weeks") for label in _LEVELS),
            Column(label="The paper"),
        ]
        panels = [Panel(columns=columns, rows=rows)]
    return Table(
        key=f"multiple-ranges-{history.reading}",
        label="Ranges of the multiple",
        title="The conditional multiples on the S&P 500",
        caption="The paper gives its ranges loosely and with no level, so they are shown and not scored.",
        reading=history.reading,
        panels=panels,
        notes=[
            "For L = 0 the shortfall is least at the lowest multiple allowed. Below the underflow limit, the ratio "
            "N(l − b)/N(l) is 0/0 in floating point; this may be what stopped the paper's search.",
            *history.multiple_notes(),
        ],
        missing=history.missing,
    )


def backtest_table(history: StoredHistory) -> Table:
    """What the backtests' figure shows, in numbers."""
    rows = []
    for guarantee in history.settings.guarantees if history.frames else ():
        funds, group = backtest_measures(history, guarantee).values(), guarantee_label(guarantee)
        rows += [
            Row(
                label=label,
                group=group,
                cells=[Cell(value=scale * fund[name], format=form) for fund in funds],
            )
            for name, (label, scale, form) in _MEASURES.items()
        ]
        dates = [
            "never" if pd.isna(fund["breach_date"]) else f"{fund['breach_date']:%Y-%m-%d}" for fund in funds
        ]
        rows.append(Row(label="Under the floor from", group=group, cells=[Cell(text=text) for text in dates]))
    columns = [Column(label=strategy_label(each)) for each in history.strategies.values()]
    return Table(
        key=f"backtest-measures-{history.reading}",
        label="Backtest measures",
        title=f"The funds on the S&P 500, from a capital of {CAPITAL}",
        caption="The paper prints no such table. One path illustrates a strategy and does not rank it.",
        reading=history.reading,
        panels=[Panel(columns=columns, rows=rows)] if rows else [],
        notes=history.backtest_notes(),
        missing=history.missing,
    )


def backtest_measures(history: StoredHistory, guarantee: float) -> dict[Any, dict[Any, Any]]:
    """Each strategy's measures under one guarantee."""
    frame = history.frames["measures"]
    return frame[frame["guarantee"] == guarantee].set_index("strategy").to_dict("index")

"""Table 2: the two crises."""

import pandas as pd

from cppilab.measures.returns import deepest_drawdown
from cppilab.papers.pluzanski_prigent_2023.cases import MARKETS, PAPER
from cppilab.papers.printed import Judge
from cppilab.papers.readings import Reading
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

_CRISES = {"subprime": ("Subprime", "2007", "2011"), "covid": ("COVID-19", "2020", "2020")}
"""Each with the first year of its peak and the last of its trough."""
_DATES = ("Peak", "Trough", "Recovered")
_NUMBERS = {
    "weeks_to_trough": ("Weeks to the trough", ".0f"),
    "weeks_to_recover": ("Weeks to recover", ".0f"),
    "drawdown": ("Drawdown", ".2%"),
    "recovery": ("Recovery", ".2%"),
}
_DAILY = "sx5e-daily"


def crisis_table(results: Results, reading: Reading) -> Table:
    """Table 2."""
    judge = Judge(PAPER, "table-2", scored=reading == "published")
    columns, by_column = [], []
    for market, name in MARKETS.items():
        weekly = f"{market}-history"
        depths = _DAILY if (market, reading) == ("sx5e", "published") else weekly
        for crisis, (label, first, last) in _CRISES.items():
            fall, deep = (_fall(results.series(sample), first, last) for sample in (weekly, depths))
            missing = results.missing(weekly, depths) or "The prices do not cover this crisis."
            columns.append(Column(label=label, group=name))
            by_column.append(_cells(judge, f"{market}/{crisis}", fall, deep, results.reason(weekly), missing))
    labels = [*_DATES, *(label for label, _ in _NUMBERS.values())]
    rows = [Row(label=label, cells=cells) for label, *cells in zip(labels, *by_column, strict=True)]
    samples = [f"{market}-history" for market in MARKETS]
    convention = {
        "published": "Dates and weeks are from Friday closes; the EURO STOXX 50's depths are from daily closes.",
        "described": "Everything is from Friday closes.",
    }
    return Table(
        key=f"table-2-{reading}",
        label="Table 2",
        title="The subprime and COVID-19 drawdowns",
        caption="The subprime fall was deep and slow, and the COVID-19 fall was over in weeks.",
        reading=reading,
        panels=[Panel(columns=columns, rows=rows)],
        notes=[convention[reading], *results.notes(*samples)],
        missing=results.missing(*samples),
    )


def _fall(closes: pd.Series | None, first: str, last: str) -> pd.Series | None:
    """The closes at the peak, at the trough and, if there is one, at the recovery."""
    if closes is None or closes.loc[first:last].size < 2:
        return None
    closes = closes.loc[first:]
    fall = deepest_drawdown(closes.to_numpy(), closes.loc[:last].size)
    return closes.iloc[[position for position in fall if position is not None]]


def _cells(
    judge: Judge, key: str, fall: pd.Series | None, deep: pd.Series | None, reason: str, missing: str
) -> list[Cell]:
    if fall is None or deep is None:
        return [Cell()] * len(_DATES) + [
            judge.no_data(f"{key}/{name}", form, missing) for name, (_, form) in _NUMBERS.items()
        ]
    weeks = [round(gap.days / 7) for gap in fall.index[1:] - fall.index[:-1]]
    changes = deep.pct_change().iloc[1:].tolist()
    values = dict(zip(_NUMBERS, [*[*weeks, None][:2], *[*changes, None][:2]], strict=True))
    cells = [Cell(text=f"{day:%Y-%m-%d}") for day in fall.index] + [Cell(text="not yet")] * (3 - len(fall))
    for name, (_, form) in _NUMBERS.items():
        if (value := values[name]) is not None:
            cells.append(judge.computed(f"{key}/{name}", value, form, reason))
        else:
            cells.append(judge.no_data(f"{key}/{name}", form, "The prices end before the recovery."))
    return cells

"""The numbers behind Figure 4."""

import pandas as pd

from cppilab.papers.benameur_prigent_2011.funds import label, parameter_notes
from cppilab.papers.benameur_prigent_2011.settings import BASELINE, Backtests
from cppilab.papers.readings import Reading
from cppilab.report.cells import SHOWN, Shown
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

_COLUMNS = {
    "at_peak": Shown("Return to the index's peak", ".2%"),
    **{name: SHOWN[name] for name in ("total", "drawdown", "exposure", "margin")},
    "weeks_below": Shown("Weeks under the original floor", ".0f"),
    "shortfall_size": Shown("Loss under the guarantee", ".2%"),
}
_FITS = {
    "past": "The forecaster is fitted before the start, and again each year on the returns known by then.",
    "whole_sample": (
        "The forecaster is fitted once, to the whole sample, so it uses returns that were not yet known. The paper "
        "does not say how it fits; the estimates of Ben Ameur and Prigent (2014) come out in this way."
    ),
}


def backtest_frame(results: Results, name: str, reading: Reading) -> pd.DataFrame | None:
    """One reading's rows of a table of the backtests."""
    frame = results.experiment("backtests").get(name)
    return None if frame is None else frame[frame["reading"] == reading]


def backtest_notes(results: Results, reading: Reading) -> list[str]:
    """For beside an exhibit of the backtests."""
    settings, notes = results.settings("backtests", Backtests), backtest_frame(results, "notes", reading)
    estimation = settings.readings[reading]
    returns = " It takes simple returns for log returns." if estimation.returns == "simple_as_log" else ""
    return [
        *_worst_week(results, reading),
        *parameter_notes(settings),
        _FITS[estimation.fit] + returns,
        *([] if notes is None else notes["note"]),
        *results.notes("history"),
    ]


def backtest_table(results: Results, reading: Reading) -> Table:
    """Every strategy on history."""
    settings, measures = (
        results.settings("backtests", Backtests),
        backtest_frame(results, "measures", reading),
    )
    rows = [
        Row(
            label=label(settings, row["strategy"]),
            cells=[
                Cell(text="none") if pd.isna(row[name]) else Cell(value=row[name], format=shown.format)
                for name, shown in _COLUMNS.items()
            ],
        )
        for row in ([] if measures is None else measures.to_dict("records"))
    ]
    return Table(
        key=f"backtest-{reading}",
        label="Backtest",
        title="The strategies on history, in numbers",
        caption="Each row is a single path, so it illustrates a strategy and does not rank it.",
        reading=reading,
        panels=[Panel(columns=[Column(label=shown.label) for shown in _COLUMNS.values()], rows=rows)]
        if rows
        else [],
        notes=backtest_notes(results, reading),
        missing=results.missing("history"),
    )


def _worst_week(results: Results, reading: Reading) -> list[str]:
    if (history := backtest_frame(results, "history", reading)) is None:
        return []
    returns = history[history["strategy"] == BASELINE].set_index("date")["asset"].pct_change()
    if not returns.min() < 0:
        return []
    return [
        f"The index fell {-returns.min():.1%} in its worst week, to {returns.idxmin():%Y-%m-%d}. By Proposition 1, "
        f"that breaks the floor of any invested fund with a multiple above about {-1 / returns.min():.1f}."
    ]

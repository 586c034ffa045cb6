"""Table 11: the strategies on history."""

import pandas as pd

from cppilab.papers.pluzanski_prigent_2023.cases import (
    BY_MARKET,
    MARGIN_MEASURES,
    MARKETS,
    MEASURES,
    PAPER,
    Case,
    strategy_label,
    years,
)
from cppilab.papers.pluzanski_prigent_2023.settings import Backtests
from cppilab.papers.printed import Judge
from cppilab.papers.readings import Reading
from cppilab.report.cells import SHOWN
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import PARTIAL, Results

_REASONS = {
    "spx": (
        "Table 11's S&P 500 columns cannot come from that index under the stated rules: they print more "
        "volatility than the index has, and no breach in October 2008. What they come from is unexplained."
    ),
    "sx5e": (
        "Unexplained: in Table 11 the EURO STOXX 50's triggers nearly match, but its returns differ by a few points."
    ),
}
_TOO_SHORT = "There are too few prices for a backtest, which needs two years of them before its start."
_COUNTS = ("triggers", "no_rc", "rc")


def backtest_table(results: Results, reading: Reading) -> Table:
    """Table 11, with a panel for each market."""
    settings = results.settings("backtests", Backtests)
    judge = Judge(PAPER, "table-11", scored=reading == "published")
    runs = _runs(results, reading)

    def cell(case: Case, strategy: str, measure: str) -> Cell:
        key, form = (
            f"{case.cell}/{strategy}/{measure}",
            ".0f" if measure in _COUNTS else SHOWN[measure].format,
        )
        sample = settings.runs[case.sample].sample
        if strategy == "standard" and measure in MARGIN_MEASURES:
            return Cell()
        if case.sample not in runs:
            return judge.no_data(key, form, results.missing(sample) or _TOO_SHORT)
        row = runs[case.sample].loc[strategy].to_dict()
        return judge.computed(key, row[measure], form, PARTIAL if row["late"] else _REASONS[case.market])

    panels = []
    for market, name in MARKETS.items():
        pairs = [(case, each) for case in BY_MARKET if case.market == market for each in settings.strategies]
        rows = [
            Row(label=SHOWN[measure].label, cells=[cell(*pair, measure) for pair in pairs])
            for measure in (*MEASURES, *MARGIN_MEASURES)
        ]
        columns = [Column(label=strategy_label(each), group=years(case.period)) for case, each in pairs]
        panels.append(Panel(title=name, columns=columns, rows=rows))
    notes, missing = backtest_notes(results, reading)
    return Table(
        key=f"table-11-{reading}",
        label="Table 11",
        title="The strategies on history",
        caption="Each column is a single path, so it illustrates a strategy and does not rank it.",
        reading=reading,
        panels=panels,
        notes=notes,
        missing=missing,
    )


def backtest_notes(results: Results, reading: Reading) -> tuple[list[str], str]:
    """The notes for an exhibit of the backtests, and what data it lacks."""
    settings, runs = results.settings("backtests", Backtests), _runs(results, reading)
    samples = [run.sample for run in settings.runs.values()]
    simple = settings.readings[reading] == "simple"
    notes = ["Simple returns." if simple else "Log returns are compounded as if they were simple."]
    notes += [
        f"{case.label}: starts on {runs[case.sample]['start'].iloc[0]}, when the quantile's window is first full."
        for case in BY_MARKET
        if case.sample in runs and runs[case.sample]["late"].any()
    ]
    missing = results.missing(*samples) or (_TOO_SHORT if len(runs) < len(settings.runs) else "")
    return notes + results.notes(*samples), missing


def _runs(results: Results, reading: Reading) -> dict[str, pd.DataFrame]:
    measures = results.experiment("backtests").get("measures")
    if measures is None:
        return {}
    chosen = measures[measures["reading"] == reading]
    return {str(run): rows.set_index("strategy") for run, rows in chosen.groupby("run")}

"""The funds on the S&P 500, from November 2006."""

from itertools import product

import pandas as pd

from cppilab.core.text import setting
from cppilab.papers.benameur_prigent_2014.funds import label, lines, on_history, terms_note
from cppilab.papers.benameur_prigent_2014.settings import History
from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.readings import READINGS
from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Cell
from cppilab.report.style import line_style
from cppilab.studies.results import Results

_MEASURES = {"final": "Final value", "peak": "Highest value", "least_cushion": "Smallest cushion"}


@figure(
    "Backtests",
    "The funds on the S&P 500",
    "A fund that falls under its floor holds only cash from then on. The published reading's model is fitted to "
    "these very weeks, so only the described one could have been run at the time.",
    data=["weekly"],
)
def values(results: Results) -> Body:
    settings = results.settings("history", History)
    canvas, panels = new_figure(2, len(settings.guarantees), height=4, sharex=True, sharey=True)
    for axes, (reading, guarantee) in zip(panels, product(READINGS, settings.guarantees), strict=True):
        funds = on_history(results, "funds", reading).set_index("date")
        strategies = settings.build(settings.strategies, reading)
        for name, style in lines(strategies, strategies).items():
            fund = funds[(funds["guarantee"] == guarantee) & (funds["strategy"] == name)]
            axes.plot(fund["value"], linewidth=1.1, label=label(strategies[name]), **style)
        axes.plot(fund["floor"], label="Floor", **line_style("floor"))
        name = "Value, of the capital" * (guarantee == settings.guarantees[0])
        dress(axes, f"{reading.capitalize()}, {setting(guarantee)} guaranteed", "date", name)
    legend(canvas)
    return Body(canvas, [terms_note(results)])


@table(
    "Backtest measures",
    "The numbers behind the backtests",
    "Shares of the capital. One path illustrates a strategy and does not rank it.",
    data=["weekly"],
)
def measures(results: Results) -> Body:
    settings = results.settings("history", History)
    frames = [
        on_history(results, "measures", each).set_index(["guarantee", "strategy"]).to_dict("index")
        for each in READINGS
    ]
    funds, rows = settings.build(settings.strategies, "described"), []
    for guarantee, name in product(settings.guarantees, funds):
        cells = []
        for row in (frame[guarantee, name] for frame in frames):
            day = row["breach_date"]
            cells += [number(row[each], ".2%") for each in _MEASURES]
            cells.append(Cell(text="never" if pd.isna(day) else f"{day:%Y-%m-%d}"))
        rows.append(((f"{setting(guarantee)} guaranteed", label(funds[name])), cells))
    columns = product(map(str.capitalize, READINGS), [*_MEASURES.values(), "Floor broken"])
    return Body([panel(columns, rows)])

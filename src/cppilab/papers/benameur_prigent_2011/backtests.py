"""Section V.C: the strategies on the S&P 500."""

import pandas as pd

from cppilab.papers.benameur_prigent_2011.funds import labels, lines, terms_note
from cppilab.papers.benameur_prigent_2011.settings import BASELINE, Backtests
from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.report.cells import SHOWN, Shown
from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Cell
from cppilab.report.style import line_style
from cppilab.studies.results import Results

_COLUMNS = {
    "at_peak": Shown("Return to the index's peak", ".2%"),
    **{name: SHOWN[name] for name in ("total", "drawdown", "exposure")},
    "weeks_below": Shown("Weeks under the original floor", ".0f"),
    "shortfall_size": Shown("Loss under the guarantee", ".2%"),
}
_FITS = {
    "past": "fitted each year to the past",
    "whole_sample": "fitted to the whole sample, later weeks included",
}


@figure("Figure 4", "The strategies on history", data=["history"])
def history(results: Results) -> Body:
    settings, frames = results.settings("backtests", Backtests), results.experiment("backtests")
    series = frames["history"].query("reading == 'described'").pivot(index="date", columns="strategy")
    canvas, panels = new_figure(2, 1, height=4.2, sharex=True)
    for axes, column in zip(panels, ("value", "floor"), strict=True):
        for name, style in lines(settings).items():
            axes.plot(series[column][name], linewidth=1.1, **style)
        dress(axes, "", "date", f"{column.capitalize()}, of the capital")
    panels[0].plot(series["asset"][BASELINE], label="Index", linewidth=0.8, zorder=1, **line_style("asset"))
    panels[0].plot(series["original_floor"][BASELINE], label="Original floor", **line_style("floor"))
    legend(canvas)
    returns = series["asset"][BASELINE].pct_change()
    caption = (
        f"A step down in a floor is margin released, and a step up is a gain locked in. The index's worst week, to "
        f"{returns.idxmin():%Y-%m-%d}, lost {-returns.min():.1%}; by Proposition 1 that breaks the floor of any "
        f"invested fund with a multiple above {-1 / returns.min():.1f}. The forecaster is "
        f"{_FITS[settings.readings['described'].fit]}."
    )
    return Body(
        canvas, [terms_note(settings), *frames["notes"].query("reading == 'described'")["note"]], caption
    )


@table(
    "Backtest",
    "The numbers behind Figure 4",
    "Each row is one path, so it illustrates a strategy and does not rank it. The paper does not say how it fits its "
    "forecaster. The published reading does as the same authors' estimates of 2014 imply, and lists what that changes.",
    data=["history"],
)
def measures(results: Results) -> Body:
    settings, frames = results.settings("backtests", Backtests), results.experiment("backtests")
    texts, rows = labels(settings), []
    found = frames["measures"].sort_values("reading", kind="stable").drop_duplicates(["strategy", *_COLUMNS])
    for row in found.to_dict("records"):
        group = f"{row['reading'].capitalize()}: {_FITS[settings.readings[row['reading']].fit]}"
        cells = [
            Cell(text="none") if pd.isna(row[name]) else number(row[name], shown.format)
            for name, shown in _COLUMNS.items()
        ]
        rows.append(((group, texts[row["strategy"]]), cells))
    return Body([panel([shown.label for shown in _COLUMNS.values()], rows)], frames["notes"]["note"])

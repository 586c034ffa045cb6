"""Figures 1, 4 and 5: the indices, and the funds on their history."""

from collections.abc import Callable

import pandas as pd
from matplotlib.axes import Axes

from cppilab.papers.pluzanski_prigent_2023.backtest_table import backtest_notes
from cppilab.papers.pluzanski_prigent_2023.cases import CASES
from cppilab.papers.pluzanski_prigent_2023.panels import four_panels, strategy_lines
from cppilab.papers.pluzanski_prigent_2023.settings import Backtests
from cppilab.papers.readings import Reading
from cppilab.report.drawing import Drawing
from cppilab.report.figures import date_axis, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import line_style
from cppilab.studies.results import Results
from cppilab.studies.spec import build_strategies


def price_figure(results: Results) -> Drawing:
    """Figure 1."""

    def draw(axes: Axes, closes: pd.Series) -> None:
        axes.plot(closes, **line_style("asset"))
        axes.set_ylabel("Close, index points")
        date_axis(axes)

    samples = [case.sample for case in CASES]
    exhibit = Figure(
        key="figure-1",
        label="Figure 1",
        title="The indices, weekly",
        caption="The first period holds a long fall, and the second a sudden one with a quick recovery.",
        notes=results.notes(*samples),
        missing=results.missing(*samples),
    )
    return four_panels(exhibit, {case: results.series(case.sample) for case in CASES}, draw)


def value_figure(results: Results, reading: Reading) -> Drawing:
    """Figure 4."""

    def finish(axes: Axes, history: pd.DataFrame) -> None:
        axes.plot(history[["target_floor"]].iloc[:, 0], label="Target floor", **line_style("floor"))
        axes.set_ylabel("Value, of the initial capital")

    caption = "A fund that reaches its floor holds only cash, and its line goes flat whatever the index does."
    return _figure(results, reading, 4, "Value of the funds", caption, "value", finish)


def exposure_figure(results: Results, reading: Reading) -> Drawing:
    """Figure 5."""
    settings = results.settings("backtests", Backtests)
    trigger = max(each.trigger for each in build_strategies(settings.strategies, settings.fund).values())

    def finish(axes: Axes, _: pd.DataFrame) -> None:
        axes.axhline(trigger, label="Ex-post trigger", **line_style("floor"))
        axes.set_ylabel("Exposure, of the fund's value")

    caption = (
        "The ex-post funds hold their exposure at the trigger for as long as they have margin to release."
    )
    return _figure(results, reading, 5, "Exposure of the funds", caption, "exposure", finish)


def _figure(
    results: Results,
    reading: Reading,
    number: int,
    title: str,
    caption: str,
    column: str,
    finish: Callable[[Axes, pd.DataFrame], None],
) -> Drawing:
    lines = strategy_lines(list(results.settings("backtests", Backtests).strategies))

    def draw(axes: Axes, history: pd.DataFrame) -> None:
        for name, style in lines.items():
            axes.plot(history[column][name], linewidth=1.1, **style)
        finish(axes, history)
        percent_axis(axes.yaxis)
        date_axis(axes)

    runs = {}
    if (history := results.experiment("backtests").get("history")) is not None:
        for run, rows in history[history["reading"] == reading].groupby("run"):
            runs[run] = rows.pivot(index="date", columns="strategy", values=[column, "target_floor"])
    notes, missing = backtest_notes(results, reading)
    exhibit = Figure(
        key=f"figure-{number}-{reading}",
        label=f"Figure {number}",
        title=title,
        caption=caption,
        reading=reading,
        notes=notes,
        missing=missing,
    )
    return four_panels(exhibit, {case: runs.get(case.sample) for case in CASES}, draw)

"""How the fund did from each start date of the history, and what the method advised each year."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from cppilab.report.figures import date_axis, legend, new_figure, percent_axis
from cppilab.report.style import INK, line_style, series_styles
from cppilab.studies.verdict import Launch
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.words import fund_name


def advised(case: Case) -> list[Launch]:
    """The past recommendations that are drawn."""
    record = case.verdict.track_record
    return [launch for launch in (record.matured if record else []) if launch.multiple]


def draw_starts(case: Case) -> Canvas:
    launches = advised(case)
    canvas, panels = new_figure(2, height=4.2, sharex=True) if launches else new_figure()
    _returns(panels[0], case)
    if launches:
        _advice(panels[1], launches)
        panels[0].get_gridspec().set_height_ratios([2, 1])  # type: ignore[union-attr]
    panels[-1].set_xlabel("Start date")
    date_axis(panels[-1])
    legend(canvas)
    return canvas


def _returns(axes: Axes, case: Case) -> None:
    """The fund of the answer and, if it differs, the same strategy as it was given."""
    starts, own = case.starts, case.advice.own.multiple
    funds = {fund_name(case.name, case.rung.multiple): starts}
    if own != case.rung.multiple and case.name in case.backtests[0]:
        funds[f"At your multiple of {own:g}"] = case.backtests[0][case.name]
    marker = "o" if len(starts) < 10 else ""
    if not case.saves:
        annual = (1 + starts["asset_total"]) ** (1 / case.years) - 1
        style: dict[str, Any] = {**line_style("asset"), "linewidth": 0.7, "marker": marker}
        axes.plot(starts["start"], annual, label="The asset alone", **style)
    for number, ((name, runs), look) in enumerate(zip(funds.items(), series_styles(2), strict=False)):
        line: dict[str, Any] = {
            "linewidth": 0.7 if number else 1.3,
            "zorder": 2 if number else 3,
            "marker": marker,
        }
        axes.plot(runs["start"], runs["irr"], label=name, color=look["color"], **line)
        if len(failed := runs[runs["failure"] > 0]):
            axes.plot(failed["start"], failed["irr"], "x", color=INK, markersize=3, zorder=4, label="Failed")
    axes.set_ylabel("Return a year")
    percent_axis(axes.yaxis)


def _advice(axes: Axes, launches: list[Launch]) -> None:
    frame = pd.DataFrame([dict(launch) for launch in launches])
    dates, failed, colour = pd.to_datetime(frame["start"]), frame["failed"], series_styles(1)[0]["color"]
    axes.vlines(dates, 0, frame["multiple"], color=colour, linewidth=4, alpha=0.5)
    if failed.any():
        axes.plot(dates[failed], frame["multiple"][failed], "x", color=INK, markersize=6, label="Failed")
    axes.set(ylabel="Multiple advised", ylim=(0, 1.15 * frame["multiple"].max()))

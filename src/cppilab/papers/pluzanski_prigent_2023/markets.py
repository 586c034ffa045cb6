"""Figure 1 and Tables 2 to 4: the indices and the rates."""

import math
from collections.abc import Callable, Mapping
from datetime import date
from typing import TypeVar

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from cppilab.core.text import UNEXPLAINED
from cppilab.markets.sampling import cut
from cppilab.measures.returns import deepest_drawdown, moments
from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.pluzanski_prigent_2023.settings import CASES, MARKETS, PAPER, PERIODS, Case
from cppilab.papers.printed import Judge
from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Cell
from cppilab.report.style import line_style
from cppilab.studies.conventions import fed_returns
from cppilab.studies.results import Results

T = TypeVar("T")

SAMPLES = [case.name for case in CASES]
HISTORIES = [case.history for case in CASES]
_CRISES = {"early": ("subprime", "Subprime", "2007", "2011"), "late": ("covid", "COVID-19", "2020", "2020")}
"""Each with the first year of its peak and the last of its trough."""
_FALL = {
    "weeks_to_trough": ("Weeks to the trough", ".0f"),
    "weeks_to_recover": ("Weeks to recover", ".0f"),
    "drawdown": ("Drawdown", ".2%"),
    "recovery": ("Recovery", ".2%"),
}
_STATISTICS = {
    "mean": ("Mean", "mean", 52, ".2%"),
    "vol": ("Deviation", "sd", math.sqrt(52), ".2%"),
    "max": ("Maximum", "max", 1, ".2%"),
    "min": ("Minimum", "min", 1, ".2%"),
    "skew": ("Skewness", "skew", 1, ".2f"),
    "kurt": ("Kurtosis", "kurt", 1, ".2f"),
}
_FITTING = {"2007-2011": (2005, 2011), "2017-2022": (2016, 2022)}
"""The years that Tables 3 and 4 fit, for each period that they state."""
_NO_WINDOW = "Unexplained: no window that we tried gives all of Table 3's statistics for this sample."
_CURRENCIES = {"usd": "US dollar", "eur": "Euro"}


def by_sample(
    data: Mapping[Case, T | None], draw: Callable[[Axes, T], None], share: str = ""
) -> Canvas | None:
    """A panel for each sample that has data. They have the same axes "x" and "y" if `share` names them."""
    found = {case: each for case, each in data.items() if each is not None}
    if not found:
        return None
    rows = math.ceil(len(found) / 2)
    canvas, panels = new_figure(rows, min(len(found), 2), 1.7 * rows + 0.4, "x" in share, "y" in share)
    for index, (axes, (case, each)) in enumerate(zip(panels, found.items(), strict=False)):
        draw(axes, each)
        axes.set(title=case.label, ylabel="" if index % 2 else axes.get_ylabel())
        if index + 2 < len(found):
            axes.set_xlabel("")
        else:
            axes.tick_params(labelbottom=True)
    for spare in panels[len(found) :]:
        spare.remove()
    legend(canvas)
    return canvas


@figure(
    "Figure 1", "The indices, weekly", "A long fall, then a sudden one with a quick recovery.", data=SAMPLES
)
def prices(results: Results) -> Body:
    def draw(axes: Axes, closes: pd.Series) -> None:
        axes.plot(closes, **line_style("asset"))
        dress(axes, x="date", y="Index points", percent="")

    return Body(by_sample({case: results.series(case.name) for case in CASES}, draw))


@table("Table 2", "The subprime and COVID-19 drawdowns", data=HISTORIES, printed=True)
def crises(results: Results) -> Body:
    columns = [(MARKETS[case.market], _CRISES[PERIODS[case.period]][1]) for case in CASES]
    labels = ["Peak", "Trough", "Recovered", *(label for label, _ in _FALL.values()), "Drawdown on Fridays"]
    rows = zip(labels, zip(*(_crisis(results, case) for case in CASES), strict=True), strict=True)
    caption = "The subprime fall was deep and slow, and the COVID-19 fall was over in weeks."
    return Body([panel(columns, rows)], caption=caption)


@table("Table 3", "Weekly returns of the indices", data=HISTORIES, printed=True)
def statistics(results: Results) -> Body:
    judge, published, described = Judge(PAPER, "table-3"), [], []
    for case in CASES:
        first, last = _FITTING[case.period]
        closes, cells = results.series(case.history), []
        closes = pd.Series() if closes is None else cut(closes, date(first, 1, 1), date(last, 12, 31))
        found = moments(fed_returns(closes.to_numpy(), "log_as_simple")) if len(closes) > 2 else {}
        for name, (_, key, scale, form) in _STATISTICS.items():
            cell = f"{case.market}/{case.period}/{name}"
            reason = _NO_WINDOW if name in ("skew", "kurt") else why(results, case.history, _NO_WINDOW)
            cells.append(
                judge.computed(cell, scale * found[key], form, reason)
                if found
                else judge.no_data(cell, form, _lacking(results, case))
            )
        published.append((("Log returns, as published", f"{MARKETS[case.market]}, {first} to {last}"), cells))
        if (stated := results.series(case.name)) is not None:
            found = moments(fed_returns(stated.to_numpy()))
            cells = [number(scale * found[key], form) for _, key, scale, form in _STATISTICS.values()]
            described.append((("Simple returns over the stated periods", case.label), cells))
    caption = "Every sample is skewed to the left and has fat tails. Mean and deviation are annual."
    return Body([panel([each[0] for each in _STATISTICS.values()], published + described)], caption=caption)


@table(
    "Table 4",
    "Mean overnight rates",
    "Cash paid little in the second period, and in euros less than nothing.",
    data=[f"{currency}-{period}-published" for period in PERIODS for currency in _CURRENCIES],
    printed=True,
)
def rates(results: Results) -> Body:
    judge = Judge(PAPER, "table-4")

    def cell(currency: str, period: str) -> Cell:
        name, key = f"{currency}-{period}-published", f"{currency}/{period}"
        if (overnight := results.series(name)) is None:
            return judge.no_data(key, ".2%", results.missing(name))
        return judge.computed(key, cash_return(overnight), ".2%", results.reason(name))

    rows = [
        (f"{first} to {last}", [cell(currency, period) for currency in _CURRENCIES])
        for period, (first, last) in _FITTING.items()
    ]
    note = "The paper's cash indices are not public. We compound the overnight rate over calendar days (actual/360)."
    return Body([panel(_CURRENCIES.values(), rows)], [note])


def cash_return(overnight: pd.Series) -> float:
    """52 times the mean return from Friday to Friday of an account that earns the previous day's rate."""
    account = (1 + overnight.resample("D").last().ffill().shift(fill_value=0) / 360).cumprod()
    return 52 * float(account[pd.DatetimeIndex(account.index).day_of_week == 4].pct_change().mean())


def why(results: Results, sample: str, otherwise: str = UNEXPLAINED) -> str:
    """Why a statistic of the whole sample differs. One missing week is enough to move its last digit."""
    last = results.inputs.samples[sample].last
    early = last and date(2022, 12, 1) < last < date(2022, 12, 30)
    return results.reason(
        sample, "The prices stop before the paper's last Friday, 2022-12-30." if early else otherwise
    )


def _lacking(results: Results, case: Case) -> str:
    return results.missing(case.history) or "The prices do not cover these dates."


def _crisis(results: Results, case: Case) -> list[Cell]:
    crisis, _, first, last = _CRISES[PERIODS[case.period]]
    judge, key = Judge(PAPER, "table-2"), f"{case.market}/{crisis}"

    def turns(sample: str) -> pd.Series | None:
        """The closes at the peak, at the trough and, if there is one, at the recovery."""
        if (closes := results.series(sample)) is None or closes.loc[first:last].size < 2:
            return None
        fall = deepest_drawdown(closes.loc[first:].to_numpy(), closes.loc[first:last].size)
        return closes.loc[first:].iloc[[position for position in fall if position is not None]]

    fall, deep = turns(case.history), turns(case.history + "-daily" * (case.market == "sx5e"))
    dates, values, fridays = [Cell()] * 3, {}, Cell()
    if fall is not None and deep is not None:
        end = results.inputs.samples[case.history].last
        dates = [*(Cell(text=f"{day:%Y-%m-%d}") for day in fall.index), Cell(text=f"not by {end:%Y}")][:3]
        weeks = [round(gap.days / 7) for gap in fall.index[1:] - fall.index[:-1]]
        values = dict(zip(("weeks_to_trough", "weeks_to_recover"), weeks, strict=False))
        values |= dict(zip(("drawdown", "recovery"), deep.pct_change().iloc[1:], strict=False))
        fridays = number(fall.iloc[1] / fall.iloc[0] - 1, ".2%")
    cells = [
        judge.computed(f"{key}/{name}", values[name], form, results.reason(case.history))
        if name in values
        else judge.no_data(f"{key}/{name}", form, _lacking(results, case))
        for name, (_, form) in _FALL.items()
    ]
    return [*dates, *cells, fridays]

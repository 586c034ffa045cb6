"""The model, the multiples and the funds along the S&P 500's history."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from cppilab.papers.benameur_prigent_2014.lines import Lines
from cppilab.papers.benameur_prigent_2014.names import CAPITAL, guarantee_label
from cppilab.papers.benameur_prigent_2014.stored_history import StoredHistory
from cppilab.report.drawing import Drawing
from cppilab.report.figures import date_axis, legend, new_figure, no_data, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import Style, line_style, series_styles

_INDEX = {"label": "S&P 500", **line_style("asset")}
_MODEL = series_styles(1)[0]
_THIN = 0.5


def fit_figure(history: StoredHistory) -> Drawing:
    """The returns, their volatility and shocks, and their distribution beside the model's."""
    notes = history.model_notes()
    if (shares := history.frames.get("distribution")) is not None:
        notes.insert(
            0,
            f"The simulated curve pools {history.settings.paths:,} paths as long as the sample. Its standard "
            f"error is at most {100 * shares['error'].max():.2f} percentage points, and it is at most "
            f"{100 * (shares['simulated'] - shares['observed']).abs().max():.1f} from the index's curve.",
        )
    caption = (
        "The shocks are the returns less their mean, over their volatility. Normal ones would rarely pass ±4."
    )
    exhibit = _exhibit(history, "Model fit", "The weekly returns and the fitted model", caption, notes)
    if not history.frames:
        return Drawing(exhibit, None)
    weeks = history.frames["weeks"].set_index("date")
    canvas, (returns, volatility, shocks, distribution) = new_figure(2, 2)
    _trace(returns, "(a) Returns", "Return, weekly", weeks["realised"], _INDEX)
    _trace(volatility, "(b) Conditional volatility", "Volatility, weekly", weeks["volatility"], _MODEL)
    _trace(shocks, "(c) Shocks", "Standard deviations", weeks["shock"], _MODEL)
    distribution.set(
        title="(d) Distribution of the returns", xlabel="Return, weekly", ylabel="Weeks at or below"
    )
    if shares is None:
        no_data(distribution, "The model could not be fitted")
    else:
        distribution.plot(shares["point"], shares["observed"], linewidth=2.5, **_INDEX)
        distribution.plot(
            shares["point"], shares["simulated"], "--", color=_MODEL["color"], label="Simulated"
        )
    for axis in (returns.yaxis, volatility.yaxis, distribution.xaxis, distribution.yaxis):
        percent_axis(axis)
    legend(canvas)
    return Drawing(exhibit, canvas)


def multiple_figure(history: StoredHistory, lines: Lines) -> Drawing:
    """The volatility, the quantile Z, and the multiples that follow."""
    caption = "When the volatility rises, Z falls further below 0 and every multiple falls. L = q·C scales it by 1 − q."
    title = "The volatility, the quantile Z and the multiple"
    exhibit = _exhibit(history, "Conditional multiple", title, caption, history.multiple_notes())
    if not history.frames:
        return Drawing(exhibit, None)
    weeks, multiples = (history.frames[name].set_index("date") for name in ("weeks", "multiples"))
    canvas, (volatility, quantile, chosen) = new_figure(3, height=6.0, sharex=True)
    _trace(volatility, "(a) Conditional volatility", "Volatility, weekly", weeks["volatility"], _MODEL)
    quantile.plot(weeks["realised"], linewidth=_THIN, **_INDEX)
    _trace(quantile, "(b) Quantile Z", "Return, weekly", weeks["quantile"], {**_MODEL, "label": "Model"})
    for name in ("quantile_0", "quantile_60", "quantile_80"):
        style = {**lines(history.traced[name]), "linestyle": "-"}
        _trace(chosen, "(c) Multiple under the quantile condition", "Multiple", multiples[name], style)
    chosen.set_yscale("log")
    chosen.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    percent_axis(volatility.yaxis)
    percent_axis(quantile.yaxis)
    legend(canvas)
    return Drawing(exhibit, canvas)


def backtest_figure(history: StoredHistory, lines: Lines) -> Drawing:
    """The paper's Figures A and B, with the multiples under them."""
    caption = (
        "A fund that falls just under its floor holds only cash, so it follows the floor from then on. "
        "The lower panels show the multiples."
    )
    exhibit = _exhibit(history, "Backtests", "The funds on the S&P 500", caption, history.backtest_notes())
    if not history.frames:
        return Drawing(exhibit, None)
    guarantees, funds = history.settings.guarantees, history.frames["funds"].set_index("date")
    canvas, panels = new_figure(2, len(guarantees), height=5.4, sharex=True)
    for guarantee, values, multiples in zip(guarantees, panels, panels[len(guarantees) :], strict=False):
        for name, strategy in history.strategies.items():
            fund = funds[(funds["guarantee"] == guarantee) & (funds["strategy"] == name)]
            values.plot(CAPITAL * fund["value"], linewidth=1.2, **lines(strategy))
            invested = fund["multiple"].where(fund["value"] > fund["floor"])
            multiples.plot(invested, linewidth=0.9, color=lines(strategy)["color"])
        values.plot(CAPITAL * fund["floor"], label="Floor", **line_style("floor"))
        values.set(title=guarantee_label(guarantee), ylabel=f"Value, from {CAPITAL}")
        multiples.set(ylabel="Multiple", ylim=(0, None))
        date_axis(multiples)
    legend(canvas)
    return Drawing(exhibit, canvas)


def _exhibit(history: StoredHistory, label: str, title: str, caption: str, notes: list[str]) -> Figure:
    key = f"{label.lower().replace(' ', '-')}-{history.reading}"
    return Figure(
        key=key,
        label=label,
        title=title,
        caption=caption,
        reading=history.reading,
        notes=notes,
        missing=history.missing,
    )


def _trace(axes: Axes, title: str, unit: str, series: pd.Series, style: Style) -> None:
    axes.plot(series, linewidth=_THIN, **style)
    axes.set(title=title, ylabel=unit)
    date_axis(axes)

"""Section 4: the strategies' outcomes, their lives on history, and the bound on the multiple."""

import math

import pandas as pd

from cppilab.forecasts.spec import LABELS
from cppilab.papers.mancinelli_review.forecast_tables import forecast_notes
from cppilab.papers.mancinelli_review.settings import Forecasters, History
from cppilab.papers.mancinelli_review.strategy_claims import STUDY
from cppilab.papers.mancinelli_review.strategy_tables import history_notes
from cppilab.papers.mancinelli_review.wording import strategies_note, strategy_label
from cppilab.report.drawing import Drawing
from cppilab.report.figures import cdf, date_axis, legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import Style, distinct_styles, line_style, series_styles
from cppilab.studies.results import Results
from cppilab.studies.spec import Entries, preset_of

_FAMILIES = {True: "Cushion strategies", False: "Options and yardsticks"}
_YEARS_AROUND = 1.5


def outcome_figure(results: Results) -> Drawing:
    """The distribution of final values on the first path model."""
    found, study = results.study(STUDY), results.inputs.studies[STUDY].study
    strategies = study.at({})
    exhibit = Figure(
        key="final-values",
        label="§4 Final values",
        title="The distribution of simulated final values",
        caption=(
            "A curve that rises steeply at the guarantee has many funds ending there. What lies to the left of it "
            "is a shortfall."
        ),
        notes=[
            *(found.notes() if found else []),
            f"No point's standard error exceeds {0.5 / math.sqrt(study.paths):.1%}. The tails lie off the scale.",
            strategies_note(strategies),
            *results.notes(STUDY),
        ],
        missing=results.missing(STUDY),
    )
    if found is None:
        return Drawing(exhibit, None)
    finals = found.finals()
    canvas, panels = new_figure(1, 2, height=3.3, sharex=True, sharey=True)
    for axes, (cushion, title) in zip(panels, _FAMILIES.items(), strict=True):
        for name, line in _lines(study.strategies).items():
            if (strategies[name].allocation == "cushion") == cushion:
                cdf(axes, finals[name], **line)
        axes.axvline(study.guarantee, label="Guarantee", **line_style("floor"))
        axes.set(title=title, xlabel="Final value, of the capital", xlim=finals[""].quantile([0.01, 0.85]))
        percent_axis(axes.xaxis)
    panels[0].set_ylabel("Share of paths at or below")
    percent_axis(panels[0].yaxis)
    legend(canvas)
    return Drawing(exhibit, canvas)


def history_figure(results: Results) -> Drawing:
    """A few funds through their lives."""
    settings, paths = results.settings("history", History), results.experiment("history").get("paths")
    exhibit = Figure(
        key="lives",
        label="§4 Lives",
        title="The funds on the index's history",
        caption=(
            "A fund with no cushion holds only cash, and its line goes flat whatever the index does. TIPP's floor "
            "follows its peak, and the minimum exposure never leaves the market."
        ),
        notes=history_notes(results),
        missing=results.missing(settings.sample),
    )
    if paths is None:
        return Drawing(exhibit, None)
    starts, lines = paths.groupby("start"), _lines(settings.strategies)
    canvas, panels = new_figure(3, len(starts), height=6.6)
    for number, (_, funds) in enumerate(starts):
        values, exposures, others = column = panels[number :: len(starts)]
        for name, fund in funds.set_index("date").groupby("strategy", sort=False):
            cushion, line = fund["cushion"].iloc[0], {"linewidth": 1.1, **lines[str(name)]}
            (values if cushion else others).plot(fund["value"], **line)
            if cushion:
                exposures.plot(fund["exposure"], **line)
        titles = (
            f"{_FAMILIES[True]} from {funds['date'].min():%Y-%m-%d}",
            "Their exposure",
            _FAMILIES[False],
        )
        for axes, title in zip(column, titles, strict=True):
            axes.set(
                title=title, ylabel="Of the fund's value" if axes is exposures else "Value, of the capital"
            )
            percent_axis(axes.yaxis)
            date_axis(axes)
    legend(canvas)
    return Drawing(exhibit, canvas)


def bound_figure(results: Results) -> Drawing:
    """Equation 18's bound around the worst return."""
    settings, frames = results.settings("forecasters", Forecasters), results.experiment("forecasters")
    exhibit = Figure(
        key="bounds",
        label="§4.2 Bounds",
        title="The bound on the multiple through a crash",
        caption=(
            "Equation 18, around the worst return of the test. A mark is the largest multiple that survived that "
            "step, so a line above a mark is a hit."
        ),
        notes=forecast_notes(results),
        missing=results.missing(*settings.samples.values()),
    )
    if not frames:
        return Drawing(exhibit, None)
    quantiles = frames["quantiles"]
    quantiles = quantiles[quantiles["frequency"] == quantiles["frequency"].iloc[0]]
    crash = quantiles["date"].iloc[int(quantiles["return"].argmin())]
    near = quantiles[(quantiles["date"] - crash).abs() <= pd.Timedelta(days=365 * _YEARS_AROUND)].set_index(
        "date"
    )
    canvas, panels = new_figure(2, height=4.8, sharex=True, sharey=True)
    for name, style in zip(settings.forecasters, series_styles(len(settings.forecasters)), strict=True):
        ahead = near["quantile"][near["forecaster"] == name]
        panels[name.startswith(("caviar", "dare"))].plot(
            -1 / ahead, label=LABELS[name], linewidth=1.1, **style
        )
    falls = near["return"][(near["forecaster"] == settings.forecasters[0]) & (near["return"] < 0)]
    top = 1.1 * (-1 / near["quantile"]).max()
    for axes, title in zip(
        panels, ("Historical and parametric", "Autoregressive quantiles and expectiles"), strict=True
    ):
        marks = {"color": line_style("floor")["color"], "linestyle": "", "marker": "v", "markersize": 3.5}
        axes.plot(-1 / falls[-1 / falls < top], label="One over the fall that came", **marks)
        axes.set(title=title, ylabel=f"Multiple, traded {near['frequency'].iloc[0]}", ylim=(0, top))
        date_axis(axes)
    legend(canvas)
    return Drawing(exhibit, canvas)


def _lines(strategies: Entries) -> dict[str, Style]:
    """The first strategy is drawn wider, so that it shows from under those that follow it closely."""
    styles = distinct_styles([preset_of(name, entry) for name, entry in strategies.items()])
    styles[0]["linewidth"] = 2.4
    return {
        name: {"label": strategy_label(name), **style} for name, style in zip(strategies, styles, strict=True)
    }

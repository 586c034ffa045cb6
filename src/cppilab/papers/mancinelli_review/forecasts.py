"""Section 4.2: the forecasters' tests, and the funds that they drive."""

import pandas as pd

from cppilab.core.text import counted, setting
from cppilab.forecasts.spec import LABELS
from cppilab.measures.estimate import Estimate
from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.mancinelli_review.funds import PRICE_INDEX
from cppilab.papers.mancinelli_review.settings import Forecasters
from cppilab.report.cells import estimate_cell, p_value_cell
from cppilab.report.figures import legend, new_figure
from cppilab.report.style import INK, series_styles
from cppilab.studies.results import Results

SAMPLES = ("spx-weekly", "spx-daily")
_AROUND = pd.Timedelta(days=548)


def tests_of(results: Results) -> pd.DataFrame:
    """By frequency and forecaster, with the `least` p-value of the three tests."""
    tests = results.experiment("forecasters")["coverage"]
    return tests.assign(least=tests[["kupiec_p", "independence_p", "conditional_p"]].min(axis=1))


@table("§4.2 Forecasters", "The quantiles out of sample", key="forecasters", data=SAMPLES)
def coverage(results: Results) -> Body:
    settings, tests = results.settings("forecasters", Forecasters), tests_of(results)
    rows = [
        (
            LABELS[found["forecaster"].iloc[0]],
            [
                cell
                for test in found.to_dict("records")
                for cell in (
                    number(test["hit_rate"], ".2%"),
                    p_value_cell(test["least"]),
                    number(test["bound"], ".1f"),
                )
            ],
        )
        for _, found in tests.groupby("forecaster", sort=False)
    ]
    columns = [
        (f"{found['observations'].iloc[0]:,} {frequency} returns", label)
        for frequency, found in tests.groupby("frequency", sort=False)
        for label in ("Hit rate", "Lowest p-value", "Median bound")
    ]
    caption = (
        f"A hit is a return under the {setting(settings.level)} quantile that was forecast for it, from "
        f"{settings.start}. The tests are Kupiec's of the rate, Christoffersen's of independence, and both at once. "
        f"Windows are {counted(settings.window_years, 'year')}, and models are refitted each year on all earlier "
        "returns. DARE is our own construction after Hamidi, Maillet and Prigent (2014), and need not match theirs."
    )
    noted = tests[tests["notes"] != ""].to_dict("records")
    notes = [f"{LABELS[each['forecaster']]}, {each['frequency']}. {each['notes']}" for each in noted]
    return Body([panel(columns, rows)], notes, caption)


@figure(
    "§4.2 Bounds",
    "The bound on the multiple through a crash",
    "Equation 18, around the worst return of the test. A mark is the largest multiple that survived that step, so a "
    "line above a mark is a hit.",
    key="bounds",
    data=SAMPLES,
)
def bounds(results: Results) -> Body:
    names, quantiles = (
        results.settings("forecasters", Forecasters).forecasters,
        results.experiment("forecasters")["quantiles"],
    )
    quantiles = quantiles[quantiles["frequency"] == quantiles["frequency"].iloc[0]]
    crash = quantiles["date"].iloc[int(quantiles["return"].argmin())]
    near = quantiles[(quantiles["date"] - crash).abs() <= _AROUND].set_index("date")
    canvas, panels = new_figure(1, 2, height=2.5, sharey=True)
    for name, style in zip(names, series_styles(len(names)), strict=True):
        bound = -1 / near["quantile"][near["forecaster"] == name]
        panels[name.startswith(("caviar", "dare"))].plot(
            bound, label=LABELS[name], linewidth=0.9, color=style["color"]
        )
    falls = near["return"][(near["forecaster"] == names[0]) & (near["return"] < 0)]
    top = 1.1 * (-1 / near["quantile"]).max()
    for axes, title in zip(panels, ("Historical and parametric", "Autoregressive"), strict=True):
        axes.plot(
            -1 / falls[-1 / falls < top], "v", color=INK, markersize=3, label="One over the fall that came"
        )
        dress(
            axes,
            title,
            "date",
            f"Multiple, {near['frequency'].iloc[0]}" * (axes is panels[0]),
            "",
            ylim=(0, top),
        )
    legend(canvas)
    return Body(canvas)


@table(
    "§4.2 Funds",
    "Multiples set by each forecaster",
    "Equation 18 allows a breach at every step with the forecast's probability, which adds up over a year. Each fund "
    "starts when the last one matures. The gain is the mean return over standard CPPI's, with the years taken as "
    "independent.",
    key="forecast-funds",
    data=SAMPLES,
)
def funds(results: Results) -> Body:
    settings, rows = results.settings("forecasters", Forecasters), []
    for frequency, found in results.experiment("forecasters")["funds"].groupby("frequency", sort=False):
        standard = found[found["rule"] == ""].iloc[0]
        group = (
            f"{standard['funds']} one-year funds, traded {frequency}; standard CPPI earns {standard['total']:.1%} and "
            f"ends short in {standard['shortfalls']}"
        )
        for name in settings.forecasters:
            cells = []
            for fund in found[found["forecaster"] == name].to_dict("records"):
                gain = Estimate(fund["gain"], fund["gain_error"])
                cells += [estimate_cell(gain, "+.1%"), number(fund["shortfalls"], ".0f")]
            rows.append(((group, LABELS[name]), cells))
    columns = [(rule, label) for rule in settings.rules for label in ("Gain", "Shortfalls")]
    return Body([panel(columns, rows)], [PRICE_INDEX.format(setting(settings.rate))])

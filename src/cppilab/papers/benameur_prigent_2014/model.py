"""The weekly returns, and the EGARCH model that is fitted to them."""

from cppilab.papers.benameur_prigent_2014.funds import PAPER, on_history
from cppilab.papers.benameur_prigent_2014.settings import History
from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.printed import Judge
from cppilab.papers.readings import READINGS
from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Cell
from cppilab.report.style import line_style, series_styles
from cppilab.studies.results import Results

SYMBOLS = {"alpha0": "α₀", "alpha1": "α₁", "c0": "c₀", "d1": "d₁", "gamma": "γ", "xi": "ξ"}
_STATISTICS = {
    "mean": "Mean",
    "max": "Maximum",
    "min": "Minimum",
    "sd": "Deviation",
    "skew": "Skewness",
    "kurt": "Kurtosis",
}
_OTHER_SAMPLE = (
    "The paper counts 2,217 weekly returns, 30 more than its stated period holds, so its sample is not quite "
    "ours. Which weeks it used is unexplained."
)


@table(
    "Descriptive statistics",
    "Weekly returns of the S&P 500",
    "The paper speaks of log returns, but its printed extremes are those of simple returns.",
    key="descriptive",
    data=["weekly"],
    printed=True,
)
def descriptive(results: Results) -> Body:
    judge, frame = Judge(PAPER, "descriptive"), results.statistics("weekly")
    if frame is None:
        lacking = [judge.no_data(name, ".4f", results.missing("weekly")) for name in _STATISTICS]
        return Body([panel(_STATISTICS.values(), [("Simple returns", lacking)])])
    reason, weeks = results.reason("weekly", _OTHER_SAMPLE), frame["count"]["log"]
    rows = {
        "Simple returns": [
            judge.computed(name, frame[name]["simple"], ".4f", reason) for name in _STATISTICS
        ],
        "Log returns": [number(frame[name]["log"], ".4f") for name in _STATISTICS],
    }
    return Body([panel(_STATISTICS.values(), rows.items(), corner=f"{weeks:,.0f} weeks")])


@table(
    "EGARCH estimates",
    "The AR(1)-EGARCH(1,1) model of weekly returns",
    "Y(t) = α₀ + α₁·Y(t−1) + σ·z, and ln σ′² = c₀ + d₁·ln σ² + γ·(|z| − √(2/π)) + ξ·z, by normal pseudo-likelihood. "
    "The published reading fits simple returns over the whole sample, and the described one log returns up to "
    "November 2006.",
    key="egarch",
    data=READINGS,
    printed=True,
)
def estimates(results: Results) -> Body:
    rows, notes = [], []
    for reading in READINGS:
        judge, found = Judge(PAPER, "egarch"), results.study(reading)
        fit = found.fit() if found else None
        notes += fit.notes if fit else []
        # After a fallback to another model, a name such as gamma means something else.
        if fit is None or fit.notes:
            lack = " ".join(fit.notes) if fit else results.missing(reading)
            cells = [judge.no_data(name, ".5g", lack) for name in SYMBOLS]
            rows += [(("Published", "Estimate"), cells)] if reading == "published" else []
            continue
        fitted, reason = {each.name: each for each in fit.estimates}, results.reason(reading, _OTHER_SAMPLE)
        cells = [
            judge.computed(name, value, ".5g", reason) if reading == "published" else number(value, ".5g")
            for name in SYMBOLS
            for value in [fitted[name].value]
        ]
        errors = [Cell(value=fitted[name].error, format="#.2g") for name in SYMBOLS]
        rows += [
            ((reading.capitalize(), "Estimate"), cells),
            ((reading.capitalize(), "Robust error"), errors),
        ]
        if rejected := [
            each.name for each in fit.diagnostics if each.p_value is not None and each.p_value < 0.05
        ]:
            notes.append(f"The model's residuals fail these tests at 5%: {'; '.join(rejected)}.")
    return Body([panel(SYMBOLS.values(), rows)], notes)


@figure("Model fit", "The weekly returns and the fitted model", data=["weekly"])
def fit(results: Results) -> Body:
    weeks, frames = on_history(results, "weeks", "published").set_index("date"), results.experiment("history")
    model, index = series_styles(1)[0], line_style("asset")
    canvas, (returns, volatility, shocks, spread) = new_figure(2, 2, height=3.6)
    returns.plot(weeks["realised"], linewidth=0.5, label="S&P 500", **index)
    volatility.plot(weeks["volatility"], linewidth=0.5, **model)
    shocks.plot(weeks["shock"], linewidth=0.5, **model)
    dress(returns, "Weekly return", "date")
    dress(volatility, "Conditional volatility", "date")
    dress(shocks, "Shocks, in standard deviations", "date", percent="")
    caption = "The published reading's fit. Normal shocks would rarely pass ±4."
    if (shares := frames.get("distribution")) is None:
        spread.remove()
    else:
        spread.plot(shares["point"], shares["observed"], linewidth=2.5, **index)
        spread.plot(shares["point"], shares["simulated"], "--", color=model["color"], label="Simulated")
        dress(spread, "Weeks at or below a return", percent="xy")
        caption += (
            f" The curve of {results.settings('history', History).paths:,} simulated samples is at most "
            f"{100 * (shares['simulated'] - shares['observed']).abs().max():.1f} points from the index's, with a "
            f"standard error of at most {100 * shares['error'].max():.2f}."
        )
    legend(canvas)
    return Body(canvas, frames["notes"]["note"], caption)

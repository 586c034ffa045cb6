"""Section 4.2: the forecasters' tests, and the funds that they drive."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

from cppilab.core.text import counted, setting
from cppilab.forecasts.spec import LABELS
from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import judged, untested
from cppilab.papers.mancinelli_review.settings import Forecasters
from cppilab.papers.mancinelli_review.strategy_tables import PRICE_INDEX
from cppilab.papers.mancinelli_review.wording import strategies_note, strategy_label
from cppilab.report.cells import estimate_cell, p_value_cell
from cppilab.report.model import Cell, Column, Finding, Panel, Row, Table
from cppilab.studies.results import Results
from cppilab.studies.spec import build_strategies

_SIGNIFICANCE = 0.05
_TESTS = {
    "kupiec_p": "Kupiec: rate",
    "independence_p": "Christoffersen: independence",
    "conditional_p": "Both",
}
_DARE = (
    "DARE is our own construction after Hamidi, Maillet and Prigent (2014): three expectile recursions with "
    "equal weights. It need not match the authors' model."
)
_FUND_COLUMNS = (
    "Median multiple",
    "Mean exposure",
    "Mean return",
    "Less standard CPPI's",
    "Worst return",
    "Funds with a shortfall",
)


def coverage_table(results: Results) -> Table:
    """Hit rates and their tests."""
    tests, panels, notes = results.experiment("forecasters").get("coverage"), [], []
    columns = [
        *(Column(label=label) for label in ("Hits", "Hit rate")),
        *(Column(label=label, group="p-values") for label in _TESTS.values()),
        *(Column(label=label) for label in (f"At {setting(_SIGNIFICANCE)}", "Median bound on the multiple")),
    ]
    if tests is not None:
        for frequency, found in tests.assign(passes=_passes(tests)).groupby("frequency", sort=False):
            title = f"{found['observations'].iloc[0]:,} {frequency} returns"
            panels.append(
                Panel(title=title, columns=columns, rows=list(map(_test_row, found.to_dict("records"))))
            )
        noted = tests[tests["notes"] != ""].to_dict("records")
        notes = [f"{LABELS[each['forecaster']]}, {each['frequency']}. {each['notes']}" for each in noted]
        notes.append(f"No {'other ' * bool(noted)}fit failed, fell back or was extended beyond its data.")
    caption = (
        "A hit is a return under the quantile forecast for it. A forecaster passes if none of the three tests "
        "rejects it. The bound is equation 18's: one over the forecast loss."
    )
    return _table(
        results, "forecasters", "§4.2 Forecasters", "The quantiles out of sample", caption, panels, notes
    )


def funds_table(results: Results) -> Table:
    """One fund a year for each rule and forecaster."""
    settings = results.settings("forecasters", Forecasters)
    funds = results.experiment("forecasters").get("funds")
    panels = [
        Panel(
            title=f"{found['funds'].iloc[0]} one-year funds, traded {frequency}",
            columns=[Column(label=label) for label in _FUND_COLUMNS],
            rows=list(map(_fund_row, found.to_dict("records"))),
        )
        for frequency, found in (() if funds is None else funds.groupby("frequency", sort=False))
    ]
    caption = (
        "Equation 18 allows a breach at every step with the forecast's probability, which adds up over a year. "
        "Each fund starts when the last one matures, and the intervals take the years as independent."
    )
    notes = [
        strategies_note(build_strategies(settings.rules, settings.fund)),
        f"Cash earns {setting(settings.rate)}. {PRICE_INDEX}",
    ]
    return _table(
        results, "forecast-funds", "§4.2 Funds", "Multiples set by each forecaster", caption, panels, notes
    )


def forecast_finding(results: Results) -> Finding:
    """Which forecasters keep the promise of equation 16."""
    claim = "§4.2: The forecasters keep the quantile condition's promise out of sample."
    if (tests := results.experiment("forecasters").get("coverage")) is None:
        return untested(claim)
    level, passes = results.settings("forecasters", Forecasters).level, _passes(tests)
    lines = [
        f"Hit rates run from {tests['hit_rate'].min():.2%} to {tests['hit_rate'].max():.2%}, where "
        f"{setting(level)} is promised."
    ]
    for frequency, found in tests.groupby("frequency", sort=False):
        names = [LABELS[name] for name in found["forecaster"][passes]]
        lines.append(
            f"On {frequency} returns the Kupiec and Christoffersen tests pass {len(names)} of {len(found)}"
            + (f": {'; '.join(names)}." if names else ".")
        )
    funds = results.experiment("forecasters")["funds"]
    rates = (funds["shortfalls"] / funds["funds"]).groupby(funds["rule"], sort=False)
    shares = (
        f"{rule or strategy_label('standard')}: {rate.min():.0%} to {rate.max():.0%}." for rule, rate in rates
    )
    lines += [
        "The share of one-year funds that end short, over forecasters and frequencies, is as follows.",
        *shares,
    ]
    return judged(claim, list(passes), " ".join(lines))


def forecast_notes(results: Results) -> list[str]:
    """What the forecasts rest on."""
    settings = results.settings("forecasters", Forecasters)
    return [
        f"Forecasts of the {setting(settings.level)} quantile from {settings.start}. The historical and normal "
        f"windows are {counted(settings.window_years, 'year')}; fitted models are refitted once a year on all earlier "
        "returns of the sample.",
        *([_DARE] if "dare" in settings.forecasters else []),
        *results.notes(*settings.samples.values()),
    ]


def _passes(tests: pd.DataFrame) -> pd.Series:
    return tests[list(_TESTS)].min(axis=1) >= _SIGNIFICANCE


def _test_row(test: dict[Hashable, Any]) -> Row:
    cells = [
        Cell(value=test["hits"], format=".0f"),
        Cell(value=test["hit_rate"], format=".2%"),
        *(p_value_cell(test[name]) for name in _TESTS),
        Cell(text="passes" if test["passes"] else "rejected"),
        Cell(value=test["bound"], format=".1f"),
    ]
    return Row(label=LABELS[test["forecaster"]], cells=cells)


def _fund_row(fund: dict[Hashable, Any]) -> Row:
    gain = estimate_cell(Estimate(fund["gain"], fund["gain_error"]), "+.2%", interval=True)
    cells = [
        Cell(value=fund["multiple"], format=".1f"),
        Cell(value=fund["exposure"], format=".1%"),
        Cell(value=fund["total"], format=".2%"),
        gain if fund["rule"] else Cell(),
        Cell(value=fund["worst"], format=".2%"),
        Cell(value=fund["shortfalls"], format=".0f"),
    ]
    label = LABELS[fund["forecaster"]] if fund["rule"] else strategy_label("standard")
    return Row(label=label, group=fund["rule"], cells=cells)


def _table(
    results: Results, key: str, label: str, title: str, caption: str, panels: list[Panel], notes: list[str]
) -> Table:
    return Table(
        key=key,
        label=label,
        title=title,
        caption=caption,
        panels=panels,
        notes=[*notes, *forecast_notes(results)],
        missing=results.missing(*results.settings("forecasters", Forecasters).samples.values()),
    )

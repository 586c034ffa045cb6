"""Table 11 and Figures 4 and 5: the strategies on history."""

import pandas as pd
from matplotlib.axes import Axes

from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.pluzanski_prigent_2023.markets import HISTORIES, by_sample, why
from cppilab.papers.pluzanski_prigent_2023.settings import (
    CASES,
    MARGIN_MEASURES,
    MARKETS,
    MEASURES,
    PAPER,
    Backtests,
    Case,
    printed_measures,
)
from cppilab.papers.pluzanski_prigent_2023.simulations import heading, lines
from cppilab.papers.printed import Judge
from cppilab.papers.readings import Reading
from cppilab.report.cells import SHOWN
from cppilab.report.model import Cell
from cppilab.report.style import line_style
from cppilab.studies.results import Results

EXPERIMENTS = {"published": "old_prices", "described": "backtests"}
_TOO_SHORT = "There are too few prices for a backtest, which needs two years of them before its start."
_MISPRINT = "A misprint: 0 triggers cannot give 14 releases. The counts 7, 7, 0 are printed as 0, 7, 7."
_ONE_CLOSE = "Unexplained, though one close that differed by 0.3% in the authors' data would account for it."
_NEAR = "Unexplained: a near miss under the conventions that give the rest of Table 11."


def runs(results: Results, experiment: str, frame: str = "measures") -> dict[Case, pd.DataFrame]:
    """One of an experiment's tables, for each sample that has data, by strategy."""
    rows = results.experiment(experiment).get(frame, pd.DataFrame(columns=["run", "strategy"]))
    found = {case: rows[rows["run"] == case.name].set_index("strategy") for case in CASES}
    return {case: each for case, each in found.items() if len(each)}


@table("Table 11", "The strategies on history", data=HISTORIES, printed=True)
def performance(results: Results, reading: Reading) -> Body:
    judge, found = (
        Judge(PAPER, "table-11", scored=reading == "published"),
        runs(results, EXPERIMENTS[reading]),
    )
    strategies = results.settings(EXPERIMENTS[reading], Backtests).strategies

    def cell(case: Case, strategy: str, measure: str) -> Cell:
        key = f"{case.market}/{case.period}/{strategy}/{measure}"
        form = ".0f" if measure in MARGIN_MEASURES[1:] else SHOWN[measure].format
        if measure not in printed_measures(strategy):
            return Cell()
        if case not in found:
            return judge.no_data(key, form, results.missing(case.history) or _TOO_SHORT)
        misprint = (case, strategy) == (CASES[0], "ex_post_rc") and measure in ("triggers", "rc")
        reason = _MISPRINT if misprint else _ONE_CLOSE if case == CASES[-1] else _NEAR
        return judge.computed(key, found[case][measure][strategy], form, why(results, case.history, reason))

    panels = []
    for market, name in MARKETS.items():
        pairs = [(case, each) for case in CASES if case.market == market for each in strategies]
        rows = [
            (SHOWN[measure].label, [cell(*pair, measure) for pair in pairs])
            for measure in MEASURES + MARGIN_MEASURES
        ]
        panels.append(panel([(case.years, heading(each)) for case, each in pairs], rows, name))
    caption = {
        "published": "Units are bought at the price of two years earlier, as the printed numbers imply.",
        "described": "The corrected table: units are bought at the day's price, by the rules as the text states them.",
    }
    return Body(panels, _notes(results, reading), caption[reading])


@table("Old price", "What the old price does to Table 11", data=HISTORIES)
def old_price(results: Results) -> Body:
    versions = {
        "At the old price": runs(results, "old_prices"),
        "Only the price mended": runs(results, "old_prices", "mended"),
        "As described": runs(results, "backtests"),
    }
    strategies = results.settings("old_prices", Backtests).strategies
    rows = [
        ((case.label, label), [number(found[case]["total"][each], ".2%") for each in strategies])
        for case in CASES
        for label, found in versions.items()
        if case in found and set(strategies) <= set(found[case].index)
    ]
    caption = (
        "Total returns. After a rise the old price buys too many units, and after a fall too few. The step from "
        "the second row to the third is the work of all the other conventions."
    )
    return Body([panel(map(heading, strategies), rows)], caption=caption)


@figure(
    "Figure 4",
    "Value of the funds",
    "A fund that reaches its floor holds only cash from then on.",
    data=HISTORIES,
)
def values(results: Results, reading: Reading) -> Body:
    def draw(axes: Axes, history: pd.DataFrame) -> None:
        draw_funds(axes, history, "value", "Value")
        axes.plot(
            history.groupby("date")["target_floor"].first(), label="Target floor", **line_style("floor")
        )

    return Body(by_sample(runs(results, EXPERIMENTS[reading], "history"), draw), _notes(results, reading))


@figure(
    "Figure 5",
    "Exposure of the funds",
    "Ex-post funds stay at the trigger while they have margin.",
    data=HISTORIES,
)
def exposures(results: Results, reading: Reading) -> Body:
    def draw(axes: Axes, history: pd.DataFrame) -> None:
        draw_funds(axes, history, "exposure", "Exposure")
        axes.axhline(fund.get("trigger", 0.05), label="Ex-post trigger", **line_style("floor"))

    fund = results.settings(EXPERIMENTS[reading], Backtests).fund
    return Body(
        by_sample(runs(results, EXPERIMENTS[reading], "history"), draw, "y"), _notes(results, reading)
    )


def draw_funds(axes: Axes, history: pd.DataFrame, column: str, label: str) -> None:
    """A line for each strategy."""
    for name, style in lines(list(history.index.unique())).items():
        axes.plot(history["date"][name], history[column][name], linewidth=1.1, **style)
    dress(axes, x="date", y=label)


def _notes(results: Results, reading: Reading) -> list[str]:
    histories = runs(results, EXPERIMENTS[reading], "history")
    return [
        f"{case.label}: starts on {histories[case]['date'].min():%Y-%m-%d}, when the quantile's window is first full."
        for case, measures in runs(results, EXPERIMENTS[reading]).items()
        if measures["late"].any()
    ]

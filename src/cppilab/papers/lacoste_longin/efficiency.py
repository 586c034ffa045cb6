"""Section 4: performance against risk. Figures 6 to 8, Stone's measures, and the paired tests."""

import math
from functools import partial

import numpy as np

from cppilab.measures.estimate import Z95
from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, panel
from cppilab.papers.lacoste_longin.funds import (
    ASSET,
    MEASURES,
    METHODS,
    PAIRS,
    PRINTED,
    estimates,
    terms_notes,
    variants,
)
from cppilab.papers.lacoste_longin.settings import FinalValues
from cppilab.report.cells import estimate_cell
from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Cell
from cppilab.report.style import series_styles
from cppilab.studies.results import Results

_CAPTION = "Up and to the left is better, and the limits loosen to the right. Bars are 95% intervals."


def _frontier(performances: list[str], risk: str, results: Results) -> Body:
    settings = results.settings("final_values", FinalValues)
    found = estimates(results.experiment("final_values")["measures"])
    canvas, panels = new_figure(1, len(performances), height=2.2)
    for axes, performance in zip(panels, performances, strict=True):
        for method, marker, style in zip(METHODS, "so", series_styles(2), strict=True):
            funds = variants(settings, method)
            (x, x_error), (y, y_error) = (
                np.array([found[fund.key, settings.multiple, name] for fund in funds]).T
                for name in (risk, performance)
            )
            axes.errorbar(x, y, Z95 * y_error, Z95 * x_error, "none", color=style["color"], elinewidth=0.8)
            axes.plot(x, y, marker=marker, label=f"{METHODS[method]}, {funds[0].label} to ∞", **style)
        dress(axes, "", MEASURES[risk].label, MEASURES[performance].label, "xy", xmargin=0.04)
    legend(canvas)
    return Body(canvas, terms_notes(settings), _CAPTION)


by_variance = figure("Figure 6", "Mean against standard deviation")(partial(_frontier, ["mean"], "sd"))
by_quantile = figure("Figure 7", "Top quantiles against standard deviation")(
    partial(_frontier, ["q95", "q99"], "sd")
)
by_deviation = figure("Figure 8", "Mean against mean absolute deviation")(partial(_frontier, ["mean"], "mad"))


@table(
    "Stone's measures",
    "Risk under other weights on large deviations",
    "The family of section 4.3. The first three have the orders ½, 1 and 2: the higher, the more a large one counts.",
    key="stone",
)
def stone(results: Results) -> Body:
    settings = results.settings("final_values", FinalValues)
    found = estimates(results.experiment("final_values")["measures"])
    columns = {name: MEASURES[name].label for name in ("root", "mad", "sd", "semi")}
    columns["below_cash"] = "Chance of trailing cash"
    funds = {ASSET: ("", "Asset")} | {
        fund.key: (METHODS[fund.method], fund.label) for fund in variants(settings)
    }
    rows = [
        (heading, [estimate_cell(found[key, settings.multiple, name], ".2%") for name in columns])
        for key, heading in funds.items()
    ]
    return Body([panel(columns.values(), rows)], terms_notes(settings))


@table(
    "Paired tests",
    "The cushion method less the option method",
    "Differences on common paths, with 95% intervals. The option fund of equal risk is interpolated between caps; "
    "there is no match where even the uncapped one has less risk. The kurtosis for b = ∞ is the closed form.",
)
def paired_tests(results: Results) -> Body:
    settings = results.settings("final_values", FinalValues)
    found, funds = estimates(results.experiment("final_values")["differences"]), variants(settings, "cushion")
    groups = [(f"At equal {MEASURES[risk].label.lower()}", risk, name) for name, risk in PAIRS]
    groups += [("With K′ = b", "same_limit", name) for name in PRINTED]

    def cell(*key: str) -> Cell:
        matched = not math.isnan(found[key].value)
        return (
            estimate_cell(found[key], MEASURES[key[2]].format, interval=True)
            if matched
            else Cell(text="no match")
        )

    rows = [
        ((group, MEASURES[name].label), [cell(comparison, fund.key, name) for fund in funds])
        for group, comparison, name in groups
    ]
    return Body([panel([fund.label for fund in funds], rows)], terms_notes(settings))

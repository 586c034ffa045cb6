"""The engine's measures as table cells, under the same names in every chapter."""

import math
from typing import NamedTuple

from cppilab.engine.outcome import EVENTS, SIZES
from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Estimate
from cppilab.report.model import Cell
from cppilab.studies.results import StudyResults
from cppilab.studies.spec import Point
from cppilab.studies.tally import interval

_ROUNDING = 1e-12
"""An error under this share of its value is the rounding of a figure that is the same on every path."""


class Shown(NamedTuple):
    """How a measure is shown."""

    label: str
    format: str


SHOWN = {
    "total": Shown("Total return", ".2%"),
    "mean": Shown("Mean, annual", ".2%"),
    "vol": Shown("Volatility, annual", ".2%"),
    "skew": Shown("Skewness", ".2f"),
    "kurt": Shown("Kurtosis", ".2f"),
    "sharpe": Shown("Sharpe ratio", ".2f"),
    "omega_rf": Shown("Omega at the cash rate", ".2f"),
    "omega_0": Shown("Omega at 0%", ".2f"),
    "omega_5": Shown("Omega at 5%", ".2f"),
    "omega_10": Shown("Omega at 10%", ".2f"),
    "margin": Shown("Margin left", ".2%"),
    "triggers": Shown("Triggers", ".2f"),
    "no_rc": Shown("Releases without RC", ".2f"),
    "rc": Shown("Releases by RC", ".2f"),
    "drawdown": Shown("Maximum drawdown", ".2%"),
    "shortfall": Shown("Probability of a shortfall", ".2%"),
    "shortfall_size": Shown("Size of a shortfall, if any", ".2%"),
    "breach": Shown("Probability of a breach", ".2%"),
    "cash_lock": Shown("Probability of cash lock", ".2%"),
    "exposure": Shown("Mean exposure", ".1%"),
    "turnover": Shown("Turnover, annual", ".0%"),
    "costs": Shown("Costs and fees", ".2%"),
    "asset_total": Shown("Total return of the asset", ".2%"),
    "failure": Shown("Probability of failure", ".2%"),
    "failure_size": Shown("Size of a failure, if any", ".2%"),
    "final": Shown("Final value", ".3f"),
    "paid_in": Shown("Paid in", ".3f"),
    "withdrawn": Shown("Withdrawn", ".3f"),
    "owed": Shown("Owed at the end", ".3f"),
    "irr": Shown("Internal rate of return", ".2%"),
}


def estimate_cell(estimate: Estimate, format: str, *, interval: bool = False) -> Cell:
    """A simulated value with its standard error, or with its 95% interval."""
    if not math.isfinite(estimate.value):
        return Cell(text="undefined", format=format)
    if not math.isfinite(estimate.error):
        return Cell(value=estimate.value, text=f"{estimate.value:{format}} (one path)", format=format)
    if estimate.error < _ROUNDING * abs(estimate.value):
        estimate = Estimate(estimate.value, 0.0)
    bounds = estimate.interval() if interval else None
    return Cell(value=estimate.value, error=estimate.error, interval=bounds, format=format)


def probability_cell(hits: int, paths: int, format: str = ".2%") -> Cell:
    """A simulated probability with its exact 95% interval. An event never seen shows its upper bound."""
    low, high = probability_interval(hits, paths)
    share = hits / paths
    if high < 0.001:
        format = f".{1 - math.floor(math.log10(100 * high))}%"
    error, text = math.sqrt(share * (1 - share) / paths), "" if hits else f"< {high:{format}}"
    return Cell(value=share, error=error, interval=(low, high), format=format, text=text)


def p_value_cell(p_value: float | None) -> Cell:
    """Blank if there is none. One too small for three decimals shows that bound."""
    if p_value is None or not math.isfinite(p_value):
        return Cell()
    return Cell(value=p_value, format=".3f", text="< 0.001" if p_value < 0.001 else "")


def measure_cell(
    results: StudyResults, strategy: str, measure: str, point: Point | None = None, model: int = 0
) -> Cell:
    """A measure of a study, with its 95% interval."""
    estimate, paths = results.estimate(strategy, measure, point, model), results.study.paths
    if measure in EVENTS:
        return probability_cell(round(estimate.value * paths), paths)
    if measure in SIZES and math.isnan(estimate.value):
        return Cell(text="none seen")
    cell = estimate_cell(estimate, SHOWN[measure].format)
    defined = paths - results.undefined(strategy, measure, point, model)
    return cell if cell.text else cell.model_copy(update={"interval": interval(measure, estimate, defined)})

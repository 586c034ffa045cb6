"""A constant multiple: the table of gap probabilities, and the bounds that the paper states."""

import math
from itertools import product

import pandas as pd

from cppilab.core.text import setting
from cppilab.papers.benameur_prigent_2014.funds import PAPER
from cppilab.papers.benameur_prigent_2014.settings import ConstantBounds, GapProbabilities
from cppilab.papers.contents import Body, table
from cppilab.papers.exhibits import number, panel
from cppilab.papers.printed import Judge
from cppilab.report.model import Cell
from cppilab.studies.results import Results

_JUDGE = Judge(PAPER, "gap-probability")
_FORMULAS = {
    "published": "With the convention that gives the print",
    "described": "By the paper's own formula",
}
_METHODS = {
    "worst_loss": ("Worst loss", "The sample's largest"),
    "empirical": ("Quantile of the maximum loss", "Empirical"),
    "normal": ("Quantile of the maximum loss", "Normal"),
    "student": ("Quantile of the maximum loss", "Student t"),
    "gev": ("Extreme value theory", "Block maxima"),
    "gpd": ("Extreme value theory", "Peaks over a threshold"),
}


def gap_probabilities(results: Results) -> pd.DataFrame:
    """By formula, case and frequency: the `exact` probability, and a simulated `value` with its `error`."""
    return results.experiment("gap_probabilities")["probabilities"].set_index(
        ["formula", "case", "frequency"]
    )


@table("Gap probabilities", "Chance that a constant multiple breaks the floor", key="gap-probability")
def gaps(results: Results) -> Body:
    settings, frame = results.settings("gap_probabilities", GapProbabilities), gap_probabilities(results)

    def cell(place: int, formula: str, frequency: str) -> Cell:
        case, value = settings.cases[place], frame["exact"][formula, place, frequency]
        if formula != "published":
            return number(value, ".4f" if value >= 0.01 else ".1e")
        key = f"m={case.multiple:g},sigma={case.volatility:g},mu={case.drift:g}/{frequency}"
        # The paper prints four decimals, or five digits.
        return _JUDGE.computed(key, value, ".4f" if value >= 1e-3 else ".4e" if value else ".0f")

    columns = list(product(_FORMULAS, settings.frequencies))
    rows = [
        (
            f"{case.multiple:g}, {case.volatility:.0%}, {case.drift:.0%}",
            [cell(place, *each) for each in columns],
        )
        for place, case in enumerate(settings.cases)
    ]
    furthest = ((frame["value"] - frame["exact"]).abs() / frame["error"]).max()
    caption = (
        f"Over {settings.years} years of a geometric Brownian motion. The print's zeros and smallest values are "
        f"those of 1 − (1 − p)ⁿ as a computer rounds it. Importance sampling confirms the paper's own formula "
        f"to within {furthest:.1f} standard errors."
    )
    headings = [(_FORMULAS[formula], frequency.capitalize()) for formula, frequency in columns]
    return Body([panel(headings, rows, corner="m, σ, μ")], (), caption)


@table("Constant bounds", "The highest constant multiple, from the index's losses", data=["weekly", "daily"])
def bounds(results: Results) -> Body:
    settings, frame = (
        results.settings("constant_bounds", ConstantBounds),
        results.experiment("constant_bounds")["bounds"],
    )
    found = frame.set_index(["sample", "probability", "method"])["multiple"]
    columns = list(product(frame["sample"].unique(), settings.probabilities))

    def cell(multiple: float) -> Cell:
        return (
            number(multiple) if math.isfinite(multiple) else Cell(text="∞" if multiple > 0 else "no estimate")
        )

    rows = [
        (heading, [cell(found[*each, method]) for each in columns]) for method, heading in _METHODS.items()
    ]
    headings = [
        (f"{settings.series[sample].frequency.capitalize()} trading", f"ε = {setting(chance)}")
        for sample, chance in columns
    ]
    blocks = " or ".join(f"{series.block} {series.frequency}" for series in settings.series.values())
    caption = (
        f"The floor holds for {settings.years} years with probability 1 − ε, if steps are independent. The paper and "
        f"the review state these bounds and print no values. We take blocks of {blocks} returns and the largest "
        f"{settings.tail_share:.0%} as peaks, and do not allow for the error of a fit."
    )
    failures = frame[frame["multiple"].isna()].drop_duplicates("method").to_dict("records")
    notes = [
        f"{_METHODS[each['method']][1]}, in the first cell with no estimate: {each['note']}."
        for each in failures
    ]
    return Body(
        [panel(headings, rows)],
        notes,
        caption,
    )

"""The table of gap probabilities."""

from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

from cppilab.measures.estimate import Estimate
from cppilab.papers.benameur_prigent_2014.names import PAPER
from cppilab.papers.benameur_prigent_2014.settings import GapFormula, GapProbabilities
from cppilab.papers.printed import Judge
from cppilab.papers.readings import Reading
from cppilab.report.cells import estimate_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

_Maker = Callable[[int, str], Cell]


def gap_probabilities(results: Results) -> pd.DataFrame:
    """By formula, case and frequency: the `exact` probability, and a simulated `value` with its `error`."""
    return results.experiment("gap_probabilities")["probabilities"].set_index(
        ["formula", "case", "frequency"]
    )


def gap_table(results: Results, reading: Reading) -> Table:
    """The printed convention beside the stated formula; or the stated formula beside Monte Carlo."""
    settings = results.settings("gap_probabilities", GapProbabilities)
    frame, judge = gap_probabilities(results), Judge(PAPER, "gap-probability", scored=reading == "published")
    found = frame.to_dict("index")

    def exact(formula: str, number: int, frequency: str) -> Cell:
        case, value = settings.cases[number], found[formula, number, frequency]["exact"]
        if formula != reading:
            return Cell(value=value, format=_format(value))
        key = f"m={case.multiple:g},sigma={case.volatility:g},mu={case.drift:g}/{frequency}"
        # The paper prints four decimals, or five digits.
        return judge.computed(key, value, ".4f" if value >= 1e-3 else ".4e" if value >= 1e-13 else ".2e")

    def simulated(formula: str, number: int, frequency: str) -> Cell:
        row = found[formula, number, frequency]
        return estimate_cell(Estimate(row["value"], row["error"]), _format(row["exact"]))

    titles = {name: _title(formula) for name, formula in settings.formulas().items()}
    if reading == "published":
        makers = {titles[name]: partial(exact, name) for name in ("published", "described")}
        panels = [_panel(settings, "", makers)]
        caption = (
            "The first four columns follow the printed values. The last four follow the paper's own formula."
        )
        note = (
            "We infer that the printed values use the annual drift μ for each step, and 3% on cash. A printed 0 "
            "is taken as anything under 5×10⁻¹⁴, which is the rounding noise of 1 − (1 − p)ⁿ."
        )
    else:
        panels = [
            _panel(
                settings,
                titles[name],
                {"Formula": partial(exact, name), "Monte Carlo": partial(simulated, name)},
            )
            for name in ("described", "with_cash")
        ]
        furthest = ((frame["value"] - frame["exact"]).abs() / frame["error"]).max()
        caption = (
            "The paper's formula, then the same with interest on cash. Monte Carlo is within "
            f"{furthest:.1f} standard errors of each value."
        )
        note = f"Monte Carlo uses importance sampling, on about {settings.draws:,} simulated steps a cell."
    steps = ", ".join(map(str, settings.frequencies.values()))
    return Table(
        key=f"gap-probability-{reading}",
        label="Gap probabilities",
        title=f"Chance that a constant multiple breaks the floor in {settings.years} years",
        caption=caption,
        reading=reading,
        panels=panels,
        notes=[
            note,
            f"Geometric Brownian motion, with {steps} steps a year. The paper's repeated rows appear once.",
        ],
    )


def _panel(settings: GapProbabilities, title: str, makers: Mapping[str, _Maker]) -> Panel:
    rows = [
        Row(
            label=f"{case.multiple:g}, {case.volatility:.0%}, {case.drift:.0%}",
            cells=[make(number, frequency) for make in makers.values() for frequency in settings.frequencies],
        )
        for number, case in enumerate(settings.cases)
    ]
    columns = [
        Column(label=name.capitalize(), group=group) for group in makers for name in settings.frequencies
    ]
    return Panel(title=title, corner="m, σ, μ", columns=columns, rows=rows)


def _title(formula: GapFormula) -> str:
    cash = f"cash at {formula.rate:.0%}" if formula.rate else "no interest on cash"
    return f"Drift {'μ·Δt' if formula.scale_drift else 'μ'} a step, {cash}"


def _format(probability: float) -> str:
    return ".4f" if probability >= 0.01 else ".2e"

"""The table of bounds on a constant multiple."""

from typing import Any

import pandas as pd

from cppilab.core.text import setting
from cppilab.papers.benameur_prigent_2014.settings import ConstantBounds
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

_METHODS = {
    "worst_loss": ("Worst loss", "The sample's largest"),
    "empirical": ("Quantile of the maximum loss", "Empirical"),
    "normal": ("Quantile of the maximum loss", "Normal"),
    "student": ("Quantile of the maximum loss", "Student t"),
    "gev": ("Extreme value theory", "Block maxima"),
    "gpd": ("Extreme value theory", "Peaks over a threshold"),
}


def bounds_table(results: Results) -> Table:
    """Each method's bound, for every sample and probability."""
    settings = results.settings("constant_bounds", ConstantBounds)
    panels, failures = [], []
    if (frame := results.experiment("constant_bounds").get("bounds")) is not None:
        found = frame.set_index(["sample", "probability", "method"]).to_dict("index")
        pairs = [(sample, each) for sample in frame["sample"].unique() for each in settings.probabilities]
        names = {
            sample: f"{series.frequency.capitalize()} trading" for sample, series in settings.series.items()
        }
        columns = [Column(label=f"ε = {setting(each)}", group=names[sample]) for sample, each in pairs]
        rows = [
            Row(label=label, group=group, cells=[_cell(found[*pair, method]) for pair in pairs])
            for method, (group, label) in _METHODS.items()
        ]
        panels = [Panel(columns=columns, rows=rows)]
        failures = [
            f"{_METHODS[method][1]}, {column.group.lower()}, {column.label}: {found[*pair, method]['note']}."
            for method in _METHODS
            for pair, column in zip(pairs, columns, strict=True)
            if pd.isna(found[*pair, method]["multiple"])
        ]
    blocks = " or ".join(f"{series.block} {series.frequency}" for series in settings.series.values())
    return Table(
        key="constant-bounds",
        label="Constant bounds",
        title=f"The highest constant multiple whose floor holds for {settings.years} years with probability 1 − ε",
        caption=(
            "The paper states these bounds and prints no values. Any multiple above the first row would have "
            "broken the floor within the sample."
        ),
        panels=panels,
        notes=[
            f"Our choices: ε, blocks of {blocks} returns, and the largest {settings.tail_share:.0%} as peaks.",
            "Steps are taken as independent, cash earns nothing, and the error of each fit is not allowed for.",
            *failures,
            *results.notes(*settings.series),
        ],
        missing=results.missing(*settings.series),
    )


def _cell(bound: dict[Any, Any]) -> Cell:
    if pd.isna(bound["multiple"]):
        return Cell(text="–")
    return Cell(value=bound["multiple"]) if bound["multiple"] < float("inf") else Cell(text="∞")

"""Sections 3.2 and 3.3: bounds from extreme values, and what more frequent trading achieves."""

import math

import pandas as pd

from cppilab.core.text import counted, setting
from cppilab.papers.mancinelli_review.settings import History, JumpPaths
from cppilab.papers.mancinelli_review.wording import example_note, model_notes, paths_note
from cppilab.report.cells import probability_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

_METHODS = {
    "worst_loss": "Worst week in the sample",
    "empirical": "Empirical quantile",
    "normal": "Normal law",
    "student": "Student t law",
    "gev": "Extreme values: half-yearly maxima",
    "gpd": "Extreme values: peaks over a threshold",
}


def bounds_table(results: Results) -> Table:
    """The largest constant multiple, by each way of estimating the worst week."""
    settings, panels, notes = results.settings("history", History), [], []
    if (bounds := results.experiment("history").get("bounds")) is not None:
        rows = [
            Row(label=_METHODS[str(method)], cells=[_bound_cell(multiple) for multiple in found["multiple"]])
            for method, found in bounds.groupby("method", sort=False)
        ]
        group = f"Probability of a breach in {counted(settings.years, 'year')}"
        columns = [Column(label=setting(chance), group=group) for chance in settings.probabilities]
        panels = [Panel(columns=columns, rows=rows)]
        notes = [
            f"{_METHODS[bound['method']]}, at {setting(bound['probability'])}: {bound['note']}."
            for bound in bounds[bounds["multiple"].isna()].to_dict("records")
        ]
    return Table(
        key="extremes",
        label="§3.2 Extremes",
        title="The largest multiple on the index's weekly returns",
        caption=(
            "After Bertrand and Prigent (2016). A multiple above the first row's would have broken its floor "
            "in the sample. These are point estimates, which take weeks as independent."
        ),
        panels=panels,
        notes=[*notes, *results.notes(settings.sample)],
        missing=results.missing(settings.sample),
    )


def frequency_table(results: Results) -> Table:
    """The shortfall probability by model and by how often the fund trades."""
    settings, gaps = results.settings("jump_paths", JumpPaths), results.experiment("jump_paths")["gaps"]
    rows = [
        Row(
            label=str(model),
            cells=[
                *(probability_cell(int(hits), settings.paths) for hits in found["hits"]),
                Cell(value=found["continuous"].iloc[0], format=".2%"),
            ],
        )
        for model, found in gaps.groupby("model", sort=False)
    ]
    columns = [
        Column(label=counted(each, "step"), group="Simulated, trading every") for each in settings.intervals
    ]
    return Table(
        key="frequency",
        label="§3.3 Trading",
        title="The shortfall probability as trading becomes continuous",
        caption=(
            "Without jumps the probability goes to 0. With jumps at a constant rate it goes to that of a "
            "fall larger than 1/m, whatever the volatility does."
        ),
        panels=[Panel(columns=[*columns, Column(label="Continuous", group="Closed form")], rows=rows)],
        notes=[example_note(settings.example), *model_notes(*settings.models), paths_note(settings)],
    )


def _bound_cell(multiple: float) -> Cell:
    if pd.isna(multiple):
        return Cell(text="no estimate")
    return Cell(value=multiple, format=".1f") if math.isfinite(multiple) else Cell(text="no bound")

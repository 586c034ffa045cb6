"""The fitted model, and the numbers behind Figure 3."""

from collections.abc import Callable

from cppilab.measures.distribution import quantile
from cppilab.measures.estimate import mean
from cppilab.papers.benameur_prigent_2011.comparisons import OUTCOMES, Comparisons
from cppilab.papers.benameur_prigent_2011.funds import (
    STUDY,
    VARIED,
    funds_of,
    label,
    named,
    parameter_notes,
    varying,
)
from cppilab.papers.benameur_prigent_2011.settings import BASELINE
from cppilab.report.cells import SHOWN, estimate_cell, measure_cell, probability_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results, StudyResults

_RISKS = ("drawdown", "shortfall", "margin")


def simulation_notes(results: Results) -> list[str]:
    """For beside any exhibit of the study."""
    found = results.study(STUDY)
    paths = [*found.notes(), *results.notes(STUDY)] if found else []
    return [*parameter_notes(funds_of(results.inputs.studies[STUDY].study)), *paths]


def model_table(results: Results) -> Table:
    """The estimates that stand in for the paper's, which it does not print."""

    def panels(found: StudyResults) -> list[Panel]:
        estimates = found.fit().estimates
        cells = [Cell(value=each.value, error=each.error, format=".4f") for each in estimates]
        columns = [Column(label=each.name) for each in estimates]
        return [Panel(columns=columns, rows=[Row(label="Estimate", cells=cells)])]

    caption = (
        "After a weekly log return y with the shock z, the next has the mean alpha0 + alpha1·y, and its variance "
        "follows ln σ′² = c0 + d1·ln σ² + gamma·(|z| − √(2/π)) + xi·z. With xi below 0, falls raise it the most."
    )
    found = results.study(STUDY)
    notes = ["The paper refers to Nelson (1991) for its parameters and prints none, so we fit our own."]
    table = _table(results, "Model", "The volatility model", caption, panels)
    return table.model_copy(
        update={"notes": [*notes, *(found.fit().notes if found else []), *results.notes(STUDY)]}
    )


def final_table(results: Results) -> Table:
    """Every strategy's return and risk."""

    def panels(found: StudyResults) -> list[Panel]:
        study = Comparisons(found)
        rows = [
            Row(
                label=label(study.funds, name),
                cells=[
                    estimate_cell(mean(study.values(name)), ".1%", interval=True),
                    estimate_cell(quantile(study.values(name), 0.5), ".1%", interval=True),
                    probability_cell(int(study.values(name, "below").sum()), found.study.paths),
                    *(measure_cell(found, name, measure) for measure in _RISKS),
                ],
            )
            for name in study.funds.strategies
        ]
        labels = [
            OUTCOMES["final"].label,
            "Median",
            OUTCOMES["below"].label,
            *(SHOWN[each].label for each in _RISKS),
        ]
        return [Panel(columns=[Column(label=each) for each in labels], rows=rows)]

    caption = (
        "Values with 95% intervals. A shortfall is ending under the guarantee. A margin above its initial size is a "
        "floor that has risen."
    )
    return _table(results, "Final values", "Return and risk at maturity", caption, panels)


def paired_table(results: Results) -> Table:
    """The differences behind the findings."""

    def panels(found: StudyResults) -> list[Panel]:
        study = Comparisons(found)

        def row(group: str, text: str, name: str, other: str) -> Row:
            cells = [
                estimate_cell(study.difference(name, other, each), ".2%", interval=True) for each in OUTCOMES
            ]
            return Row(group=group, label=text, cells=cells)

        others = [name for name in named(study.funds) if name != BASELINE]
        rows = [
            row("The VaR margin less another strategy", label(study.funds, name), BASELINE, name)
            for name in others
        ]
        for parameter in VARIED:
            names = varying(study.funds, parameter)
            if len(names) > 1:
                cautious, *_, bold = names
                text = f"{names[cautious]} less {names[bold]}"
                rows.append(row("A cautious VaR margin less a bold one", text, cautious, bold))
        return [Panel(columns=[Column(label=each.label) for each in OUTCOMES.values()], rows=rows)]

    caption = "Differences on common paths, with 95% intervals. They cover the simulation's error, and not the model's."
    return _table(results, "Paired tests", "Differences between the strategies", caption, panels)


def _table(
    results: Results, name: str, title: str, caption: str, panels: Callable[[StudyResults], list[Panel]]
) -> Table:
    found = results.study(STUDY)
    return Table(
        key=name.lower().replace(" ", "-"),
        label=name,
        title=title,
        caption=caption,
        panels=[panel for panel in panels(found) if panel.rows] if found else [],
        notes=simulation_notes(results),
        missing=results.missing(STUDY),
    )

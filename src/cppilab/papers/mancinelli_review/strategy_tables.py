"""Section 4: the strategies side by side, on simulated paths and on history."""

from cppilab.core.text import counted, setting
from cppilab.papers.mancinelli_review.settings import History
from cppilab.papers.mancinelli_review.strategy_claims import STUDY
from cppilab.papers.mancinelli_review.wording import model_notes, strategies_note, strategy_label
from cppilab.report.cells import SHOWN, measure_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results
from cppilab.studies.spec import build_strategies

PRICE_INDEX = "The index pays no dividends here, and trading costs nothing."

_MEASURES = ("total", "drawdown", "shortfall", "shortfall_size", "cash_lock", "exposure")
_HISTORICAL = {
    "total": "Mean return",
    "drawdown": "Mean drawdown",
    "shortfall": "Funds with a shortfall",
    "cash_lock": "Funds in cash lock",
    "exposure": "Mean exposure",
    "worst": "Worst return",
}


def simulated_table(results: Results) -> Table:
    """A panel for each path model."""
    study, panels, notes = results.inputs.studies[STUDY].study, [], []
    if found := results.study(STUDY):
        for number, model in enumerate(study.models):
            rows = [
                Row(
                    label=strategy_label(name),
                    cells=[measure_cell(found, name, each, model=number) for each in _MEASURES],
                )
                for name in study.strategies
            ]
            columns = [Column(label=SHOWN[each].label) for each in _MEASURES]
            panels.append(Panel(title=model.label, columns=columns, rows=rows))
            notes += found.fit(number).notes
        notes.insert(0, found.notes()[0] + " The other models have as many paths.")
    return Table(
        key="simulated-funds",
        label="§4 Simulated funds",
        title="The strategies on common paths",
        caption=(
            "A shortfall is ending under the guarantee, which buy-and-hold and the constant mix do not promise. "
            "Cash lock is an exposure under 1% in the last step."
        ),
        panels=panels,
        notes=[
            *notes,
            *model_notes(*study.models),
            strategies_note(study.at({})),
            "Options are priced at their fixed volatility under every model, so the option-based funds' returns "
            "depend on how well it fits.",
            *results.notes(STUDY),
        ],
        missing=results.missing(STUDY),
    )


def history_table(results: Results) -> Table:
    """A fund from every week's start."""
    settings, frames, panels = results.settings("history", History), results.experiment("history"), []
    notes = list(frames["notes"]["note"]) if frames else []
    if (summary := frames.get("summary")) is not None:
        rows = [
            Row(
                label=strategy_label(str(name)),
                cells=[
                    *(Cell(value=found[measure], format=".1%") for measure in _HISTORICAL),
                    Cell(text=f"{found['worst_start']:%Y-%m-%d}"),
                ],
            )
            for name, found in summary.iterrows()
        ]
        panels = [
            Panel(columns=[Column(label=label) for label in (*_HISTORICAL.values(), "Its start")], rows=rows)
        ]
        span = summary.iloc[0]
        notes.insert(
            0,
            f"{span['funds']:,} funds, started weekly from {span['first']:%Y-%m-%d} to {span['last']:%Y-%m-%d}.",
        )
    return Table(
        key="historical-funds",
        label="§4 Historical funds",
        title=f"Funds of {counted(settings.years, 'year')} from every week's start",
        caption=(
            "The funds overlap, so one crash strikes all that are alive in it. These are counts of what happened, "
            "not probabilities, and they have no intervals."
        ),
        panels=panels,
        notes=[*notes, *history_notes(results)],
        missing=results.missing(settings.sample),
    )


def history_notes(results: Results) -> list[str]:
    """What the funds on history rest on."""
    settings = results.settings("history", History)
    return [
        f"Cash earns {setting(settings.rate)} throughout. {PRICE_INDEX}",
        strategies_note(build_strategies(settings.strategies, settings.fund)),
        *results.notes(settings.sample),
    ]

"""Section 4: the strategies side by side, on simulated paths and on history."""

import pandas as pd

from cppilab.core.text import counted, setting
from cppilab.engine.outcome import EVENTS
from cppilab.papers.contents import Body, figure, simulated, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.mancinelli_review.funds import (
    PRICE_INDEX,
    STUDY,
    model_notes,
    strategies_note,
    strategy_label,
)
from cppilab.papers.mancinelli_review.settings import History
from cppilab.report.cells import SHOWN, measure_cell
from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Cell
from cppilab.report.style import series_styles
from cppilab.studies.results import Results
from cppilab.studies.spec import build_strategies

_MEASURES = ("total", "drawdown", "cash_lock", "exposure")
_HISTORICAL = {
    "total": "Mean return",
    "drawdown": "Mean drawdown",
    "shortfall": "Funds with a shortfall",
    "cash_lock": "Funds in cash lock",
    "exposure": "Mean exposure",
    "worst": "Worst return",
}


@table(
    "§4 Simulated funds",
    "The strategies on common paths",
    "A shortfall is ending under the guarantee, which buy-and-hold and the constant mix do not promise. Cash lock is "
    "an exposure under 1% in the last step. Options are priced at one volatility under every model.",
    key="simulated-funds",
    data=[STUDY],
)
def outcomes(results: Results) -> Body:
    found = simulated(results, STUDY)
    study, models = found.study, range(len(found.study.models))
    columns = [(study.models[0].label, SHOWN[each].label, each, 0) for each in _MEASURES]
    columns += [(SHOWN["shortfall"].label, study.models[k].label, "shortfall", k) for k in models]
    rows = [
        (strategy_label(name), [measure_cell(found, name, each, model=k) for _, _, each, k in columns])
        for name in study.strategies
    ]
    notes = [strategies_note(study.at({})), found.notes()[0], *model_notes(*study.models)]
    notes += [note for k in models for note in found.fit(k).notes]
    return Body([panel([each[:2] for each in columns], rows)], notes)


@figure(
    "§4 Lives",
    "The cushion strategies on the index's history",
    "A fund with no cushion holds only cash, and its line goes flat whatever the index does. TIPP's floor follows "
    "its peak, and the minimum exposure never leaves the market.",
    key="lives",
    data=["spx-weekly"],
)
def lives(results: Results) -> Body:
    if (paths := results.experiment("history").get("paths")) is None:
        return Body(None)
    starts = paths.groupby("start")
    canvas, panels = new_figure(2, len(starts), height=3.8)
    for place, (_, funds) in enumerate(starts):
        by_strategy = funds.set_index("date").groupby("strategy", sort=False)
        for axes, column in zip(panels[place :: len(starts)], ("value", "exposure"), strict=True):
            for (name, fund), style in zip(by_strategy, series_styles(len(by_strategy)), strict=True):
                axes.plot(fund[column], linewidth=1, color=style["color"], label=strategy_label(str(name)))
            dress(
                axes,
                f"From {funds['date'].min():%Y-%m-%d}" * (column == "value"),
                "date",
                column.capitalize(),
            )
    legend(canvas)
    return Body(canvas, _history_notes(results))


@table("§4 Historical funds", "Funds from every week's start", key="historical-funds", data=["spx-weekly"])
def starts(results: Results) -> Body:
    frames = results.experiment("history")
    if (summary := frames.get("summary")) is None:
        return Body(None, frames["notes"]["note"])
    rows = [
        (
            strategy_label(str(name)),
            [
                *(_historical(found, each) for each in _HISTORICAL),
                Cell(text=f"{found['worst_start']:%Y-%m-%d}"),
            ],
        )
        for name, found in summary.iterrows()
    ]
    span, life = summary.iloc[0], counted(results.settings("history", History).years, "year")
    caption = (
        f"{span['funds']:,} funds of {life}, started from {span['first']:%Y-%m-%d} to {span['last']:%Y-%m-%d}. They "
        "overlap, so one crash strikes many: these are counts of what happened, not probabilities."
    )
    notes = [*frames["notes"]["note"], *_history_notes(results)]
    return Body([panel([*_HISTORICAL.values(), "Its start"], rows)], notes, caption)


def _historical(found: pd.Series, measure: str) -> Cell:
    """An event is counted, as a share would round a few funds to none."""
    if measure in EVENTS:
        return number(round(found[measure] * found["funds"]), ",.0f")
    return number(found[measure], ".1%")


def _history_notes(results: Results) -> list[str]:
    settings = results.settings("history", History)
    funds = build_strategies(settings.strategies, settings.fund)
    return [strategies_note(funds), PRICE_INDEX.format(setting(settings.rate))]

"""What the answers rest on: the fitted models, the fund's terms and the data."""

import math

from cppilab.core.files import read_json
from cppilab.core.frequency import STEP_NAME
from cppilab.core.text import counted, setting
from cppilab.report.cells import p_value_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.strategies.presets import PRESETS
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_values
from cppilab.studies.results import Results
from cppilab.study_chapter.design import Design, subject
from cppilab.study_chapter.exhibits import heading
from cppilab.study_chapter.words import life, values

_FRICTIONS = ("trading_cost", "fee", "borrowing_spread", "rebalance_every", "band", "lag", "max_exposure")


def fits_table(design: Design) -> Table:
    rows, notes = [], []
    for model in design.models:
        fit, label = design.found.fit(model), design.label(model)
        rows += [
            Row(label=each.name, group=label, cells=[_number(each.value), _number(each.error), Cell()])
            for each in fit.estimates
        ] or [Row(label="No parameters", group=label, cells=[Cell()] * 3)]
        rows += [
            Row(
                label=each.name,
                group=label,
                cells=[_number(each.statistic), Cell(), p_value_cell(each.p_value)],
            )
            for each in fit.diagnostics
        ]
        notes += [f"{label}: {note}" for note in fit.notes]
    columns = [Column(label=label) for label in ("Value", "Standard error", "p-value")]
    return Table(
        **heading("fits"),
        caption="Each model's parameters, then any tests of its fit. A p-value under 0.05 means that the model misses "
        "something in the history.",
        panels=[Panel(columns=columns, rows=rows)],
        notes=[
            *(notes or ["No path model failed or fell back to a simpler one."]),
            *dict.fromkeys(
                note for file in design.found.files.forecasters for note in read_json(file)["notes"]
            ),
            "Drifts, volatilities and intensities are annual; block lengths and GARCH parameters are in steps. "
            "Jarque-Bera tests for normal shocks, which Student t errors and filtered simulation do not assume.",
        ],
    )


def terms_table(results: Results) -> Table:
    name, study, _ = subject(results)
    found, step = results.study(name), STEP_NAME[study.frequency]
    rate = f"the rates in {study.rate}" if isinstance(study.rate, str) else f"{setting(study.rate)} a year"
    if found and isinstance(study.rate, str):
        rate = (
            f"{setting(found.rate)} a year in simulations, the last of {rate}; in backtests, each date's own"
        )
    terms = {
        "Life": f"{life(study)}, valued every {step} ({counted(study.life, 'step')})",
        "Guarantee": f"{setting(study.guarantee)} of the capital",
        "Rate on cash": rate,
        "Limit on the chance of a shortfall": setting(study.shortfall_limit),
    }
    shared = {key: Strategy.model_fields[key].default for key in _FRICTIONS} | study.fund
    terms |= {
        str(Strategy.model_fields[key].description): values({key: value}) for key, value in shared.items()
    }
    fund = [Row(label=label, cells=[Cell(text=text)]) for label, text in terms.items()]

    shared, presets, strategies = shared | {"guarantee": study.guarantee}, study.presets(), []
    for label, strategy in study.at({}).items():
        own = {key: value for key, value in used_values(strategy).items() if value != shared.get(key)}
        preset = PRESETS[presets[label]]
        cells = [Cell(text=f"{preset.label}. {preset.summary}"), Cell(text=values(own))]
        strategies.append(Row(label=label, cells=cells))
    return Table(
        **heading("terms"),
        caption="As the configuration sets them. A strategy's own value replaces the fund's.",
        panels=[
            Panel(title="The fund", columns=[Column(label="Setting")], rows=fund),
            Panel(
                title="The strategies",
                columns=[Column(label="Preset"), Column(label="Parameters")],
                rows=strategies,
            ),
        ],
        notes=["The command “cppilab strategies” says what each parameter means."],
    )


def data_table(results: Results) -> Table:
    name, study, samples = subject(results)
    statistics, closes, panels = results.statistics(name), results.series(name), []
    if statistics is not None and closes is not None:
        simple, year, step = (
            statistics.loc["simple"].to_dict(),
            study.steps_per_year,
            STEP_NAME[study.frequency],
        )
        cells = {
            "Returns": Cell(value=simple["count"], format=",.0f"),
            "Mean, annual": _number(simple["mean"] * year, ".1%"),
            "Volatility, annual": _number(simple["sd"] * math.sqrt(year), ".1%"),
            "Skewness": _number(simple["skew"], ".2f"),
            "Kurtosis": _number(simple["kurt"], ".2f"),
            f"Worst {step}": _number(simple["min"], ".1%"),
            "Its date": Cell(text=f"{closes.pct_change().iloc[1:].idxmin():%Y-%m-%d}"),
        }
        row = Row(label=results.inputs.samples[name].name, cells=list(cells.values()))
        panels = [Panel(columns=[Column(label=label) for label in cells], rows=[row])]
    return Table(
        **heading("data"),
        caption=f"The {study.frequency} returns that the models are fitted to. Dividends count only if the prices "
        "include them.",
        panels=panels,
        notes=results.notes(*samples),
        missing=results.missing(*samples),
    )


def _number(value: float | None, style: str = "") -> Cell:
    if value is None or not math.isfinite(value):
        return Cell()
    return Cell(value=value, format=style or (",.1f" if abs(value) >= 1000 else ".4g"))

"""What the answers rest on: the fitted models, the fund's terms and the data."""

import math

from cppilab.core.files import read_json
from cppilab.core.frequency import STEP_NAME
from cppilab.core.text import counted, listed, setting
from cppilab.models.fit import Parameter
from cppilab.models.spec import ParetoTailSpec
from cppilab.report.cells import p_value_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.strategies.strategy import Strategy
from cppilab.studies.results import Results
from cppilab.study_chapter.case import Case, subject
from cppilab.study_chapter.words import description, life, promise, values

_MATURITIES = (0.25, 1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0)
_FRICTIONS = {
    "trading_cost": ("Cost of a trade", 0.0),
    "fee": ("Fee a year", 0.0),
    "max_exposure": ("Highest exposure", 1.0),
}


def fits_table(case: Case) -> Table:
    rows, notes, tail = [], [], ParetoTailSpec()
    if tail not in case.study.models:
        rows += [_estimate(each, tail.label) for each in case.verdict.tail]
    for model in range(len(case.study.models)):
        fit, label = case.found.fit(model), case.label(model)
        rows += [_estimate(each, label) for each in fit.estimates] or [
            Row(label="No parameters", group=label, cells=[Cell()] * 3)
        ]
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
        key="fits",
        label="",
        title="The fitted path models",
        caption="Each model's parameters, then any tests of its fit. A p-value under 0.05 means that the model misses "
        "something in the history.",
        panels=[Panel(columns=columns, rows=rows)],
        notes=[
            *(notes or ["No path model failed or fell back to a simpler one."]),
            *dict.fromkeys(
                note for file in case.found.files.forecasters for note in read_json(file)["notes"]
            ),
            "Drifts, volatilities and intensities are annual; block lengths and GARCH parameters are in steps."
            + " Jarque-Bera tests for normal shocks, which Student t errors and filtered simulation do not assume."
            * any("Jarque" in row.label for row in rows),
        ],
    )


def terms_table(results: Results) -> Table:
    study = subject(results).study
    step = STEP_NAME[study.frequency]
    terms = {
        "Life": f"{life(study)}, valued every {step} ({counted(study.life, 'step')})",
        "Paid in each month": study.contribution and f"{setting(study.contribution)} of the first capital",
        "Payments": study.payments
        and f"those in {study.payments}, after a first capital of {study.capital:,g}",
        "Basket": len(study.weights) > 1
        and listed([f"{setting(w)} {key}" for key, w in study.weights.items()]),
        "Dividend yield added": study.dividend_yield and setting(study.dividend_yield),
        "Safe asset": study.safe_asset,
        "Rate on cash": _rate(study.rate),
        "Yield curve": study.curve and (study.curve if isinstance(study.curve, str) else "as typed in"),
        "Limit on the chance of failure": setting(study.shortfall_limit),
    }
    for key, (label, usual) in _FRICTIONS.items():
        share = study.fund.get(key, usual)
        terms[label] = "no limit" if share is None else setting(share)
    others = {key: x for key, x in study.fund.items() if key not in _FRICTIONS}
    terms |= {str(Strategy.model_fields[key].description): values({key: x}) for key, x in others.items()}
    fund = [Row(label=label, cells=[Cell(text=str(text))]) for label, text in terms.items() if text]
    shared, presets = (
        study.fund | {"guarantee": study.guarantee, "contribution": study.contribution},
        study.presets(),
    )
    strategies = [
        Row(
            label=label,
            cells=[Cell(text=description(presets[label], each, shared)), Cell(text=promise(each, study))],
        )
        for label, each in study.at({}).items()
    ]
    return Table(
        key="terms",
        label="",
        title="The fund's terms and strategies",
        caption="As the configuration sets them. A strategy's own value replaces the fund's.",
        panels=[
            Panel(title="The fund", columns=[Column(label="Setting")], rows=fund),
            Panel(
                title="The strategies",
                columns=[Column(label="Rules"), Column(label="Promise")],
                rows=strategies,
            ),
        ],
        notes=["The command “cppilab strategies” says what each parameter means."],
    )


def rates_table(case: Case) -> list[Table]:
    """None for a constant rate, which is among the terms."""
    prospect, years = case.examination.prospect, case.years
    if not prospect.rates and not isinstance(case.study.rate, str):
        return []
    maturities = sorted(
        {years, *(each for each in _MATURITIES if each < years)} if prospect.rates else {years}
    )
    columns = [Column(label=counted(round(each, 2), "year")) for each in maturities]
    cells = [Cell(value=prospect.zero_rate(each), format=".2%") for each in maturities]
    return [
        Table(
            key="rates",
            label="",
            title="The rates at launch",
            caption="The last that are known at the sample's end, continuously compounded. They price the "
            "guarantee in simulations and stress tests. A backtest uses the rates known on each of its dates.",
            panels=[Panel(corner="Maturity", columns=columns, rows=[Row(label="Zero rate", cells=cells)])],
            notes=prospect.notes,
        )
    ]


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
        key="data",
        label="",
        title="The data",
        caption=f"The {study.frequency} returns that the models are fitted to. Dividends count only if the prices "
        "include them.",
        panels=panels,
        notes=results.notes(*samples),
        missing=results.missing(*samples),
    )


def _estimate(found: Parameter, model: str) -> Row:
    return Row(label=found.name, group=model, cells=[_number(found.value), _number(found.error), Cell()])


def _rate(rate: float | str | None) -> str:
    if isinstance(rate, float):
        return f"{setting(rate)} a year"
    return f"those of {rate}" if rate else "the short end of the curve"


def _number(value: float | None, style: str = "") -> Cell:
    if value is None or not math.isfinite(value):
        return Cell()
    return Cell(value=value, format=style or (",.1f" if abs(value) >= 1000 else ".4g"))

"""The sample's statistics, and the model's estimates and diagnostics."""

from cppilab.models.fit import Diagnostic, Parameter
from cppilab.papers.benameur_prigent_2014.names import PAPER
from cppilab.papers.printed import Judge
from cppilab.papers.readings import Reading
from cppilab.report.cells import p_value_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

_SAMPLE = "weekly"
_STATISTICS = {
    "mean": "Mean",
    "max": "Maximum",
    "min": "Minimum",
    "sd": "Deviation",
    "skew": "Skewness",
    "kurt": "Kurtosis",
}
SYMBOLS = {"alpha0": "α₀", "alpha1": "α₁", "c0": "c₀", "d1": "d₁", "gamma": "γ", "xi": "ξ"}
_OTHER_SAMPLE = (
    "The paper counts 2,217 weekly returns, 30 more than its stated period holds, so its sample is not quite "
    "ours. Which weeks it used is unexplained."
)


def descriptive_table(results: Results, reading: Reading) -> Table:
    """The moments and extremes of the weekly returns."""
    judge, frame = Judge(PAPER, "descriptive", scored=reading == "published"), results.statistics(_SAMPLE)
    kind = "simple" if reading == "published" else "log"
    if frame is None:
        cells = [Cell(), *(judge.no_data(name, ".4f", results.missing(_SAMPLE)) for name in _STATISTICS)]
    else:
        reason = results.reason(_SAMPLE, _OTHER_SAMPLE)
        cells = [Cell(value=frame["count"][kind], format=",.0f")]
        cells += [judge.computed(name, frame[name][kind], ".4f", reason) for name in _STATISTICS]
    columns = [Column(label=label) for label in ("Weeks", *_STATISTICS.values())]
    return Table(
        key=f"descriptive-{reading}",
        label="Descriptive statistics",
        title="Weekly returns of the S&P 500",
        caption="A normal law has a skewness of 0 and a kurtosis of 3.",
        reading=reading,
        panels=[Panel(columns=columns, rows=[Row(label=f"{kind.capitalize()} returns", cells=cells)])],
        notes=[
            "The paper speaks of log returns, but its printed extremes are those of simple returns. Its text puts "
            "the largest fall at 16%, and its table at 18.20%.",
            *results.notes(_SAMPLE),
        ],
        missing=results.missing(_SAMPLE),
    )


def egarch_table(results: Results, reading: Reading) -> Table:
    """The estimates with their standard errors, and the tests of the residuals."""
    judge, found = Judge(PAPER, "egarch", scored=reading == "published"), results.study(reading)
    fit = found.fit() if found else None
    # After a fallback to another model, a name such as gamma means something else.
    estimates = {each.name: each for each in fit.estimates} if fit and not fit.notes else {}
    lack = " ".join(fit.notes) if fit else results.missing(reading)
    reason = results.reason(reading, _OTHER_SAMPLE)
    rows = [
        Row(
            label=symbol,
            cells=_estimate_cells(judge, estimates[name], reason)
            if name in estimates
            else [judge.no_data(name, ".5g", lack), Cell(), Cell(), Cell()],
        )
        for name, symbol in SYMBOLS.items()
    ]
    labels = ("Estimate", "Standard error", "t ratio", "From printed, in errors")
    panels = [Panel(title="Estimates", columns=[Column(label=label) for label in labels], rows=rows)]
    if fit and fit.diagnostics:
        columns = [Column(label="Statistic"), Column(label="p-value")]
        panels.append(
            Panel(title="Diagnostics", columns=columns, rows=list(map(_diagnostic_row, fit.diagnostics)))
        )
    convention = {
        "published": "The printed estimates fit simple returns over the whole sample, so those are used here.",
        "described": "Log returns over the estimation period, as the text states.",
    }
    return Table(
        key=f"egarch-{reading}",
        label="EGARCH estimates",
        title="The AR(1)-EGARCH(1,1) model of weekly returns",
        caption=(
            "A negative ξ means that a fall raises the volatility more than a rise does. A small p-value marks "
            "something that the model misses; for Jarque-Bera, that the shocks are not normal."
        ),
        reading=reading,
        panels=panels,
        notes=[
            "Y(t) = α₀ + α₁·Y(t−1) + σ·z, and ln σ′² = c₀ + d₁·ln σ² + γ·(|z| − √(2/π)) + ξ·z. "
            "Normal pseudo-likelihood, with robust standard errors.",
            convention[reading],
            *(fit.notes if fit else []),
            *results.notes(reading),
        ],
        missing=results.missing(reading),
    )


def _estimate_cells(judge: Judge, estimate: Parameter, reason: str) -> list[Cell]:
    cell, error = judge.computed(estimate.name, estimate.value, ".5g", reason), estimate.error
    if not error or not cell.printed:
        return [cell, Cell(), Cell(), Cell()]
    distance = Cell(value=(estimate.value - cell.printed.value) / error, format="+.2f")
    return [
        cell,
        Cell(value=error, format="#.2g"),
        Cell(value=estimate.value / error, format=".1f"),
        distance,
    ]


def _diagnostic_row(diagnostic: Diagnostic) -> Row:
    p_value = p_value_cell(diagnostic.p_value)
    return Row(label=diagnostic.name, cells=[Cell(value=diagnostic.statistic, format=",.2f"), p_value])

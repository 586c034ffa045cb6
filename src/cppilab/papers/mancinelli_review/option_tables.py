"""Section 5: sensitivities, the hedge, the fee and the protected note."""

import math
from collections.abc import Hashable
from typing import Any

from cppilab.core.text import counted, setting
from cppilab.measures.estimate import Estimate
from cppilab.papers.mancinelli_review.check_tables import priced_notes
from cppilab.papers.mancinelli_review.settings import Hedging, Note, Options
from cppilab.papers.mancinelli_review.wording import UNITS, paths_note
from cppilab.report.cells import estimate_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.studies.results import Results

RISKS = {"unhedged_risk": "No hedge", "delta_risk": "Delta hedge", "residual_risk": "Mean-variance hedge"}

_GREEKS = {
    "plain": "Price, plain sampling",
    "price": "Price, reduced variance",
    "delta": "Delta",
    "gamma": "Gamma",
    "vega": "Vega",
    "rho": "Rho",
    "theta": "Theta",
}
_FEES = {"up_front": "Paid on top", "deducted": "Deducted at the start", "running": "Running, a year"}
_DIGITS = 9  # smaller values and errors are rounding in the differences


def greeks_table(results: Results) -> Table:
    """Equation 26 by Monte Carlo."""
    settings, greeks = results.settings("options", Options), results.experiment("options")["greeks"]
    rows = [
        Row(
            label=label,
            group=str(case),
            cells=[
                estimate_cell(Estimate(*each), ".5f")
                for each in found.loc[found["quantity"] == name, ["value", "error"]].round(_DIGITS).to_numpy()
            ],
        )
        for case, found in greeks.groupby("case", sort=False)
        for name, label in _GREEKS.items()
    ]
    columns = [Column(label=setting(strike), group="Strike") for strike in greeks["strike"].unique()]
    return Table(
        key="greeks",
        label="§5.1 Greeks",
        title="Calls on CPPI and their sensitivities",
        caption="Equation 26, for a capital of 1. The two prices use as many paths each: compare their errors.",
        panels=[Panel(columns=columns, rows=rows)],
        notes=[
            "Delta and gamma are with respect to the fund's value, vega to the asset's volatility, rho to the rate "
            "and theta to a year's passing. A change of 1 is 100%.",
            "Variance is reduced by antithetic pairs, two control variates, and sampling large cushions more often.",
            *priced_notes(settings),
            paths_note(settings),
        ],
    )


def hedge_table(results: Results) -> Table:
    """The risk that each hedge leaves."""
    settings = results.settings("hedging", Hedging)
    rows = [
        Row(
            label=_trading(hedge["trades"]),
            group=hedge["case"],
            cells=[
                *(Cell(value=hedge[name], format=".2%") for name in ("price", "delta_position", "position")),
                *(_simulated(hedge, risk, ".2%") for risk in RISKS),
            ],
        )
        for hedge in results.experiment("hedging")["hedges"].to_dict("records")
    ]
    columns = [
        Column(label="Price"),
        *(Column(label=label, group="Held in the asset today") for label in list(RISKS.values())[1:]),
        *(Column(label=label, group="Risk left") for label in RISKS.values()),
    ]
    return Table(
        key="hedge",
        label="§5.1 Hedge",
        title=f"Hedging a sold put struck at {setting(settings.strike)}",
        caption=(
            "After Wang and Tsoi (2013). The risk is the standard deviation of the hedger's final error. The "
            "hedger trades on the fund's own dates, and a negative holding is a short sale."
        ),
        panels=[Panel(columns=columns, rows=rows)],
        notes=hedge_notes(settings),
    )


def hedge_notes(settings: Hedging) -> list[str]:
    """What the hedges rest on."""
    return [*priced_notes(settings), f"{settings.paths:,} simulated paths. {UNITS}"]


def fee_table(results: Results) -> Table:
    """The price of the guarantee, charged in three ways."""
    rows = [
        Row(
            label=_trading(fee["trades"]),
            group=fee["case"],
            cells=[
                Cell(value=1e4 * fee[name], format=".2e" if fee[name] < 1e-6 else ".2f") for name in _FEES
            ],
        )
        for fee in results.experiment("hedging")["fees"].to_dict("records")
    ]
    return Table(
        key="gap-fee",
        label="§5.1 Gap fee",
        title="The issuer's fair fee, in basis points",
        caption=(
            "Closed forms for the put at the guarantee. A fee taken from the fund shrinks the cushion and so the "
            "risk, which makes it lower than one paid on top."
        ),
        panels=[Panel(columns=[Column(label=label) for label in _FEES.values()], rows=rows)],
        notes=priced_notes(results.settings("hedging", Hedging)),
    )


def note_table(results: Results) -> Table:
    """The participation that each minimum exposure leaves."""
    settings, notes = results.settings("note", Note), results.experiment("note")["notes"]
    rows = [
        Row(
            label=setting(minimum),
            cells=[
                _simulated(note, name, ".2%")
                for note in notes[notes["minimum"] == minimum].to_dict("records")
                for name in ("call", "participation")
            ],
        )
        for minimum in notes["minimum"].unique()
    ]
    columns = [
        Column(label=label, group=case)
        for case in notes["case"].unique()
        for label in ("One call", "Participation")
    ]
    return Table(
        key="note",
        label="§5.2 Note",
        title="A bond and calls on CPPI with a minimum exposure",
        caption=(
            f"The bond pays {setting(settings.protection)} and costs {notes['bond'].iloc[0]:.2%}. The rest buys calls "
            f"struck at {setting(settings.strike)}, whose number is the participation in the fund's gain."
        ),
        panels=[Panel(corner="Minimum exposure", columns=columns, rows=rows)],
        notes=[
            "The fund never borrows: L = 1 in equation 27.",
            *priced_notes(settings),
            paths_note(settings),
        ],
    )


def _trading(trades: float) -> str:
    return f"{counted(trades, 'trade')} a year" if math.isfinite(trades) else "Continuous trading"


def _simulated(row: dict[Hashable, Any], name: str, format: str) -> Cell:
    return estimate_cell(Estimate(row[name], round(row[f"{name}_error"], _DIGITS)), format)

"""Section 5: options on CPPI, their hedge, the fee for the guarantee, and the protected note."""

import math

from cppilab.core.text import setting
from cppilab.measures.estimate import Estimate
from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.mancinelli_review.funds import example_note, jumps_note
from cppilab.papers.mancinelli_review.gaps import by_trades
from cppilab.papers.mancinelli_review.settings import Hedging, Note, Options
from cppilab.report.cells import estimate_cell
from cppilab.report.figures import legend, new_figure
from cppilab.report.model import Cell
from cppilab.report.style import series_styles
from cppilab.studies.results import Results

_RISKS = {"unhedged_risk": "No hedge", "delta_risk": "Delta hedge", "residual_risk": "Mean-variance hedge"}
_GREEKS = ("price", "delta", "gamma", "vega", "rho", "theta")
_FEES = {"up_front": "Paid on top", "deducted": "Deducted at the start", "running": "Running, a year"}


@table("§5.1 Greeks", "Calls on CPPI and their sensitivities", key="greeks")
def greeks(results: Results) -> Body:
    settings = results.settings("options", Options)
    found = results.experiment("options")["greeks"].set_index("quantity")
    rows = [
        (
            (each["case"].iloc[0], f"Strike {setting(each['strike'].iloc[0])}"),
            [_simulated(each["value"][name], each["error"][name], ".4f") for name in _GREEKS],
        )
        for _, each in found.groupby(["case", "strike"], sort=False)
    ]
    caption = (
        f"Equation 26 for a capital of 1, on {settings.paths:,} paths with {settings.example.trades} trades a year and "
        "reduced variance. Delta and gamma are with respect to the fund's value, and theta to a year's passing."
    )
    return Body([panel(map(str.capitalize, _GREEKS), rows)], _notes(settings), caption)


@figure("§5.1 Hedge", "What hedging a sold put leaves", key="residual-risk")
def hedge(results: Results) -> Body:
    settings, hedges = results.settings("hedging", Hedging), results.experiment("hedging")["hedges"]
    canvas, panels = new_figure(1, 2, height=2.3, sharey=True)
    for axes, (case, found) in zip(panels, hedges.groupby("case", sort=False), strict=True):
        for (risk, label), style in zip(_RISKS.items(), series_styles(len(_RISKS)), strict=True):
            by_trades(axes, found["trades"], found[risk], found[f"{risk}_error"], label=label, **style)
        dress(axes, str(case), "Trades a year", "Risk left, of the capital" * (axes is panels[0]))
    panels[0].set_ylim(bottom=0)
    legend(canvas)
    caption = (
        f"The standard deviation of the hedger's final error, for a strike of {setting(settings.strike)}. Without "
        "jumps, frequent trading hedges the put away. With them, some risk stays at any frequency."
    )
    return Body(canvas, _notes(settings), caption)


@table(
    "§5.1 Gap fee",
    "The issuer's fair fee, in basis points",
    "Closed forms for the put at the guarantee. A fee taken from the fund shrinks the cushion and so the risk, which "
    "makes it lower than one paid on top.",
    key="gap-fee",
)
def fee(results: Results) -> Body:
    fees = results.experiment("hedging")["fees"]
    rows = [
        (
            (str(case), label),
            [number(1e4 * each, ".1e" if 0 < each < 1e-6 else ".2f") for each in found[name]],
        )
        for case, found in fees.groupby("case", sort=False)
        for name, label in _FEES.items()
    ]
    columns = [
        ("Trades a year", f"{each:g}" if math.isfinite(each) else "∞") for each in fees["trades"].unique()
    ]
    return Body([panel(columns, rows)], _notes(results.settings("hedging", Hedging)))


@table("§5.2 Note", "A bond and calls on CPPI with a minimum exposure", key="note")
def note(results: Results) -> Body:
    settings, notes = results.settings("note", Note), results.experiment("note")["notes"]
    rows = [
        (
            (str(case), label),
            [_simulated(x, error, ".1%") for x, error in found[[name, f"{name}_error"]].to_numpy()],
        )
        for case, found in notes.groupby("case", sort=False)
        for name, label in {"call": "One call", "participation": "Participation"}.items()
    ]
    caption = (
        f"The bond pays {setting(settings.protection)} and costs {notes['bond'].iloc[0]:.2%}. The rest buys calls "
        f"struck at {setting(settings.strike)}, whose number is the participation in the fund's gain. The fund has a "
        f"multiple of {settings.example.multiple:g}, runs for {settings.example.years} years and never borrows."
    )
    columns = [("Minimum exposure", setting(each)) for each in notes["minimum"].unique()]
    return Body([panel(columns, rows)], [jumps_note(settings.jumps)], caption)


def _simulated(value: float, error: float, format: str) -> Cell:
    """What lies beyond nine digits is rounding in the differences."""
    return estimate_cell(Estimate(round(value, 9), round(error, 9)), format)


def _notes(settings: Options | Hedging) -> list[str]:
    return [example_note(settings.example), jumps_note(settings.jumps)]

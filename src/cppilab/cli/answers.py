"""The answer of `cppilab backtest`."""

import math
from pathlib import Path

from cppilab.api.history import backtest
from cppilab.cli.funding import load_terms, tell_notes
from cppilab.cli.inputs import Typed, parameters
from cppilab.cli.terminal import show_csv, show_rows, tell, working
from cppilab.core.text import setting
from cppilab.engine.measures import ROUNDING
from cppilab.report.cells import SHOWN
from cppilab.rules.rule import FloorRule, Rule
from cppilab.strategies.presets import PRESETS, build_strategy
from cppilab.strategies.state import guarantee
from cppilab.strategies.strategy import Strategy
from cppilab.studies.backtest import Backtest
from cppilab.study_chapter.words import description

_MEASURES = ("exposure", "vol", "drawdown", "sharpe", "turnover", "costs")
Rows = list[tuple[str, str]]


def show_backtest(typed: Typed) -> None:
    preset, values = typed["strategy"], parameters(typed)
    strategy = build_strategy(preset, values)
    if typed["plot"]:
        from cppilab.cli.plot import check_target

        check_target(Path(typed["plot"]))
    prices, keywords = load_terms(typed)
    terms = {name: typed[name] for name in ("start", "end", "horizon", "maturity", "frequency")}
    with working("Running the fund"):
        result = backtest(prices, preset, **terms, **keywords | values)
    tell_notes(result.notes, keywords)
    if typed["plot"]:
        from cppilab.cli.plot import plot_backtest

        plot_backtest(result.history, preset, PRESETS[preset].label, Path(typed["plot"]))
        tell([f"Wrote {typed['plot']}."])
    capital = typed["capital"] or 1.0
    if typed["csv"]:
        tell([result.rates])
        show_csv(result.history[["value", "floor", "exposure"]] * [capital, capital, 1])
    else:
        dates = result.history.index
        period = f"{dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}, {len(dates) - 1} {typed['frequency']} steps"
        saves = result.measures["paid_in"] > 1 or result.measures["withdrawn"] > 0
        rows = _plan(result, capital) if saves else _fund(result, strategy, typed["capital"])
        show_rows(
            f"{named(preset, strategy)}\n{period}\n{result.rates}", rows + _record(result, saves, capital)
        )


def named(preset: str, strategy: Strategy) -> str:
    """The strategy in a line, with its guarantee."""
    return description(preset, strategy, {"guarantee": None})


def amount(value: float, scale: float) -> str:
    """Money, with more digits where the amounts are small."""
    return f"{value:z,.{2 if scale >= 100 else 4}f}"


def _fund(result: Backtest, strategy: Strategy, capital: float | None) -> Rows:
    final, measures = result.history["value"].iloc[-1], result.measures
    money = f" ({amount(capital * final, capital)})" if capital else ""
    rows = [("Final value", f"{final:.2%} of the capital{money}")]
    floor = next((rule for rule in strategy.rules() if isinstance(rule, FloorRule)), None)
    if share := guarantee(strategy):
        rows.append((f"Guarantee of {setting(share)}", _outcome(result, "shortfall", "missed", "met")))
    if floor and type(floor).mark is not Rule.mark:
        promise = f"Promise, now {measures['owed']:.2%}" if math.isfinite(measures["owed"]) else "Promise"
        rows.append((promise, _outcome(result, "failure", "broken", "kept")))
    return rows


def _outcome(result: Backtest, event: str, bad: str, good: str) -> str:
    if result.measures[event] > 0:
        return f"{bad} by {100 * result.measures[f'{event}_size']:.3g}% of the capital"
    return good if result.matured else "not yet due" if event == "shortfall" else f"{good} so far"


def _plan(result: Backtest, capital: float) -> Rows:
    measures = result.measures
    money = {name: amount(capital * value, capital * measures["paid_in"]) for name, value in measures.items()}
    kept = "none" if result.matured else "none so far"
    return [
        ("Paid in", money["paid_in"]),
        *([("Withdrawn", money["withdrawn"])] if measures["withdrawn"] else []),
        ("Final value", money["final"]),
        ("Owed", money["owed"]),
        ("Shortfall against what is owed", money["failure_size"] if measures["failure"] else kept),
        (
            "Internal rate of return",
            f"{measures['irr']:.2%} a year" if math.isfinite(measures["irr"]) else "undefined",
        ),
    ]


def _record(result: Backtest, saves: bool, capital: float) -> Rows:
    history, measures = result.history, result.measures
    under = history["value"] < history["target_floor"] - ROUNDING
    total = measures["total"] if len(history) > 1 else 0.0
    rows = {
        "First under the guarantee's floor": f"{under.idxmax():%Y-%m-%d}" if under.any() else "never",
        "Total return"
        + ", without payments" * bool(saves): f"{total:.2%} (the asset: {history['asset'].iloc[-1] - 1:.2%})",
        "Final exposure": f"{history['exposure'].iloc[-1]:.1%}",
    }
    defined = [name for name in _MEASURES if math.isfinite(measures[name])]
    rows |= {SHOWN[name].label: format(measures[name], SHOWN[name].format) for name in defined}
    if saves:
        rows[SHOWN["costs"].label] = amount(capital * measures["costs"], capital * measures["paid_in"])
    return list(rows.items())

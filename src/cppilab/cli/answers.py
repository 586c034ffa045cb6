"""The quick answers: a backtest, and today's allocation."""

import json
import math
from dataclasses import asdict
from pathlib import Path

from cppilab.api.allocation import Allocation, allocate
from cppilab.api.history import backtest
from cppilab.cli.inputs import Typed, load_prices, load_rates, parameters
from cppilab.cli.terminal import show_csv, show_rows, tell, working
from cppilab.core.frequency import STEP_NAME
from cppilab.core.text import setting
from cppilab.engine.measures import ROUNDING
from cppilab.report.cells import SHOWN
from cppilab.strategies.presets import PRESETS, build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.studies.backtest import Backtest
from cppilab.study_chapter.words import description

_MEASURES = ("exposure", "vol", "drawdown", "sharpe", "turnover", "costs")
_COMPILING = "Running the fund (the first run compiles the engine)"


def show_backtest(typed: Typed) -> None:
    preset, values = typed["strategy"], parameters(typed)
    strategy = build_strategy(preset, values)
    if typed["plot"]:
        from cppilab.cli.plot import check_target

        check_target(Path(typed["plot"]))
    closes, rates = load_prices(typed), load_rates(typed)
    terms = {name: typed[name] for name in ("start", "end", "horizon", "frequency")}
    with working(_COMPILING):
        result = backtest(closes, preset, **rates, **terms, **values)
    tell(result.notes, "note: ")
    if typed["plot"]:
        from cppilab.cli.plot import plot_backtest

        plot_backtest(result.history, preset, PRESETS[preset].label, Path(typed["plot"]))
        tell([f"Wrote {typed['plot']}."])
    if typed["csv"]:
        show_csv(result.history[["value", "floor", "exposure"]])
    else:
        dates = result.history.index
        period = f"{dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}, {len(dates) - 1} {typed['frequency']} steps"
        show_rows(f"{_named(preset, strategy)}\n{period}", _summary(result, strategy))


def show_allocation(typed: Typed) -> None:
    preset, values = typed["strategy"], parameters(typed)
    strategy = build_strategy(preset, values)
    closes, rates = load_prices(typed), load_rates(typed, required=True)
    terms = {name: typed[name] for name in ("start", "horizon", "maturity", "on", "capital", "frequency")}
    with working(_COMPILING):
        found = allocate(closes, preset, **rates, **terms, **values)
    tell(found.notes, "note: ")
    if typed["json"]:
        print(json.dumps(asdict(found), indent=2, default=str))
    else:
        step = STEP_NAME[typed["frequency"]]
        left = f"{found.steps_left} {step}{'s' * (found.steps_left != 1)} to maturity"
        title = f"{_named(preset, strategy)}\nOn {found.date}: started on {found.start}, {left}"
        show_rows(title, _holdings(found, step, typed["capital"]))


def _named(preset: str, strategy: Strategy) -> str:
    return description(preset, strategy, {"guarantee": None})


def _summary(result: Backtest, strategy: Strategy) -> list[tuple[str, str]]:
    history, measures = result.history, result.measures
    final, under = history["value"].iloc[-1], history["value"] < history["target_floor"] - ROUNDING
    if not result.matured:
        outcome = "not yet due"
    else:
        outcome = (
            f"missed by {100 * (strategy.guarantee - final):.3g}% of the capital"
            if measures["shortfall"]
            else "met"
        )
    rows = [
        ("Final value", f"{final:.2%} of the capital"),
        (f"Guarantee of {setting(strategy.guarantee)}", outcome),
        ("First under the guarantee's floor", f"{under.idxmax():%Y-%m-%d}" if under.any() else "never"),
        ("Total return", f"{final - 1:.2%} (the asset: {history['asset'].iloc[-1] - 1:.2%})"),
        ("Final exposure", f"{history['exposure'].iloc[-1]:.1%}"),
    ]
    defined = [name for name in _MEASURES if math.isfinite(measures[name])]
    return rows + [(SHOWN[name].label, format(measures[name], SHOWN[name].format)) for name in defined]


def _holdings(found: Allocation, step: str, capital: float) -> list[tuple[str, str]]:
    def amount(value: float) -> str:
        return f"{value:z,.{2 if capital >= 100 else 4}f}"

    def fall(size: float | None) -> str:
        if size is None:
            return f"no fall in one {step} can do it"
        return f"{size:.2%} in one {step}" if size else "none: the fund is already there or below"

    margin = f", of which margin {amount(found.margin)}" if found.margin else ""
    order = f"{'buy' if found.trade > 0 else 'sell'} {amount(abs(found.trade))}" if found.trade else "none"
    rows = [
        ("Value", amount(found.value)),
        ("Floor", amount(found.floor) + margin),
        ("Cushion", amount(found.cushion)),
        ("Held in the asset", amount(found.held)),
        ("Trade", order),
        ("Exposure after it", f"{amount(found.invested)} ({found.exposure:.2%} of value)"),
        ("Fall that breaches the floor", fall(found.breach_fall)),
    ]
    return [*rows, ("Fall that also uses up the margin", fall(found.gap_fall))] if found.margin else rows

"""The answer of `cppilab allocate`: one fund's trade, or the orders of many accounts."""

import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from cppilab.api.accounts import allocate_accounts
from cppilab.api.allocation import Allocation, allocate
from cppilab.cli.answers import Rows, amount, named
from cppilab.cli.funding import load_terms, tell_notes
from cppilab.cli.inputs import Typed, load_accounts, parameters
from cppilab.cli.terminal import show_rows, tell, working
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME
from cppilab.core.text import counted
from cppilab.report.orders import check_target, orders_csv, write_orders
from cppilab.strategies.presets import build_strategy

STALE, BREACHED = 3, 4
"""Exit codes, with --check. 1 is bad input, and 2 an unknown option."""


def show_allocation(typed: Typed) -> int:
    """Gives the exit code."""
    preset, values = typed["strategy"], parameters(typed)
    title = named(preset, build_strategy(preset, values))
    _check_options(typed)
    prices, keywords = load_terms(typed, rate_required=True)
    keywords |= {name: typed[name] for name in ("start", "horizon", "maturity", "on", "frequency", "max_age")}
    answer = _one_fund if typed["accounts"] is None else _accounts
    stale, breached = answer(typed, title, prices, keywords | values)
    return (STALE if stale else BREACHED if breached else 0) if typed["check"] else 0


def _check_options(typed: Typed) -> None:
    if typed["accounts"] is None:
        if typed["orders"] is not None:
            raise InputError("--orders: needs a file of --accounts")
        return
    for name in ("value", "held", "state", "json"):
        if typed[name] or isinstance(typed[name], float):
            raise InputError(f"--{name}: is for one fund, and has no effect with --accounts")
    if typed["orders"] is not None:
        orders, accounts = Path(typed["orders"]), Path(typed["accounts"])
        if orders.exists() and accounts.exists() and orders.samefile(accounts):
            raise InputError(f"--orders {orders}: is the file of accounts. Name another file.")
        check_target(orders)


def _one_fund(typed: Typed, title: str, prices: Any, keywords: dict[str, Any]) -> tuple[bool, bool]:
    position = {"value": typed["value"], "held": typed["held"], "state": _state(typed["state"] or [])}
    with working("Reviewing the fund"):
        found = allocate(prices, typed["strategy"], **position, **keywords)
    tell_notes(found.notes, keywords)
    if typed["json"]:
        print(json.dumps(asdict(found), indent=2, default=str))
    else:
        step = STEP_NAME[typed["frequency"]]
        life = [f"started on {found.start}"] if found.start else []
        life += (
            [f"{counted(found.steps_left, 'trading day' if step == 'day' else step)} to maturity"]
            if found.steps_left
            else []
        )
        day = f"On {found.date}: {', '.join(life)}".removesuffix(": ")
        show_rows(f"{title}\n{day}\n{found.rates}", _holdings(found, step, typed["capital"] or found.value))
    return found.stale, found.breached


def _state(settings: list[str]) -> dict[str, Any]:
    state: dict[str, Any] = {}
    for setting in settings:
        name, equals, text = setting.partition("=")
        if not equals or (name := name.strip().replace("-", "_")) in state:
            raise InputError(f"--state {setting}: give each name once, as in --state peak=1200")
        state[name] = text.strip()
    return state


def _holdings(found: Allocation, step: str, scale: float) -> Rows:
    def money(value: float) -> str:
        return amount(value, scale)

    def fall(size: float | None) -> str:
        if size is None:
            return f"no fall in one {step} can do it"
        return f"{size:.2%} in one {step}" if size else "none: the fund is already there or below"

    margin = f", of which margin {money(found.margin)}" if found.margin else ""
    order = f"{'buy' if found.trade > 0 else 'sell'} {money(abs(found.trade))}" if found.trade else "none"
    rows = [
        ("Value", money(found.value)),
        ("Floor", money(found.floor) + margin),
        ("Cushion", money(found.cushion) + ": the floor is breached" * found.breached),
        ("Held in the asset", money(found.held)),
        ("Trade", order),
        ("Exposure after it", f"{money(found.invested)} ({found.exposure:.2%} of value)"),
        ("Fall that breaches the floor", fall(found.breach_fall)),
    ]
    rows += [("Fall that also uses up the margin", fall(found.gap_fall))] if found.margin else []
    rows.append(("Owed", money(found.owed)))
    kept = (f"{name}={value:.10g}" for name, value in found.state.items())
    return [*rows, ("State for the next review", " ".join(kept))] if found.state else rows


def _accounts(typed: Typed, title: str, prices: Any, keywords: dict[str, Any]) -> tuple[bool, bool]:
    with working("Reviewing the accounts"):
        orders = allocate_accounts(prices, load_accounts(typed), typed["strategy"], **keywords)
    about, trades, status = orders.attrs, orders["trade"], orders["status"]
    tell_notes(about["notes"], keywords)
    if about["stale"] and typed["check"]:
        tell(["The prices are stale, so no orders were written."], "error: ")
        return True, False
    breached = status.isin(("breached", "matured short"))
    if typed["orders"] is None:
        tell([about["rates"]])
        sys.stdout.write(orders_csv(orders))
    else:
        write_orders(orders, Path(typed["orders"]))
        scale = orders["value"].max()
        rows = [
            (side, f"{amount(abs(part.sum()), scale)} for {counted(len(part), 'account')}")
            for side, part in (("Buy", trades[trades > 0]), ("Sell", trades[trades < 0]))
        ]
        rows.append(("Net trade", amount(trades.sum(), scale)))
        rows += [
            (str(name).capitalize(), counted(int(n), "account"))
            for name, n in status.value_counts().items()
            if name != "ok"
        ]
        show_rows(f"{title}\nOn {about['date']}: {counted(len(orders), 'account')}\n{about['rates']}", rows)
        tell([f"Wrote {typed['orders']}."])
    if breached.any():
        first = str(breached.idxmax())[:60]
        tell(
            [f"Under the floor: {counted(int(breached.sum()), 'account')}, the first of them {first!r}."],
            "warning: ",
        )
    return about["stale"], bool(breached.any())

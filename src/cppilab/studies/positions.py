"""Today's trade for funds whose positions are known, in money, and the position that the rules would give."""

from dataclasses import replace

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.engine.measures import ROUNDING
from cppilab.engine.position import FALLS, decide_today, replay
from cppilab.engine.terms import Terms
from cppilab.forecasts.forecast import Forecast
from cppilab.markets.curve import is_typed_in
from cppilab.markets.timeline import Timeline
from cppilab.rules.rule import Inputs, Market
from cppilab.strategies import state
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import forecast_fields
from cppilab.studies.backtest import first_date, history_needed, outlook
from cppilab.studies.conventions import fed_returns
from cppilab.studies.funding import Funding
from cppilab.studies.needs import need_of
from cppilab.studies.today import FromLaunch, Lives, Today

_AMOUNTS = ("value", "floor", "margin", "held", "invested", "cost", "owed")


def forecasts(strategy: Strategy, today: Today, lives: Lives) -> tuple[Forecast, list[str]]:
    """The forecasts up to today, and notes. For one fund they run from its launch, if the history allows."""
    if not forecast_fields(strategy):
        return {}, []
    pace, series = _pace(today, lives), today.series
    steps = np.round((lives.due - lives.launched) / today.timeline.ticks_a_year * pace).clip(min=1)
    if strategy.quantile_scope == "horizon" and np.ptp(steps):
        raise InputError("quantile_scope: `horizon` needs accounts that all have the same life; use `step`")
    needed = history_needed(strategy, pace)
    last, _ = first_date(series, today.date.date(), needed, today.frequency)
    launch = last - int(lives.age[0])
    need = need_of(strategy, int(steps[0]), pace)
    assert need is not None
    first = launch if len(steps) == 1 and launch >= needed else last
    return outlook(need, forecast_fields(strategy), fed_returns(series.to_numpy()), first, pace)


def replayed(
    strategy: Strategy, today: Today, lives: Lives, funding: Funding, forecast: Forecast, capital: float
) -> tuple[dict[str, float], list[str]]:
    """The position of one fund that has followed its rules since its launch, before today's review."""
    launch, pace = lives.launch_dates[0], _pace(today, lives)
    if needed := history_needed(strategy, pace):
        first_date(today.series, launch.date(), needed, today.frequency)
    closes = pd.concat([today.closes.loc[[launch]], today.series[today.series.index > launch]])
    timeline, steps = FromLaunch(closes.index, today.frequency, lives.launched[0]), len(closes) - 1
    terms = funding.terms(timeline, np.arange(steps + 1)[:, None], lives.due, steps + 1, pace)  # type: ignore[arg-type]
    if today.unfinished and steps and terms.months is not None:  # What is monthly waits for the step's end.
        terms.months[-1] = terms.months[-2]
    payments, notes = funding.paid(closes.index, matures=False)
    found = replay(strategy, fed_returns(closes.to_numpy()), replace(terms, payments=payments), forecast)
    units = _units(strategy, today, terms.market(steps + 1), steps, capital)
    position = {state.public(name): float(np.ravel(found[name] * unit)[0]) for name, unit in units.items()}
    return {name: position[name] for name in ("value", "held", *state.relevant(strategy))}, notes


def review(
    strategy: Strategy,
    today: Today,
    lives: Lives,
    funding: Funding,
    forecast: Forecast,
    accounts: pd.DataFrame,
) -> pd.DataFrame:
    """A row for each of the `accounts`, which have `value`, `held`, and any of `payment` and their state.

    Its columns are those of `decide_today` in money, with the margin in the `floor`, and `trade`, `cushion`
    and `exposure`. The state's have their public names after "state ".
    """

    def column(name: str, otherwise: Floats | float) -> Floats:
        given = accounts[name].to_numpy(np.float64) if name in accounts else np.full(len(accounts), np.nan)
        return np.where(np.isnan(given), otherwise, given)

    new, payment = lives.age == 0, column("payment", 0.0)
    value = column("value", 0.0) + payment * new
    paid_in = column("paid_in", column("value", 0.0)) + payment * new
    scale = np.where(paid_in > 0, paid_in, 1.0)
    terms = _terms(strategy, today, lives, funding, payment * ~new / scale)
    units = _units(strategy, today, terms.market(4), 2, scale)
    given = {"value": value / scale, "held": column("held", 0.0) / scale, "base": paid_in / scale}
    for name in state.carried(strategy)[1:]:
        usual = np.where(new | (name not in state.USUALLY_ZERO), np.nan, 0.0)
        given[name] = column(state.public(name), usual) / units[name]
    if "margin" in given:
        given["margin"] = column("margin", given["margin"] * scale) / scale
    if state.uses_past_prices(strategy):
        given["price"] = today.closes.iloc[-1] / today.closes.loc[lives.launch_dates].to_numpy()

    found = decide_today(strategy, terms, given, forecast, (today.unfinished & ~new) | lives.matured)
    if strategy.rule("allocation").trades:  # A withdrawal's share of the holding is still to be sold.
        found["held"] = given["held"]
    change, whole = found["invested"] - found["held"], found["value"] - found["cost"]
    table = {name: found[name] * scale for name in _AMOUNTS}
    table["floor"] += table["margin"]
    table |= {
        "trade": np.where(np.abs(change) > ROUNDING, change, 0.0) * scale,
        "cushion": table["value"] - table["floor"],
        "exposure": found["invested"] / np.where(whole == 0, np.inf, whole),
        "target": found["target"] / np.where(found["value"] == 0, np.inf, found["value"]),
        "wanted": found["wanted"],
        "breached": found["breached"] > 0,
        **{name: np.where(lives.matured, np.nan, found[name]) for name in FALLS},
    }
    for name in state.carried(strategy):
        table[f"state {state.public(name)}"] = found[f"state {name}"] * units[name]
    return pd.DataFrame(table, index=accounts.index)


def rates_today(strategy: Strategy, today: Today, lives: Lives, funding: Funding) -> tuple[str, list[str]]:
    """The rates that today's floors use, in words, and notes on them."""
    date, curve = today.closes.index[-1:], funding.curve
    cash = f"Cash earns {funding.cash_rates(date)[0]:.2%} a year."
    if curve is None or not state.uses_maturity(strategy):
        return cash, []
    years = (lives.due - np.where(lives.age, today.tick, lives.launched)).clip(
        min=0
    ) / today.timeline.ticks_a_year
    zeros = funding.zero_rates(date.repeat(len(years)), years)
    span = " to ".join(dict.fromkeys(f"{rate:.2%}" for rate in (zeros.min(), zeros.max())))
    dated = "" if is_typed_in(curve) else f" of {curve.index[curve.index <= today.date][-1]:%Y-%m-%d}"
    return f"The curve{dated} gives {span} a year until maturity. {cash}", funding.notes(date, years.max())


def _units(strategy: Strategy, today: Today, market: Market, row: int, scale: Floats | float) -> Inputs:
    """What 1 of each of the engine's amounts is to a user, on the market's row of today."""
    fees = np.exp(strategy.fee * market.remaining[row])
    worth = {"margin": market.bond[row] * fees, "asset": today.closes.iloc[-1] * fees}
    names = ("value", "held", *state.carried(strategy))
    return {name: scale / worth.get(name, 1.0) if state.is_money(name) else 1.0 for name in names}


def _pace(today: Today, lives: Lives) -> int:
    return today.pace(lives.launch_dates[0] if len(lives.age) == 1 else today.date)


def _terms(strategy: Strategy, today: Today, lives: Lives, funding: Funding, payment: Floats) -> Terms:
    """On the launch, the step before today, today and the next. Rates are taken to stay as they are today."""
    count, year, dates = len(payment), today.timeline.ticks_a_year, today.series.index
    now = np.where(lives.age, today.tick, lives.launched)
    then = np.where(now < today.tick, today.tick, today.next_tick)
    ticks = np.stack([lives.launched, np.maximum(now - 1, lives.launched), now, then])
    years = (lives.due - ticks).clip(min=0) / year

    own = Timeline(lives.launch_dates.append(dates[-2:]), today.frequency)
    before, last = count, len(own.dates) - 1
    rows = np.stack(
        [np.arange(count), np.full(count, before), np.full(count, before if today.unfinished else last)]
    )
    months = own.months(rows).clip(min=0)[[1, 1, 2, 2]]

    # Only a rule that reads the first cushion needs the rates of the launch, which may be long ago.
    known = [today.closes.index[-1:].repeat(count)] * 4
    known[0] = lives.launch_dates if state.uses_first_cushion(strategy) else known[0]
    zeros = np.stack([funding.zero_rates(*pair) for pair in zip(known, years, strict=True)])
    quiet = np.zeros(count)
    return Terms(
        4,
        _pace(today, lives),
        zeros if funding.curve is None else float(funding.cash_rates(known[2][:1])[0]),
        times=(ticks - lives.launched) / year,
        maturity=(lives.due - lives.launched) / year,
        bond=None if funding.curve is None else np.exp(-zeros * years),
        payments=np.stack([quiet, quiet, payment, quiet]),
        months=months,
        reviews=np.tile((lives.age % strategy.rebalance_every == 0) & ~lives.matured, (4, 1)),
        pace=_pace(today, lives),
    )

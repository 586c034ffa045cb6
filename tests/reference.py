"""The strategies in plain Python, one path and one date at a time.

This is the specification that the engine is tested against. It shares no arithmetic with the engine:
where that has a closed form or Newton's method, this asks scipy.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from scipy.optimize import brentq, minimize_scalar
from scipy.special import log_ndtr, ndtr, ndtri_exp

from cppilab.strategies.strategy import Strategy

Outlook = Mapping[str, float]
PROMISE_AT_ALL_TIMES = ("open_ended", "yearly_reset", "flat_floor", "stepped_floor")


class World(NamedTuple):
    """One path's market. Each list is by date, up to maturity."""

    year: float
    times: list
    rates: list
    bonds: list | None = None
    safe: list | None = None
    payments: list | None = None

    @property
    def steps(self):
        return len(self.times) - 1


@dataclass
class Fund:
    """A fund on one date."""

    strategy: Strategy
    world: World
    date: int = 0
    value: float = 1.0
    paid_in: float = 1.0
    unspent: float = 1.0
    peak: float = 1.0
    """Or, under a yearly reset, the value on the last reset date."""
    stepped: float = 0.0
    price: float = 1.0
    reference_price: float = 1.0
    risky: float = 0.0
    margin: float = 0.0
    gearing: float = 0.0
    cashed_out: bool = False
    failed: bool = False
    orders: dict[int, float] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=lambda: {"triggers": 0, "no_rc": 0, "rc": 0})

    def discount(self, date: int) -> float:
        years = self.world.times[-1] - self.world.times[date]
        bond = self.world.bonds[date] if self.world.bonds else math.exp(-self.world.rates[date] * years)
        return bond * math.exp(self.strategy.fee * years)

    def months(self, date: int) -> int:
        return int(12 * self.world.times[max(date, 0)] + 1e-9)

    def starts_period(self, months: int) -> bool:
        return not months or self.months(self.date) // months > self.months(self.date - 1) // months

    @property
    def owed(self) -> float:
        """At maturity."""
        rule, guaranteed = self.strategy.floor_rule, self.strategy.guarantee * self.paid_in
        if rule in PROMISE_AT_ALL_TIMES:
            return 0.0
        return max(guaranteed, self.strategy.lock_in * self.peak) if rule == "high_water_mark" else guaranteed

    @property
    def promised(self) -> float:
        """At all times."""
        if self.strategy.floor_rule in ("tipp", "open_ended", "yearly_reset"):
            return self.strategy.lock_in * self.peak
        level = self.strategy.floor_rule in PROMISE_AT_ALL_TIMES
        return self.strategy.guarantee * self.paid_in + self.stepped if level else 0.0

    @property
    def floor(self) -> float:
        return max(self.owed * self.discount(self.date), self.promised)

    @property
    def cushion(self) -> float:
        return self.value - self.floor - self.margin

    @property
    def first_cushion(self) -> float:
        fixed = self.strategy.floor_rule in ("open_ended", "yearly_reset")
        return (
            1 - (self.strategy.lock_in if fixed else self.strategy.guarantee) * self.discount(0)
        ) * self.paid_in


def run_reference(strategy, returns, world, forecast):
    """The state after each date's trade."""
    fund = Fund(strategy, world)
    fund.margin = strategy.margin * fund.discount(0)
    if strategy.allocation in ("option", "synthetic_option"):
        fund.gearing = brentq(lambda gearing: _option(fund, gearing)[0] - 1, 1e-9, 1e3, xtol=1e-15)
    history = []
    for date in range(len(returns) + 1):
        fund.failed |= fund.value < fund.promised - 1e-12
        _pay(fund)
        _observe(fund)
        fund.failed |= date == world.steps and fund.value < fund.owed - 1e-12
        before, held = fund.value, fund.risky
        _rebalance(fund, {name: values[date] for name, values in forecast.items()})
        state = {"before": before, "value": fund.value, "target_floor": fund.floor, "margin": fund.margin}
        history.append({**state, "held": held, "invested": fund.risky, "failure": fund.failed, **fund.counts})
        if date < len(returns):
            _advance(fund, returns[date])
    return history


def _pay(fund: Fund) -> None:
    dated = fund.world.payments[fund.date] if fund.world.payments else 0.0
    months = fund.months(fund.date) - fund.months(fund.date - 1) if fund.date < fund.world.steps else 0
    if dated < 0 < fund.value:
        kept = max(1 + dated / fund.value, 0.0)
        for name in ("value", "risky", "paid_in", "unspent", "peak", "stepped", "margin"):
            setattr(fund, name, kept * getattr(fund, name))
    added = max(dated, 0.0) + months * fund.strategy.contribution
    for name in ("value", "paid_in", "unspent", "peak"):
        setattr(fund, name, added + getattr(fund, name))
    fund.margin += added * fund.strategy.margin * fund.discount(fund.date)


def _observe(fund: Fund) -> None:
    strategy = fund.strategy
    if strategy.floor_rule == "yearly_reset":
        fund.peak = max(fund.value, 0.0) if fund.starts_period(strategy.reset_months) else fund.peak
    elif strategy.floor_rule != "high_water_mark" or fund.starts_period(strategy.observe_months):
        fund.peak = max(fund.peak, fund.value)
    if strategy.floor_rule == "stepped_floor":
        levels = [level for mark, level in strategy.marks if fund.peak >= mark * fund.paid_in]
        fund.stepped = max([fund.stepped, *((level - strategy.guarantee) * fund.paid_in for level in levels)])


def _rebalance(fund: Fund, outlook: Outlook) -> None:
    strategy = fund.strategy
    if strategy.allocation == "option":
        fund.risky = _option(fund, fund.gearing)[1]
        return
    if fund.date % strategy.rebalance_every == 0 and (share := _order(fund, outlook)) is not None:
        fund.orders[fund.date and fund.date + strategy.lag] = share
    if fund.date not in fund.orders:
        return
    share = fund.orders[fund.date] if fund.value > 0 else 0.0
    if fund.date == 0 or share == 0 or abs(share - fund.risky / fund.value) > strategy.band:
        risky = share * fund.value
        for _ in range(60):
            risky = share * (fund.value - strategy.trading_cost * abs(risky - fund.risky))
        fund.value -= strategy.trading_cost * abs(risky - fund.risky)
        fund.risky = risky


def _order(fund: Fund, outlook: Outlook) -> float | None:
    """The share of value to hold, or None for no trade."""
    strategy = fund.strategy
    if strategy.allocation == "buy_and_hold" and not fund.unspent:
        return None
    share = _target(fund, outlook)
    fund.unspent = 0.0
    fund.cashed_out |= bool(strategy.cash_out) and fund.cushion < strategy.cash_out * fund.value
    if fund.cashed_out:
        return 0.0
    if strategy.multiple_band and fund.date and share > 0 and fund.cushion > 0:
        allowed = strategy.min_exposure <= fund.risky / fund.value <= (strategy.max_exposure or math.inf)
        if allowed and abs(fund.risky / fund.cushion - _multiple(fund, outlook)) <= strategy.multiple_band:
            return None
    return share


def _advance(fund: Fund, risky_return: float) -> None:
    strategy, world, date = fund.strategy, fund.world, fund.date
    years = world.times[date + 1] - world.times[date]
    if world.safe:
        growth = 1 + world.safe[date]
    elif world.bonds and strategy.safe_asset == "bond" and strategy.floor_rule not in PROMISE_AT_ALL_TIMES:
        growth = world.bonds[date + 1] / world.bonds[date]
    else:
        growth = math.exp(world.rates[date] * years)
    cash = fund.value - fund.risky
    cash *= growth * math.exp(strategy.borrowing_spread * years if cash < 0 else 0)
    fund.margin *= fund.discount(date + 1) / fund.discount(date)
    fund.date += 1
    fund.price *= 1 + risky_return
    fund.risky *= (1 + risky_return) * math.exp(-strategy.fee * years)
    fund.value = fund.risky + cash * math.exp(-strategy.fee * years)
    if strategy.allocation == "option":
        fund.value = _option(fund, fund.gearing)[0]


def _target(fund: Fund, outlook: Outlook) -> float:
    strategy = fund.strategy
    if fund.value <= 0:
        return 0.0
    if strategy.allocation == "cushion":
        multiple = _multiple(fund, outlook)
        if fund.value > fund.floor:
            _revise_margin(fund, multiple, outlook)
        share = _multiple(fund, outlook) * fund.cushion / fund.value
        if strategy.reference_price == "previous":
            fund.reference_price = fund.price
    elif strategy.allocation == "synthetic_option":
        share = _option(fund, fund.gearing)[1] / fund.value
    elif strategy.allocation == "buy_and_hold":
        share = (fund.risky + strategy.weight * fund.unspent) / fund.value
    elif strategy.allocation == "volatility_target":
        share = strategy.target_volatility / (outlook["volatility"] * math.sqrt(fund.world.year))
    else:
        share = 0.0 if strategy.allocation == "stop_loss" and fund.cushion <= 0 else strategy.weight
    return min(max(share, strategy.min_exposure), strategy.max_exposure or math.inf)


def _revise_margin(fund: Fund, m: float, outlook: Outlook) -> None:
    strategy, value, floor = fund.strategy, fund.value, fund.floor
    rule, crossed, low = strategy.floor_rule, fund.cushion <= 0, m * fund.cushion / value <= strategy.trigger
    if rule in ("fixed", "tipp", "high_water_mark", *PROMISE_AT_ALL_TIMES):
        return
    theta = _theta(fund, m, outlook)
    kind = "rc" if strategy.risk_control != "none" and theta < 0 else "no_rc"
    if crossed and (rule == "conditional" or strategy.on_crossing == "share"):
        kind = "no_rc"
    if kind == "rc":
        loss = strategy.threshold * (
            fund.first_cushion if strategy.threshold_base == "initial" else value - floor
        )
        margin = value + loss / theta - floor
    elif rule == "fixed_margin":
        margin = fund.margin * (1 - strategy.release)
    elif crossed and strategy.margin_share is not None:
        margin = strategy.margin_share * (value - floor)
    else:
        share = strategy.ratchet_level if rule == "ratchet" else strategy.trigger
        margin = value * (1 - share / m) - floor if m else 0.0
    margin = max(margin, 0.0)

    if rule in ("var_floor", "ratchet"):
        triggered = taken = margin > fund.margin and (rule == "ratchet" or kind == "rc")
    else:
        triggered = (crossed or theta < 0) if rule in ("ex_ante", "conditional") else low
        taken = triggered and m > 0 and (margin < fund.margin or rule == "conditional")
    fund.counts["triggers"] += triggered
    if taken:
        fund.margin = margin
        fund.counts[kind] += 1


def _theta(fund: Fund, m: float, outlook: Outlook) -> float:
    control = fund.strategy.risk_control
    if control != "gap":
        return (0 if control == "variation" else 1) + m * outlook.get("quantile", 0.0)
    if m <= 1:
        return 0.0
    a, b = outlook["mean"], outlook["volatility"]
    deep = ndtri_exp(
        math.log(fund.strategy.level(fund.world.steps)) + log_ndtr((math.log(1 - 1 / m) - a) / b)
    )
    return float(1 + m * (math.exp(a + b * deep) - 1))


def _multiple(fund: Fund, outlook: Outlook) -> float:
    strategy, rule = fund.strategy, fund.strategy.multiple_rule
    lowest, highest = strategy.min_multiple, strategy.max_multiple
    if rule == "constant":
        return strategy.multiple
    if rule == "eppi":
        factor = math.exp(strategy.exponent * math.log(fund.price / fund.reference_price))
        return min(max(strategy.multiple - 1 + factor, lowest), highest)
    if rule == "volatility_scaled":
        annual = outlook["volatility"] * math.sqrt(fund.world.year)
        return min(max(strategy.multiple * strategy.target_volatility / annual, lowest), highest)

    cushion = fund.cushion if fund.cushion > 0 else fund.value - fund.floor
    if cushion <= 0:
        return 0.0
    if rule == "exposure_function":
        exposure = (
            strategy.multiple * fund.first_cushion * (cushion / fund.first_cushion) ** strategy.cushion_power
        )
        return min(exposure / cushion, highest)
    kept = strategy.keep * (fund.first_cushion / cushion if strategy.keep_base == "initial" else 1)
    rate = fund.world.rates[fund.date] / fund.world.year
    if rule == "min_shortfall" and kept > 1:
        law = (kept, outlook["mean"] - rate, outlook["volatility"])
        found = minimize_scalar(shortfall, bounds=(lowest, highest), args=law, options={"xatol": 1e-10})
        return min((lowest, float(found.x), highest), key=lambda m: shortfall(m, *law))
    highest = lowest if rule == "min_shortfall" else highest
    tail = (1 + outlook["shortfall" if rule == "expected_shortfall" else "quantile"]) * math.exp(-rate) - 1
    if kept <= 1:
        return min((kept - 1) / tail, highest) if tail < 0 else highest
    return (kept - 1) / tail if tail > 0 and (kept - 1) / tail <= highest else 0.0


def shortfall(multiple: float, kept: float, a: float, b: float) -> float:
    """Φ_L(m)/C of Ben Ameur and Prigent (2014), for L = kept·C and a log return that is N(a, b²)."""
    if multiple + kept <= 1:
        return 0.0
    limit = (math.log1p((kept - 1) / multiple) - a) / b
    ratio = math.exp(a + b * b / 2 + log_ndtr(limit - b) - log_ndtr(limit))
    return kept - 1 + multiple * (1 - ratio)


def _option(fund: Fund, gearing: float) -> tuple[float, float]:
    strategy, time = fund.strategy, fund.world.times[fund.date]
    asset = gearing * fund.price * math.exp(-strategy.fee * time)
    deviation = strategy.option_volatility * math.sqrt(fund.world.times[-1] - time)
    legs = [(1, fund.floor)] + ([(-1, fund.floor * (1 + strategy.cap))] if strategy.cap else [])
    value, exposure = fund.floor, 0.0
    for sign, strike in legs:
        d1 = math.log(asset / strike) / max(deviation, 1e-300) + deviation / 2
        value += sign * (asset * ndtr(d1) - strike * ndtr(d1 - deviation))
        exposure += sign * asset * ndtr(d1)
    return value, exposure

"""The strategies in plain Python, one path and one date at a time.

This is the specification that the kernel is tested against. It shares no arithmetic with the kernel:
where that has a closed form or Newton's method, this asks scipy.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from scipy.optimize import brentq, minimize_scalar
from scipy.special import log_ndtr, ndtr, ndtri_exp

from cppilab.engine.terms import Terms
from cppilab.strategies.strategy import Strategy

Outlook = Mapping[str, float]


@dataclass
class Fund:
    """A fund on one date."""

    strategy: Strategy
    terms: Terms
    rates: Sequence[float]
    date: int = 0
    value: float = 1.0
    peak: float = 1.0
    price: float = 1.0
    reference_price: float = 1.0
    risky: float = 0.0
    margin: float = 0.0
    gearing: float = 0.0
    orders: dict[int, float] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=lambda: {"triggers": 0, "no_rc": 0, "rc": 0})

    def discount(self, date: int) -> float:
        years = (self.terms.steps - date) / self.terms.steps_per_year
        return math.exp(-(self.rates[date] - self.strategy.fee) * years)

    @property
    def floor(self) -> float:
        bond = self.strategy.guarantee * self.discount(self.date)
        return max(bond, self.strategy.lock_in * self.peak) if self.strategy.floor_rule == "tipp" else bond

    @property
    def cushion(self) -> float:
        return self.value - self.floor - self.margin

    @property
    def first_cushion(self) -> float:
        return 1 - self.strategy.guarantee * self.discount(0)


def run_reference(
    strategy: Strategy, returns: Sequence[float], terms: Terms, forecast: Mapping[str, Sequence[float]]
) -> list[dict[str, float]]:
    """The state after each date's trade."""
    fund = Fund(strategy, terms, terms.rates(len(returns) + 1).tolist())
    fund.margin = strategy.margin * fund.discount(0)
    if strategy.allocation in ("option", "synthetic_option"):
        fund.gearing = brentq(lambda gearing: _option(fund, gearing)[0] - 1, 1e-9, 1e3, xtol=1e-15)
    history = []
    for date in range(len(returns) + 1):
        before, held = fund.value, fund.risky
        _rebalance(fund, {name: values[date] for name, values in forecast.items()})
        state = {"before": before, "value": fund.value, "target_floor": fund.floor, "margin": fund.margin}
        history.append({**state, "held": held, "invested": fund.risky, **fund.counts})
        if date < len(returns):
            _advance(fund, returns[date])
    return history


def _rebalance(fund: Fund, outlook: Outlook) -> None:
    strategy = fund.strategy
    if strategy.allocation == "option":
        fund.risky = _option(fund, fund.gearing)[1]
        return
    if fund.date == 0:
        fund.orders[0] = _target(fund, outlook)
    elif strategy.allocation != "buy_and_hold" and fund.date % strategy.rebalance_every == 0:
        fund.orders[fund.date + strategy.lag] = _target(fund, outlook)
    if fund.date not in fund.orders:
        return
    share = fund.orders[fund.date] if fund.value > 0 else 0.0
    if fund.date == 0 or share == 0 or abs(share - fund.risky / fund.value) > strategy.band:
        risky = share * fund.value
        for _ in range(60):
            risky = share * (fund.value - strategy.trading_cost * abs(risky - fund.risky))
        fund.value -= strategy.trading_cost * abs(risky - fund.risky)
        fund.risky = risky


def _advance(fund: Fund, risky_return: float) -> None:
    strategy, year = fund.strategy, fund.terms.steps_per_year
    cash = fund.value - fund.risky
    cash *= math.exp((fund.rates[fund.date] + (strategy.borrowing_spread if cash < 0 else 0)) / year)
    fund.margin *= fund.discount(fund.date + 1) / fund.discount(fund.date)
    fund.date += 1
    fund.price *= 1 + risky_return
    fund.risky *= (1 + risky_return) * math.exp(-strategy.fee / year)
    fund.value = fund.risky + cash * math.exp(-strategy.fee / year)
    if strategy.allocation == "option":
        fund.value = _option(fund, fund.gearing)[0]
    fund.peak = max(fund.peak, fund.value)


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
    else:
        share = 0.0 if strategy.allocation == "stop_loss" and fund.cushion <= 0 else strategy.weight
    return min(max(share, strategy.min_exposure), strategy.max_exposure or math.inf)


def _revise_margin(fund: Fund, m: float, outlook: Outlook) -> None:
    strategy, value, floor = fund.strategy, fund.value, fund.floor
    rule, crossed, low = strategy.floor_rule, fund.cushion <= 0, m * fund.cushion / value <= strategy.trigger
    if rule in ("fixed", "tipp"):
        return
    theta = _theta(fund, m, outlook)
    kind = "rc" if strategy.risk_control != "none" and theta < 0 else "no_rc"
    if rule == "conditional" and crossed:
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
        math.log(fund.strategy.level(fund.terms.steps)) + log_ndtr((math.log(1 - 1 / m) - a) / b)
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
        annual = outlook["volatility"] * math.sqrt(fund.terms.steps_per_year)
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
    rate = fund.rates[fund.date] / fund.terms.steps_per_year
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
    strategy, year = fund.strategy, fund.terms.steps_per_year
    asset = gearing * fund.price * math.exp(-strategy.fee * fund.date / year)
    deviation = strategy.option_volatility * math.sqrt((fund.terms.steps - fund.date) / year)
    legs = [(1, fund.floor)] + ([(-1, fund.floor * (1 + strategy.cap))] if strategy.cap else [])
    value, exposure = fund.floor, 0.0
    for sign, strike in legs:
        d1 = math.log(asset / strike) / max(deviation, 1e-300) + deviation / 2
        value += sign * (asset * ndtr(d1) - strike * ndtr(d1 - deviation))
        exposure += sign * asset * ndtr(d1)
    return value, exposure

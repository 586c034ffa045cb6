"""European options on a CPPI fund by Monte Carlo, and the note that is built on one.

After Escobar, Kiechle, Seco and Zagst (2011) and Di Persio, Oliva and Wallbaum (2021). The underlying is
the fund's own value, before any shortfall is made up. The engine runs the fund.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from cppilab.analytics.fund import Fund, check_count, check_not_negative, growth
from cppilab.analytics.tilting import mixture_weights
from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.spec import parse
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.measures.estimate import Estimate, mean
from cppilab.models.diffusion import add_jumps
from cppilab.models.returns import to_simple
from cppilab.models.spec import Jumps
from cppilab.strategies.strategy import Strategy

Kind = Literal["call", "put"]

_BLOCK = 250_000  # path-steps held at once


@dataclass(frozen=True)
class Pricing:
    """A fund that trades `steps` times on an asset under the pricing measure, and how to simulate it.

    The exposure is kept between `min_exposure` and `max_exposure` times the value. `reduce_variance` turns
    on antithetic pairs and two control variates: the discounted fund and asset, both martingales. With
    no `max_exposure` it also samples large cushions more often.
    """

    fund: Fund
    volatility: float
    steps: int
    jumps: Jumps | None = None
    min_exposure: float = 0.0
    max_exposure: float | None = None
    paths: int = 100_000
    seed: int = 0
    reduce_variance: bool = True

    def __post_init__(self) -> None:
        check_not_negative(volatility=self.volatility)
        check_count(1, steps=self.steps)
        check_count(100, paths=self.paths)


class Greeks(NamedTuple):
    """A price and its derivatives, with the strike and the guarantee fixed. Units are plain: 1 is 100%."""

    price: Estimate
    delta: Estimate
    """With respect to the fund's value today. Times the exposure, it is the money to hold in the asset."""
    gamma: Estimate
    """The second derivative with respect to the fund's value today."""
    vega: Estimate
    """With respect to the volatility of the asset's diffusion."""
    rho: Estimate
    """With respect to the interest rate, which moves the floor too."""
    theta: Estimate
    """With respect to time passing, in years: −∂/∂T with the number of steps fixed."""


class Note(NamedTuple):
    """A note that costs 1 and pays `protection` + participation × max(V_T − strike, 0)."""

    bond: float
    """The price of the zero-coupon bond."""
    call: Estimate
    """The price of one call on the fund."""
    participation: Estimate


class _Scenario(NamedTuple):
    capital: float
    volatility: float
    rate: float
    years: float


def option_price(pricing: Pricing, strike: float, kind: Kind = "call") -> Estimate:
    """Today's price of a call or put on the fund's final value."""
    return _controlled(_simulate(pricing, strike, kind, [_base(pricing)])[0])


def option_greeks(pricing: Pricing, strike: float, kind: Kind = "call") -> Greeks:
    """The price and its sensitivities, by central differences on common random numbers."""
    fund, base = pricing.fund, _base(pricing)
    # Each bump moves the cushion by a few per cent at most, so the guarantee stays affordable.
    room = fund.cushion / 20
    bumps = (
        room,
        0.002,
        min(0.001, room / fund.years),
        min(0.02 * fund.years, room / (abs(fund.rate) or 1e-9)),
    )
    scenarios, widths = [base], []
    for name, centre, bump in zip(base._fields, base, bumps, strict=True):
        low = max(centre - bump, 0.0) if name == "volatility" else centre - bump
        scenarios += [base._replace(**{name: low}), base._replace(**{name: centre + bump})]
        widths.append(centre + bump - low)
    draws = _simulate(pricing, strike, kind, scenarios)
    delta, vega, rho, maturity = (
        (draws[2 * k + 2] - draws[2 * k + 1]) / width for k, width in enumerate(widths)
    )
    gamma = (draws[1] - 2 * draws[0] + draws[2]) / room**2
    return Greeks(*map(_controlled, (draws[0], delta, gamma, vega, rho, -maturity)))


def protected_note(pricing: Pricing, protection: float = 1.0, strike: float = 1.0) -> Note:
    """Buy the bond that pays `protection`, and as many calls on the fund as the rest of the money buys.

    The bond protects the investor, so the fund may keep a `min_exposure` even under its own floor.
    """
    check_not_negative(protection=protection)
    bond = protection * growth(-pricing.fund.rate * pricing.fund.years)
    if bond >= 1:
        raise InputError(f"protection: {protection:g} costs {bond:.6g} today, which leaves nothing for calls")
    call = option_price(pricing, strike)
    if call.value <= 1e-12:
        raise InputError(
            f"strike: the call at {strike:g} is worthless on these paths, so it has no participation"
        )
    participation = (1 - bond) / call.value
    return Note(bond, call, Estimate(participation, participation * call.error / call.value))


def _base(pricing: Pricing) -> _Scenario:
    return _Scenario(1.0, pricing.volatility, pricing.fund.rate, pricing.fund.years)


def _simulate(pricing: Pricing, strike: float, kind: Kind, scenarios: Sequence[_Scenario]) -> Floats:
    """Independent draws (scenarios, rows, draws): the discounted payoff, then any controls of mean 0."""
    check_not_negative(strike=strike)
    if kind not in ("call", "put"):
        raise InputError(f"kind: must be 'call' or 'put', not {kind!r}")
    blocks = []
    for shocks, weights, jumps in _noise(pricing, sorted({scenario.years for scenario in scenarios})):
        block = np.empty((len(scenarios), 4, shocks.shape[1]))
        for rows, scenario in zip(block, scenarios, strict=True):
            values, prices = _final_values(pricing, scenario, shocks, jumps[scenario.years])
            discount = growth(-scenario.rate * scenario.years)
            rows[0] = discount * np.maximum(values - strike if kind == "call" else strike - values, 0)
            rows[1], rows[2] = discount * values - scenario.capital, discount * prices - 1
            rows[:3] *= weights
            rows[3] = weights - 1
        blocks.append(
            np.mean(np.split(block, 2, axis=2), axis=0) if pricing.reduce_variance else block[:, :1]
        )
    return np.concatenate(blocks, axis=2)


def _noise(pricing: Pricing, lives: Sequence[float]) -> Iterator[tuple[Floats, Floats, dict[float, Floats]]]:
    """Blocks of normal shocks, their weights, and the jumps for each of the ascending `lives` of the fund.

    A longer life has the jumps of a shorter one and some more, so the two stay comparable path by path.
    """
    rng = np.random.default_rng(pricing.seed)
    pairs, block = pricing.paths // 2, max(_BLOCK // (2 * pricing.steps), 128)
    shifts = np.zeros(1)
    if pricing.reduce_variance and pricing.max_exposure is None:
        fund = pricing.fund
        shifts = np.arange(2) * fund.multiple * pricing.volatility * math.sqrt(fund.years / pricing.steps)
    for start in range(0, pairs, block):
        half = rng.standard_normal((pricing.steps, min(block, pairs - start)))
        shocks = np.hstack([half, -half if pricing.reduce_variance else rng.standard_normal(half.shape)])
        shocks += np.tile(rng.choice(shifts, half.shape[1]), 2)
        jumps, total, covered = {}, np.zeros(shocks.shape if pricing.jumps else 1), 0.0
        for years in lives:
            if pricing.jumps:
                add_jumps(total, pricing.jumps, (years - covered) / pricing.steps, rng)
            jumps[years], covered = total.copy(), years
        yield shocks, mixture_weights(shifts, shocks.sum(axis=0), pricing.steps), jumps


def _final_values(
    pricing: Pricing, scenario: _Scenario, shocks: Floats, jumps: Floats
) -> tuple[Floats, Floats]:
    """The fund's value and the asset's price at maturity."""
    interval = scenario.years / pricing.steps
    log_returns = scenario.volatility * math.sqrt(interval) * shocks
    log_returns += jumps + (scenario.rate - scenario.volatility**2 / 2) * interval
    settings = {
        "multiple": pricing.fund.multiple or math.ulp(0),  # a strategy's multiple must be above 0
        "guarantee": pricing.fund.guarantee / scenario.capital,
        "min_exposure": pricing.min_exposure,
        "max_exposure": pricing.max_exposure,
    }
    # The step is the unit of time, as a year need not hold a whole number of them.
    terms = Terms(pricing.steps, 1, scenario.rate * interval)
    measures = run(parse(Strategy, settings), to_simple(log_returns), terms).measures
    if not np.all(np.abs([measures["total"], measures["asset_total"]]) < 1e100):
        raise InputError("multiple, years, volatility, rate: together they give an overflow")
    return scenario.capital * (1 + measures["total"]), 1 + measures["asset_total"]


def _controlled(draws: Floats) -> Estimate:
    """The mean of the first row, less its regression on the other rows, whose true means are 0."""
    payoffs, controls = draws[0], draws[1:]
    controls = controls[controls.std(axis=1) > 1e-7]  # a regression on rounding noise could give anything
    centred = controls - controls.mean(axis=1, keepdims=True)
    slopes = np.linalg.lstsq(centred.T, payoffs - payoffs.mean(), rcond=1e-8)[0]
    return mean(payoffs - slopes @ controls)

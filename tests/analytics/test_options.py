import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import ndtr

from cppilab.analytics.discrete import discrete_risk
from cppilab.analytics.fund import Fund
from cppilab.analytics.gap_price import gap_fee, guarantee_options
from cppilab.analytics.hedging import mean_variance_hedge
from cppilab.analytics.jumps import simulate_jump_cushions
from cppilab.analytics.options import Pricing, option_greeks, option_price, protected_note
from cppilab.measures.estimate import mean
from cppilab.models.spec import KouJumps, MertonJumps

FUND = Fund(multiple=5, guarantee=0.9, years=1.5, rate=0.03)
MERTON = MertonJumps(intensity=0.6, jump_mean=-0.15, jump_volatility=0.12)
KOU = KouJumps(intensity=1, down_probability=0.6, up_mean=0.05, down_mean=0.12)
DISCOUNT = math.exp(-0.045)
both = pytest.mark.parametrize("jumps", [None, MERTON], ids=["gbm", "merton"])


def close(exact, *estimates):
    """Whether a number, or an estimate, is within four combined standard errors of another."""
    if isinstance(exact, tuple):
        return close(exact.value, *estimates, exact)
    return abs(exact - estimates[0].value) <= 4 * math.hypot(*(e.error for e in estimates)) + 1e-10


def plain_values(jumps, *, fee=0.0, capital=1.0, lowest=0.0, highest=None):
    """Final values of FUND traded 4 times at a volatility of 20%, under the pricing measure."""
    rng = np.random.default_rng(9)
    value, interval = np.full(400_000, capital), 1.5 / 4
    intensity = 0.6 if jumps else 0
    slope = 0.03 - 0.02 - intensity * math.expm1(-0.15 + 0.12**2 / 2)
    for step in range(4):
        cushion = value - 0.9 * math.exp((fee - 0.03) * (1.5 - step * interval))
        exposure = np.clip(5 * cushion, lowest * value, highest * value if highest else np.inf)
        count = rng.poisson(intensity * interval, value.size)
        move = rng.lognormal(slope * interval - 0.15 * count, np.sqrt(0.04 * interval + 0.12**2 * count))
        value = (exposure * move + (value - exposure) * math.exp(0.03 * interval)) * math.exp(-fee * interval)
    return value


@both
def test_prices_against_a_plain_simulation(jumps):
    values, pricing = plain_values(jumps), Pricing(FUND, 0.2, 4, jumps)
    assert np.mean(values < 0.9) > 0.1
    assert close(1, mean(DISCOUNT * values))
    for kind, sign in (("call", 1), ("put", -1)):
        exact = getattr(guarantee_options(FUND, 0.2, 4, jumps), kind)
        assert close(exact, mean(DISCOUNT * np.maximum(sign * (values - 0.9), 0)))
        assert close(exact, option_price(pricing, 0.9, kind))
        for strike in (0.85, 1.1):
            plain = mean(DISCOUNT * np.maximum(sign * (values - strike), 0))
            assert close(plain, option_price(pricing, strike, kind))


def test_the_call_at_the_guarantee_is_the_published_power():
    deviation = 0.2 * math.sqrt(1.5 / 4)
    first = math.log(5 / 4) / deviation + deviation / 2
    call = FUND.cushion * (5 * ndtr(first) - 4 * ndtr(first - deviation)) ** 4
    assert guarantee_options(FUND, 0.2, 4).call == pytest.approx(call)
    tiny = DISCOUNT * discrete_risk(FUND, 0.03, 0.2, 400).expected_loss
    assert 0 < tiny < 1e-60
    assert guarantee_options(FUND, 0.2, 400).put == pytest.approx(tiny, rel=1e-9, abs=0)


def test_continuous_trading():
    assert guarantee_options(FUND, 0.2, None) == (FUND.cushion, 0)
    limit = guarantee_options(FUND, 0.2, 1_000_000, MERTON)
    assert guarantee_options(FUND, 0.2, None, MERTON) == pytest.approx(limit, rel=1e-4)
    losses = np.maximum(-simulate_jump_cushions(FUND, 0.03, 0.1, KOU), 0)
    assert close(guarantee_options(FUND, 0.1, None, KOU).put, mean(DISCOUNT * losses))


@pytest.mark.parametrize("jumps", [None, MERTON, KOU])
def test_parity_and_the_gain_from_variance_reduction(jumps):
    pricing = Pricing(FUND, 0.2, 6, jumps, max_exposure=2, paths=40_000)
    call, put = option_price(pricing, 1.05), option_price(pricing, 1.05, "put")
    assert call.value - put.value == pytest.approx(1 - 1.05 * DISCOUNT)
    plain = replace(pricing, reduce_variance=False, seed=1)
    assert close(1, option_price(plain, 0))
    plain_call = option_price(plain, 1.05)
    assert close(put.value + 1 - 1.05 * DISCOUNT, plain_call, put)
    assert call.error < plain_call.error / 2


def test_the_error_is_the_spread_over_seeds():
    runs = [option_price(Pricing(FUND, 0.2, 4, MERTON, paths=4000, seed=seed), 1) for seed in range(200)]
    values, errors = np.array(runs).T
    assert errors.mean() == pytest.approx(values.std(), rel=0.2)


@both
def test_greeks_at_the_guarantee_are_the_closed_forms_derivatives(jumps):
    def put(capital=1, volatility=0.2, rate=0.03, years=1.5):
        return capital * guarantee_options(Fund(5, 0.9 / capital, years, rate), volatility, 4, jumps).put

    def slope(name, centre):
        return (put(**{name: centre + 1e-5}) - put(**{name: centre - 1e-5})) / 2e-5

    exact = [
        put(),
        slope("capital", 1),
        0,
        slope("volatility", 0.2),
        slope("rate", 0.03),
        -slope("years", 1.5),
    ]
    for value, estimate in zip(exact, option_greeks(Pricing(FUND, 0.2, 4, jumps), 0.9, "put"), strict=True):
        assert close(value, estimate)
        assert estimate.error < 0.05 * abs(value) + 1e-10


def test_greeks_of_buy_and_hold_are_black_and_scholes():
    fund, deviation = Fund(1, 0, 1.5, 0.03), 0.2 * math.sqrt(1.5)
    first = -math.log(1.1 * DISCOUNT) / deviation + deviation / 2
    density, bond = (
        math.exp(-(first**2) / 2) / math.sqrt(2 * math.pi),
        1.1 * DISCOUNT * ndtr(first - deviation),
    )
    exact = [ndtr(first) - bond, ndtr(first), density / deviation, density * 1.5**0.5, 1.5 * bond]
    exact.append(-density * deviation / 3 - 0.03 * bond)
    for value, estimate in zip(exact, option_greeks(Pricing(fund, 0.2, 2), 1.1), strict=True):
        assert close(value, estimate)


@both
def test_each_gap_fee_pays_for_the_shortfall(jumps):
    fee = gap_fee(FUND, 0.2, 4, jumps)
    cases = [
        (fee.up_front, plain_values(jumps)),
        (fee.deducted, plain_values(jumps, capital=1 - fee.deducted)),
        (-math.expm1(-1.5 * fee.running), plain_values(jumps, fee=fee.running)),
    ]
    for income, values in cases:
        assert close(income, mean(DISCOUNT * np.maximum(0.9 - values, 0)))
    assert close(1, mean(DISCOUNT * np.maximum(cases[2][1], 0.9)))


def test_the_note_costs_its_capital():
    pricing = Pricing(FUND, 0.2, 4, min_exposure=0.3, max_exposure=1.5)
    note = protected_note(pricing, protection=0.98)
    calls = mean(DISCOUNT * np.maximum(plain_values(None, lowest=0.3, highest=1.5) - 1, 0))
    assert note.bond == pytest.approx(0.98 * DISCOUNT)
    assert close(note.call, calls)
    assert note.bond + note.participation.value * note.call.value == pytest.approx(1)
    assert (
        note.participation.value < protected_note(replace(pricing, min_exposure=0), 0.98).participation.value
    )


@both
@pytest.mark.parametrize("strike", [0.85, 0.9, 1.05])
def test_the_hedge_has_the_right_price_and_the_least_risk(jumps, strike):
    hedge = mean_variance_hedge(FUND, 0.2, 4, strike, jumps, paths=200_000)
    assert close(hedge.price, mean(DISCOUNT * np.maximum(strike - plain_values(jumps), 0)))
    assert close(0, mean(hedge.errors))
    assert hedge.residual_risk.value < min(hedge.delta_risk.value, hedge.unhedged_risk.value)
    if strike == 0.9:
        assert hedge.price == pytest.approx(guarantee_options(FUND, 0.2, 4, jumps).put, rel=1e-3)


def test_the_hedge_over_one_step_is_a_regression():
    rng = np.random.default_rng(3)
    count = rng.poisson(0.9, 1_000_000)
    slope = -0.03 - 0.9 * math.expm1(-0.15 + 0.12**2 / 2)
    moves = rng.lognormal(slope - 0.15 * count, np.sqrt(0.06 + 0.12**2 * count)) - 1
    payoffs = np.maximum(DISCOUNT - 1 - 5 * FUND.cushion * moves, 0)
    position = np.polyfit(moves, payoffs, 1)[0]
    hedge = mean_variance_hedge(FUND, 0.2, 1, 1, MERTON)
    assert hedge.position == pytest.approx(position, rel=0.005)
    assert close(np.std(payoffs - position * moves), hedge.residual_risk)


def test_frequent_trading_removes_the_risk_only_without_jumps():
    def risks(jumps):
        return [
            mean_variance_hedge(FUND, 0.15, n, 1, jumps, paths=10_000).residual_risk.value for n in (25, 100)
        ]

    rare, frequent = risks(None)
    assert frequent == pytest.approx(rare / 2, rel=0.15)
    rare, frequent = risks(MERTON)
    assert frequent > 0.7 * rare


def test_errors_hold_where_the_cushion_is_heavy_tailed():
    fund = replace(FUND, years=5)
    exact = guarantee_options(fund, 0.2, 30, MERTON).put
    runs = [option_price(Pricing(fund, 0.2, 30, MERTON, paths=4000, seed=s), 0.9, "put") for s in range(100)]
    assert np.mean([abs(value - exact) < 1.96 * error for value, error in runs]) > 0.88


def test_the_unhedged_risk_of_a_heavy_tailed_gap():
    fund, moves = replace(FUND, years=5), np.linspace(-12, 12, 100_001)
    weights = np.exp(-(moves**2) / 2) / np.exp(-(moves**2) / 2).sum()
    factors = 1 + 5 * np.expm1(0.2 * 0.5 * moves - 0.005)
    kept, lost = (weights @ np.maximum(sign * factors, 0) ** 2 for sign in (1, -1))
    square = fund.cushion**2 * lost * (kept**20 - 1) / (kept - 1)
    risk = mean_variance_hedge(fund, 0.2, 20, 0.9).unhedged_risk
    assert close(math.sqrt(square - guarantee_options(fund, 0.2, 20).put ** 2), risk)
    assert risk.error < 0.1 * risk.value

import math

import numpy as np
import pytest

from cppilab.analytics.continuous import continuous_mean, continuous_value, continuous_variance
from cppilab.analytics.fund import Fund
from cppilab.analytics.milstein import milstein_values
from cppilab.measures.distribution import standard_deviation
from cppilab.measures.estimate import mean

FUND = Fund(multiple=3, guarantee=1, years=2, rate=0.05)
DRIFT, VOLATILITY = 0.1, 0.2


def brownian(steps, paths):
    return np.random.default_rng(0).normal(0, math.sqrt(2 / steps), (steps, paths))


def traded(increments, limit=1e9):
    """Final prices and values of a fund that trades at every increment."""
    interval = 2 / len(increments)
    price = value = np.ones(increments.shape[1])
    for step, shock in enumerate(increments):
        exposure = np.minimum(3 * (value - math.exp(-0.05 * (2 - step * interval))), limit * value)
        move = np.exp((DRIFT - VOLATILITY**2 / 2) * interval + VOLATILITY * shock)
        price, value = price * move, exposure * move + (value - exposure) * math.exp(0.05 * interval)
    return price, value


def test_the_value_is_the_limit_of_frequent_trading():
    price, value = traded(brownian(10_000, 20))
    assert continuous_value(FUND, VOLATILITY, price, 2) - 1 == pytest.approx(value - 1, rel=0.015)
    assert continuous_value(FUND, VOLATILITY, 1, 0) == pytest.approx(1)


def test_a_multiple_of_one_is_buy_and_hold():
    fund = Fund(1, 0.9, 2, 0.05)
    assert continuous_value(fund, 0.3, 1.4, 1) == pytest.approx(0.9 * math.exp(-0.05) + 1.4 * fund.cushion)


def test_mean_and_variance_against_trading():
    _, value = traded(brownian(200, 50_000))
    average, deviation = mean(value), standard_deviation(value)
    assert continuous_mean(FUND, DRIFT) == pytest.approx(average.value, abs=4 * average.error)
    exact = math.sqrt(continuous_variance(FUND, DRIFT, VOLATILITY))
    assert exact == pytest.approx(deviation.value, abs=4 * deviation.error)
    assert continuous_variance(FUND, DRIFT, 0) == 0
    assert continuous_mean(FUND, FUND.rate) == pytest.approx(math.exp(0.1))


def test_milstein_converges_with_order_one():
    fine = brownian(400, 2000)
    exact = continuous_value(FUND, VOLATILITY, traded(fine)[0], 2)
    coarse = fine.reshape(25, 16, -1).sum(axis=1)
    errors = [np.abs(milstein_values(FUND, DRIFT, VOLATILITY, w) - exact).mean() for w in (coarse, fine)]
    assert errors[0] / errors[1] == pytest.approx(16, rel=0.25)  # Euler's scheme would gain 4


@pytest.mark.parametrize("limit", [0, 0.2, 0.6, 1])
def test_milstein_with_a_limit_follows_frequent_trading(limit):
    fine = brownian(10_000, 50)
    coarse = fine.reshape(500, 20, -1).sum(axis=1)
    values = milstein_values(FUND, DRIFT, VOLATILITY, coarse, limit)
    assert values == pytest.approx(traded(fine, limit)[1], abs=0.004)


def test_milstein_is_a_martingale_and_gives_trajectories():
    increments = brownian(50, 40_000)
    values = milstein_values(FUND, 0.05, VOLATILITY, increments, 0.4, trajectory=True)
    assert np.array_equal(values[-1], milstein_values(FUND, 0.05, VOLATILITY, increments, 0.4))
    for step in (0, 25, 50):
        value, error = mean(values[step] * math.exp(-0.05 * step / 25))
        assert value == pytest.approx(1, abs=4 * error)

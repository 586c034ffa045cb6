import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from cppilab.analytics.bounds import multiple_bounds
from cppilab.core.errors import InputError


def test_worst_loss_and_empirical_quantile_by_hand():
    returns = np.array([-0.2, -0.1, -0.05, 0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.3])
    bounds = multiple_bounds(returns, 2, 0.25)  # each step may fail with probability 0.134
    assert bounds["worst_loss"][1:3] == pytest.approx((5, 0.2))
    assert bounds["empirical"].multiple == pytest.approx(10)
    assert "worst loss would break" in bounds["empirical"].note
    assert multiple_bounds(returns, 2, 0.25, cash_growth=1.6)["worst_loss"].multiple == pytest.approx(2)


@pytest.mark.parametrize(
    ("law", "methods"),
    [
        (stats.norm(0.001, 0.02), ["normal", "empirical", "gev", "gpd"]),
        (stats.t(4, 0.001, 0.015), ["student", "empirical", "gev", "gpd"]),
    ],
)
def test_the_floor_breaks_at_the_promised_rate(law, methods):
    bounds = multiple_bounds(np.expm1(law.rvs(50_000, random_state=0)), 52, 0.1)
    worst = np.expm1(law.rvs((20_000, 52), random_state=1).min(axis=1))
    for method in methods:
        # About 100 returns lie beyond the quantile, so its rate is known to a tenth of itself.
        assert np.mean(worst <= -1 / bounds[method].multiple) == pytest.approx(0.1, abs=0.03), method


def test_extreme_values_reach_beyond_the_sample():
    losses = stats.genpareto.rvs(0.2, scale=0.005, size=20_000, random_state=2)
    bounds = multiple_bounds(np.expm1(-losses), 260, 0.01)
    assert bounds["empirical"].multiple is None
    assert "25,870 returns" in bounds["empirical"].note
    exact = -math.expm1(-stats.genpareto.ppf(0.99 ** (1 / 260), 0.2, scale=0.005))
    for method in ("gev", "gpd"):
        assert bounds[method].parameters["shape"] == pytest.approx(0.2, abs=0.1)
        assert bounds[method].loss == pytest.approx(exact, rel=0.3)


def test_failed_fits_say_why():
    assert "needs 20 blocks" in multiple_bounds(np.linspace(-0.1, 0.1, 60), 52, 0.01)["gev"].note
    flat = multiple_bounds(np.full(1000, 0.01), 52, 0.01)
    assert "do not vary" in flat["student"].note
    assert flat["worst_loss"].multiple == math.inf
    wild = np.expm1(-1e-9 * stats.pareto.rvs(0.5, size=2000, random_state=3))
    assert multiple_bounds(wild, 52, 0.01)["gpd"].multiple is None


@settings(max_examples=10)
@given(st.lists(st.floats(-0.99, 2), min_size=2, max_size=60), st.floats(1e-12, 0.999))
def test_a_bound_is_at_least_one_or_has_a_reason(returns, probability):
    for bound in multiple_bounds(np.tile(returns, 3), 5, probability, block=2, tail_share=0.5).values():
        assert bound.note if bound.multiple is None else bound.multiple >= 1


@pytest.mark.parametrize("returns", [[0.1], [0.1, -1], [0.1, math.nan]])
def test_bad_returns_are_refused(returns):
    with pytest.raises(InputError, match="returns"):
        multiple_bounds(np.array(returns), 52, 0.01)

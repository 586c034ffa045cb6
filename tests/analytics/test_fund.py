"""Any arguments give finite numbers or an `InputError`."""

import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cppilab.analytics import continuous, discrete, gap_price, hedging, jump_losses, jumps, milstein, options
from cppilab.analytics.fund import Fund
from cppilab.core.errors import InputError
from cppilab.models.spec import KouJumps, MertonJumps

FUND = Fund(4, 0.9, 2, 0.03)
KOU = KouJumps(intensity=1, down_probability=0.6, up_mean=0.05, down_mean=0.12)
SHOCKS = np.random.default_rng(0).normal(0, 0.3, (4, 10))

funds = st.builds(
    lambda multiple, cost, years, rate: Fund(multiple, cost * math.exp(rate * years), years, rate),
    st.sampled_from([0, 0.5, 1, 1 + 1e-12, 500]) | st.floats(0, 30),
    st.floats(0, 0.9999),
    st.floats(0.01, 40),
    st.floats(-0.05, 0.2),
)
laws = st.builds(
    MertonJumps, intensity=st.floats(0, 5), jump_mean=st.floats(-2, 0.5), jump_volatility=st.floats(0, 1)
) | st.builds(
    KouJumps,
    intensity=st.floats(0, 5),
    down_probability=st.floats(0, 1),
    up_mean=st.floats(0.001, 0.9),
    down_mean=st.floats(0.001, 2),
)
CALLS = {
    "value": lambda f, d, v, n, j: continuous.continuous_value(f, v, [0.2, 1, 5], f.years),
    "variance": lambda f, d, v, n, j: (
        continuous.continuous_mean(f, d),
        continuous.continuous_variance(f, d, v),
    ),
    "milstein": lambda f, d, v, n, j: milstein.milstein_values(f, d, v, SHOCKS),
    "discrete": lambda f, d, v, n, j: discrete.discrete_risk(f, d, v, n),
    "multiple": lambda f, d, v, n, j: 1 / discrete.largest_multiple(f, d, v, n, 0.01),
    "rebalancings": lambda f, d, v, n, j: discrete.fewest_rebalancings(f, d, v, 0.01),
    "sampling": lambda f, d, v, n, j: discrete.simulate_gap_probability(f.multiple, d, v, 1, n, draws=1),
    "jumps": lambda f, d, v, n, j: jumps.jump_risk(f, d, j),
    "events": lambda f, d, v, n, j: jumps.simulate_jump_cushions(f, d, v, j, paths=20),
    "losses": lambda f, d, v, n, j: jump_losses.loss_distribution(f, d, v, j).tail,
    "target": lambda f, d, v, n, j: jump_losses.largest_jump_multiple(f, d, v, j, "expected_loss", 0.01),
    "guarantee": lambda f, d, v, n, j: gap_price.guarantee_options(f, v, n, j),
    "fee": lambda f, d, v, n, j: gap_price.gap_fee(f, v, None, j) + gap_price.gap_fee(f, v, n),
    "greeks": lambda f, d, v, n, j: options.option_greeks(options.Pricing(f, v, n, j, paths=100), 1),
    "note": lambda f, d, v, n, j: options.protected_note(options.Pricing(f, v, n, j, 0.2, 2, 100), 0.5)[1:],
    "hedge": lambda f, d, v, n, j: hedging.mean_variance_hedge(f, v, n, 1, j if d > 0 else None, paths=20)[
        3:6
    ],
}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", CALLS)
@settings(max_examples=25)
@given(funds, st.floats(-1, 1), st.floats(0, 2), st.integers(1, 60), laws)
def test_never_nan(name, fund, drift, volatility, steps, law):
    with contextlib.suppress(InputError):
        assert np.isfinite(CALLS[name](fund, drift, volatility, steps, law)).all()


def test_with_no_volatility_an_option_is_worth_its_forward_payoff():
    forward = 1 - math.exp(-0.06)
    greeks = options.option_greeks(options.Pricing(FUND, 0, 8, paths=1000), 1)
    assert [estimate.value for estimate in greeks[:4]] == pytest.approx([forward, 1, 0, 0], abs=1e-9)
    assert gap_price.gap_fee(FUND, 0, 8) == (0, 0, 0)
    hedge = hedging.mean_variance_hedge(FUND, 0, 8, 1.2, paths=10)
    assert (hedge.price, hedge.residual_risk.value) == pytest.approx((1.2 * math.exp(-0.06) - 1, 0))


@pytest.mark.parametrize(
    ("call", "key"),
    [
        (lambda: Fund(4, 1.1, 2, 0.03), "guarantee"),
        (lambda: Fund(4, 1, 2, 0), "guarantee"),
        (lambda: Fund(-1, 0.9, 2, 0.03), "multiple"),
        (lambda: Fund(4, 0.9, 0, 0.03), "years"),
        (lambda: Fund(4, 0.9, 2, math.nan), "rate"),
        (lambda: continuous.continuous_value(FUND, 0.2, 0, 1), "price"),
        (lambda: continuous.continuous_value(FUND, 0.2, 1, 3), "time"),
        (lambda: continuous.continuous_variance(Fund(100, 0.9, 30, 0), 0.1, 1), "overflow"),
        (lambda: milstein.milstein_values(FUND, 0.1, 0.2, SHOCKS, -1), "limit"),
        (lambda: milstein.milstein_values(FUND, 0.1, 0.2, SHOCKS * math.nan), "increments"),
        (lambda: discrete.discrete_risk(FUND, 0.1, -0.2, 4), "volatility"),
        (lambda: discrete.discrete_risk(FUND, 0.1, 0.2, 2.5), "steps"),
        (lambda: discrete.largest_multiple(FUND, 0.1, 0.2, 4, 1), "probability"),
        (lambda: jump_losses.largest_jump_multiple(FUND, 0.1, 0.2, KOU, "var", 0.1), "target"),
        (lambda: gap_price.gap_fee(FUND, 0.2, 4, KOU), "jumps"),
        (lambda: options.option_price(options.Pricing(FUND, 0.2, 4), 1, "straddle"), "kind"),
        (lambda: options.option_price(options.Pricing(FUND, 0.2, 4, None, 2, 1), 1), "min_exposure"),
        (lambda: options.protected_note(options.Pricing(FUND, 0.2, 4), 1.1), "protection"),
        (lambda: options.protected_note(options.Pricing(FUND, 0, 4), strike=2), "strike"),
    ],
)
def test_bad_input_is_named(call, key):
    with pytest.raises(InputError, match=key):
        call()

import math
from dataclasses import replace

import numpy as np
import pytest

from cppilab.analytics.fund import Fund
from cppilab.analytics.jump_losses import largest_jump_multiple, loss_distribution
from cppilab.analytics.jumps import jump_risk, simulate_jump_cushions
from cppilab.measures.distribution import probability, quantile
from cppilab.measures.estimate import mean
from cppilab.models.spec import KouJumps, MertonJumps

FUND = Fund(multiple=4, guarantee=0.95, years=2, rate=0.03)
MERTON = MertonJumps(intensity=0.8, jump_mean=-0.15, jump_volatility=0.15)
KOU = KouJumps(intensity=1.5, down_probability=0.6, up_mean=0.06, down_mean=0.15)
both = pytest.mark.parametrize("jumps", [MERTON, KOU], ids=["merton", "kou"])


def close(exact, estimate):
    return abs(exact - estimate.value) < 4 * estimate.error


@both
def test_closed_forms_against_the_event_driven_simulation(jumps):
    losses = -simulate_jump_cushions(FUND, 0.08, 0.15, jumps)
    risk, law = jump_risk(FUND, 0.08, jumps), loss_distribution(FUND, 0.08, 0.15, jumps)
    assert risk.probability > 0.2
    assert close(risk.probability, probability(losses > 0))
    assert close(risk.expected_loss, mean(np.maximum(losses, 0)))
    assert close(risk.expected_shortfall, mean(losses[losses > 0]))
    for loss in (0, 0.001, 0.02, 0.3):
        assert close(law.exceedance(loss), probability(losses > loss))
    for level in (0.9, 0.99, 0.999):
        assert close(law.value_at_risk(level), quantile(losses, level))
    assert law.value_at_risk(0.5) == 0


def test_closed_forms_against_frequent_trading():
    rng = np.random.default_rng(0)
    value, interval = np.ones(30_000), 2 / 300
    slope = 0.08 - 0.15**2 / 2 - 0.8 * math.expm1(-0.15 + 0.15**2 / 2)
    for step in range(300):
        exposure = 4 * np.maximum(value - 0.95 * math.exp(-0.03 * (2 - step * interval)), 0)
        count = rng.poisson(0.8 * interval, value.size)
        move = rng.lognormal(slope * interval - 0.15 * count, 0.15 * np.sqrt(interval + count))
        value = exposure * move + (value - exposure) * math.exp(0.03 * interval)
    risk = jump_risk(FUND, 0.08, MERTON)
    assert close(risk.probability, probability(value < 0.95))
    assert close(risk.expected_loss, mean(np.maximum(0.95 - value, 0)))
    assert close(
        loss_distribution(FUND, 0.08, 0.15, MERTON).value_at_risk(0.95), quantile(0.95 - value, 0.95)
    )


@both
def test_the_discounted_cushion_is_a_martingale(jumps):
    assert close(FUND.cushion * math.exp(0.06), mean(simulate_jump_cushions(FUND, 0.03, 0.15, jumps)))


@both
@pytest.mark.parametrize(("multiple", "volatility"), [(4, 0.15), (4, 0), (1.2, 0.15)])
def test_the_inverted_law_has_the_closed_form_mean(jumps, multiple, volatility):
    fund = replace(FUND, multiple=multiple)
    losses = np.geomspace(1e-9, 1e4, 20_000)
    integral = np.trapezoid(loss_distribution(fund, 0.08, volatility, jumps).exceedance(losses), losses)
    assert integral == pytest.approx(jump_risk(fund, 0.08, jumps).expected_loss, rel=1e-4, abs=0)


def test_the_multiple_for_a_probability_under_kou_by_hand():
    exact = 1 / (1 - (-math.log(0.95) / (1.5 * 0.6 * 2)) ** 0.15)
    assert largest_jump_multiple(FUND, 0.08, 0.15, KOU, "probability", 0.05) == pytest.approx(exact)
    assert largest_jump_multiple(FUND, 0.08, 0.15, KOU, "probability", 0.99, highest=30) == 30


@both
def test_the_multiple_meets_its_target(jumps):
    loss = jump_risk(FUND, 0.08, jumps).expected_loss
    assert largest_jump_multiple(FUND, 0.08, 0.15, jumps, "expected_loss", loss) == pytest.approx(4)
    loss = loss_distribution(FUND, 0.08, 0.15, jumps).value_at_risk(0.95)
    multiple = largest_jump_multiple(FUND, 0.08, 0.15, jumps, "value_at_risk", loss, level=0.95)
    assert multiple == pytest.approx(4, rel=1e-5)


@pytest.mark.parametrize(
    ("multiple", "jumps"),
    [
        (1, KOU),
        (0, MERTON),
        (4, MertonJumps(intensity=0, jump_mean=-0.5, jump_volatility=0.1)),
        (4, MertonJumps(intensity=1, jump_mean=-0.1, jump_volatility=0)),
    ],
)
def test_no_loss_where_no_jump_reaches_the_floor(multiple, jumps):
    fund = replace(FUND, multiple=multiple)
    assert jump_risk(fund, 0.08, jumps) == (0, 0, 0, 0)
    assert loss_distribution(fund, 0.08, 0.2, jumps).value_at_risk(0.9999) == 0
    assert simulate_jump_cushions(fund, 0.08, 0.2, jumps, paths=1000).min() > 0

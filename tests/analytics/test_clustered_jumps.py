from dataclasses import replace

import pytest

from cppilab.analytics.clustered_jumps import clustered_loss_probability, simulate_clustered_losses
from cppilab.analytics.fund import Fund
from cppilab.analytics.jumps import jump_risk
from cppilab.models.heston import Heston
from cppilab.models.spec import MertonJumps

FUND = Fund(multiple=5, guarantee=0.9, years=2, rate=0.03)
JUMPS = MertonJumps(intensity=1, jump_mean=-0.2, jump_volatility=0.1)
MODEL = Heston(
    drift=0.05,
    volatility=0.45,
    long_run_volatility=0.2,
    reversion=1,
    volatility_of_variance=0.6,
    correlation=0,
    jumps=JUMPS,
    substeps=1,
    steps_per_year=12,
)


def test_the_closed_form_against_simulation():
    value, error = simulate_clustered_losses(FUND, MODEL, paths=50_000)
    assert clustered_loss_probability(FUND, MODEL) == pytest.approx(value, abs=4 * error)
    assert abs(jump_risk(FUND, 0.05, JUMPS).probability - value) > 8 * error


@pytest.mark.parametrize("multiple", [5, 1.3])
def test_a_steady_variance_gives_the_constant_intensity(multiple):
    fund = replace(FUND, multiple=multiple)
    steady = MODEL.model_copy(update={"volatility": 0.2, "volatility_of_variance": 1e-4})
    exact = jump_risk(fund, 0.05, JUMPS).probability
    assert clustered_loss_probability(fund, steady) == pytest.approx(exact, rel=1e-6, abs=0)


def test_no_jump_or_no_leverage_gives_no_loss():
    calm = MODEL.model_copy(update={"jumps": None})
    assert clustered_loss_probability(FUND, calm) == simulate_clustered_losses(FUND, calm).value == 0
    assert clustered_loss_probability(replace(FUND, multiple=1), MODEL) == 0

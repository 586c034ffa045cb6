import csv
import math
from dataclasses import replace
from importlib.resources import files

import numpy as np
import pytest
from scipy import integrate, stats

from cppilab.analytics.discrete import (
    discrete_risk,
    fewest_rebalancings,
    gap_probability,
    largest_multiple,
    simulate_gap_probability,
)
from cppilab.analytics.fund import Fund
from cppilab.core.errors import InputError
from cppilab.measures.estimate import mean

FUND = Fund(multiple=6, guarantee=0.95, years=2, rate=0.04)
STEPS_A_YEAR = {"daily": 252, "weekly": 52, "monthly": 12, "annual": 1}
with (files("cppilab.papers") / "printed-values.csv").open(encoding="utf-8") as table:
    CELLS = [row for row in csv.DictReader(table) if row["exhibit"] == "gap-probability"]


def cell_arguments(cell, *, published):
    settings, frequency = cell["cell"].split("/")
    multiple, volatility, drift = (float(part.split("=")[1]) for part in settings.split(","))
    interval = 1 / STEPS_A_YEAR[frequency]
    log_mean = drift * (1 if published else interval) - volatility**2 * interval / 2
    return multiple, log_mean, volatility * interval**0.5, 1 + 0.03 * interval, 5 * STEPS_A_YEAR[frequency]


@pytest.mark.parametrize("drift", [-0.1, 0.04, 0.12])
def test_against_a_plain_simulation(drift):
    rng = np.random.default_rng(0)
    value, steps, interval = np.ones(300_000), 6, 1 / 3
    for step in range(steps):
        exposure = 6 * np.maximum(value - 0.95 * math.exp(-0.04 * (2 - step * interval)), 0)
        move = rng.lognormal((drift - 0.02) * interval, 0.2 * interval**0.5, value.size)
        value = exposure * move + (value - exposure) * math.exp(0.04 * interval)
        if step == 0:
            first = value <= 0.95 * math.exp(-0.04 * (2 - interval))
    losses = 0.95 - value
    samples = [first, losses >= 0, losses[losses >= 0], np.maximum(losses, 0), value]
    risk = discrete_risk(FUND, drift, 0.2, steps)
    assert risk.probability > 0.1
    for exact, sample in zip(risk, samples, strict=True):
        assert exact == pytest.approx(mean(sample).value, abs=4 * mean(sample).error)


def test_the_discounted_value_is_a_martingale():
    assert discrete_risk(FUND, 0.04, 0.3, 12).mean == pytest.approx(math.exp(0.08), rel=1e-14)


@pytest.mark.parametrize("steps", [500, 50_000])
def test_tiny_probabilities_keep_their_digits(steps):
    deviation = 0.2 * math.sqrt(2 / steps)
    z = (math.log(5 / 6) + deviation**2 / 2) / deviation
    risk = discrete_risk(FUND, 0.04, 0.2, steps)
    assert risk.probability == pytest.approx(steps * stats.norm.cdf(z), rel=1e-10, abs=0)

    def tail(function):
        return integrate.quad(lambda x: function(x) * math.exp(z * x - x * x / 2), 0, 40 / -z)[0]

    depth = tail(lambda x: -5 * math.expm1(-deviation * x)) / tail(lambda x: 1)
    assert risk.expected_shortfall == pytest.approx(FUND.cushion * math.exp(0.08) * depth, rel=1e-7)


def test_the_published_gap_table():
    assert len(CELLS) == 28
    for cell in CELLS:
        ours = gap_probability(*cell_arguments(cell, published=True))
        assert ours == pytest.approx(float(cell["value"]), abs=float(cell["resolution"]) / 2), cell["cell"]


def test_importance_sampling_confirms_the_right_gap_table():
    for seed, cell in enumerate(CELLS):
        arguments = cell_arguments(cell, published=False)
        value, error = simulate_gap_probability(*arguments, draws=200_000, seed=seed)
        assert 0 < error < 0.02 * value
        assert abs(gap_probability(*arguments) - value) < 4 * error


def test_the_formula_as_ben_ameur_and_prigent_state_it_has_no_cash_term():
    assert gap_probability(7, 0.03 / 12, 0.2 / 12**0.5, 1, 60) == pytest.approx(0.181, abs=5e-4)


@pytest.mark.parametrize("probability", [1e-200, 1e-12, 0.01, 0.9])
def test_the_largest_multiple_inverts_the_probability(probability):
    fund = replace(FUND, multiple=largest_multiple(FUND, 0.08, 0.2, 24, probability))
    assert discrete_risk(fund, 0.08, 0.2, 24).probability == pytest.approx(probability, rel=1e-9, abs=0)


@pytest.mark.parametrize("probability", [1e-9, 0.05, 0.4, 0.99])
def test_the_fewest_rebalancings_lie_beyond_the_rise(probability):
    risks = [discrete_risk(FUND, 0.08, 0.25, steps).probability for steps in range(1, 400)]
    assert risks[0] < 0.4 < max(risks)
    fewest = fewest_rebalancings(FUND, 0.08, 0.25, probability)
    assert max(risks[fewest - 1 :]) <= probability
    assert fewest == 1 or risks[fewest - 2] > probability


def test_limits():
    for multiple in (0, 0.5, 1):
        assert discrete_risk(replace(FUND, multiple=multiple), 0.08, 0.5, 4)[:4] == (0, 0, 0, 0)
    assert discrete_risk(FUND, 0.08, 0, 4)[:4] == (0, 0, 0, 0)
    loss = 0.95 - (6 * FUND.cushion * math.exp(-0.5) + (1 - 6 * FUND.cushion) * math.exp(0.04)) * math.exp(
        0.04
    )
    assert discrete_risk(FUND, -0.5, 0, 2) == pytest.approx((1, 1, loss, loss, 0.95 - loss))
    assert largest_multiple(FUND, 0.08, 0, 4, 0.01) == math.inf
    assert fewest_rebalancings(replace(FUND, multiple=1), 0.08, 0.2, 0.01) == 1
    with pytest.raises(InputError, match="more than 1,000,000"):
        fewest_rebalancings(replace(FUND, multiple=5000), 0.08, 0.2, 0.01)

"""The general exposure, threshold and law of Ben Ameur and Prigent (2014)."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from cppilab.core.errors import InputError
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.rules.multiples.exposure_function import ExposureFunction
from cppilab.rules.student import student_break_evens, student_shortfall
from cppilab.rules.tails import best_break_even
from cppilab.strategies.presets import build_strategy
from cppilab.strategies.strategy import Strategy

STEPS = 20
SHARE = np.arange(STEPS)[:, None] / STEPS


def lives(strategy, paths=12):
    """The cushion and the exposure on each trading date, from a first cushion of 0.2 at no interest."""
    returns = np.random.default_rng(0).normal(0.002, 0.015, (STEPS, paths))
    outlook = {"quantile": -0.05, "mean": 0.0013, "volatility": 0.015}
    forecast = {name: np.full((STEPS + 1, paths), value) for name, value in outlook.items()}
    path = run(strategy, returns, Terms(STEPS, 52, 0.0), forecast, measures=(), record=True).trajectory
    return path["value"][:-1] - 0.8, path["invested"][:-1]


def fund(preset, **values):
    return build_strategy(preset, values, {"guarantee": 0.8, "max_exposure": None})


def integrated(multiple, kept, a, b, degrees):
    law = stats.t(degrees, a, b * math.sqrt(1 - 2 / degrees))
    limit = math.log1p((kept - 1) / multiple)
    loss = law.expect(lambda y: kept - 1 - multiple * math.expm1(y), ub=limit, epsabs=1e-14, epsrel=1e-10)
    return loss / law.cdf(limit)


@pytest.mark.parametrize("paths", [1, 12])
def test_the_exposure_follows_the_date_and_the_cushion(paths):
    cushion, exposure = lives(fund("exposure_function", multiple=6, final_multiple=2), paths)
    assert exposure == pytest.approx((6 - 4 * SHARE) * np.sqrt(0.2 * cushion))


def test_a_subclass_gives_any_exposure_within_the_papers_bound():
    class Saturating(ExposureFunction):
        def exposure(self, cushion, now):
            return 4 * math.tanh(3 * cushion)

    cushion, exposure = lives(Strategy(multiple_rule=Saturating(max_multiple=4), guarantee=0.8))
    assert exposure == pytest.approx(np.minimum(0.8 * np.tanh(15 * cushion), 4 * cushion))


@pytest.mark.parametrize("paths", [1, 12])
def test_a_fall_to_the_quantile_leaves_the_general_threshold(paths):
    cushion, exposure = lives(fund("quantile_multiple", keep=0.5, final_keep=0.7, keep_power=0.5), paths)
    threshold = (0.5 + 0.2 * SHARE) * np.sqrt(0.2 * cushion)
    assert cushion - 0.05 * exposure == pytest.approx(np.minimum(threshold, cushion))


def test_contradictory_thresholds_and_bounds_are_refused():
    with pytest.raises(InputError, match="keep_power cannot go with keep_base"):
        fund("min_shortfall_multiple", keep_base="initial", keep_power=0.5)
    with pytest.raises(InputError, match="above max_multiple"):
        fund("min_shortfall_multiple", min_multiple=30)


@pytest.mark.parametrize("degrees", [2.5, 5])
@pytest.mark.parametrize("kept", [0, 0.9, 1.1])
def test_the_student_shortfall_matches_quadrature_and_rises_under_the_cushion(kept, degrees):
    multiples = np.array([1.5, 4, 15])
    expected = [integrated(m, kept, 0.0013, 0.02, degrees) for m in multiples]
    assert student_shortfall(multiples, kept, 0.0013, 0.02, degrees) == pytest.approx(expected, rel=1e-4)
    curve = student_shortfall(np.geomspace(1, 100, 200), kept, 0.0013, 0.02, degrees)
    assert (np.diff(curve) > 0).all() == (kept < 1)


def test_the_rule_takes_the_least_student_shortfall():
    cushion, exposure = lives(fund("min_shortfall_multiple", shock_degrees=4))
    best = optimize.minimize_scalar(integrated, bounds=(1, 20), args=(1.1, 0.0013, 0.015, 4)).x
    assert exposure / cushion == pytest.approx(best, rel=2e-3)


def test_many_degrees_give_the_normal_break_even_and_a_losing_asset_has_none():
    a, b = np.array([0.0013, 0.004, 0.0002, -0.001]), np.array([0.02, 0.008, 0.06, 0.02])
    normal = [best_break_even(*pair) for pair in zip(a, b, strict=True)]
    assert student_break_evens(a, b, 200) == pytest.approx(normal, rel=0.01)

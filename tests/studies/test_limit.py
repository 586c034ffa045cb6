import math

import numpy as np
from scipy.stats import norm

from cppilab.engine.terms import Terms
from cppilab.models.bootstrap import CircularBootstrap
from cppilab.models.diffusion import Diffusion
from cppilab.strategies.presets import build_strategy
from cppilab.studies.limit import HIGHEST, largest_multiples
from cppilab.studies.simulation import Scenario

LEVERED = {"cppi": build_strategy("standard", {"max_exposure": None})}
MARKET = Diffusion(drift=0.0, volatility=0.3, jumps=None, steps_per_year=12)


def scenario(model, paths, **more):
    return Scenario(model, Terms(12, 12, 0.0), 0, paths, seed=1, **more)


def exact_risk(multiple):
    """The chance that one of twelve lognormal returns is under −1/multiple."""
    deviation = 0.3 / math.sqrt(12)
    return 1 - norm.sf(math.log(1 - 1 / multiple), -(deviation**2) / 2, deviation) ** 12


def test_the_confirmed_multiple_is_just_under_the_exact_one():
    found = largest_multiples(scenario(MARKET, 20_000), LEVERED, 0.05)["cppi"].confirmed
    assert exact_risk(found.multiple) <= 0.05 < exact_risk(found.multiple + 0.3)
    assert abs(found.shortfalls / found.paths - exact_risk(found.multiple)) < 4 * math.sqrt(0.05 / 20_000)


def test_a_bootstrap_allows_every_multiple_that_survives_its_worst_return():
    model = CircularBootstrap(sample=(0.05, -0.13, 0.08), block=1)
    assert largest_multiples(scenario(model, 1000), LEVERED, 0.01)["cppi"].confirmed.multiple == 7.6


def test_lucky_paths_are_caught_on_fresh_ones():
    limit = largest_multiples(scenario(MARKET, 2000, stored=np.zeros((12, 2000))), LEVERED, 0.05)["cppi"]
    assert limit.searched == HIGHEST
    assert all(trial.bound > 0.05 for trial in limit.trials[:-1])
    assert exact_risk(limit.confirmed.multiple) <= 0.05 < exact_risk(1.4 * limit.confirmed.multiple)


def test_too_few_paths_confirm_nothing_and_a_fund_without_a_multiple_is_left_out():
    limits = largest_multiples(scenario(MARKET, 100), {**LEVERED, "option": build_strategy("option")}, 0.01)
    assert list(limits) == ["cppi"]
    assert (limits["cppi"].searched, limits["cppi"].confirmed) == (None, None)

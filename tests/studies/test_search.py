import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from cppilab.engine.terms import Terms
from cppilab.models.bootstrap import CircularBootstrap
from cppilab.models.diffusion import Diffusion
from cppilab.strategies.presets import build_strategy
from cppilab.studies import trials
from cppilab.studies.search import choose, largest, multiple_of, passing_share
from cppilab.studies.simulation import Scenario
from cppilab.studies.trials import Trials, independent_periods

LEVERED = build_strategy("standard", {"max_exposure": None})
MARKET = Diffusion(drift=0.0, volatility=0.3, jumps=None, steps_per_year=12)
FALLS = CircularBootstrap(sample=(0.05, -0.13, 0.08), block=1)


def drawn(model, paths):
    return Trials(Scenario(model, Terms(12, 12, 0.0), 0, paths, seed=1))


def chosen(models, paths, limit, vetoes=lambda fund: False, strategy=LEVERED):
    choice = choose(strategy, [drawn(model, paths) for model in models], passing_share(paths, limit), vetoes)
    return multiple_of(choice.fund), multiple_of(choice.vetoed), choice.bound


def exact_risk(multiple):
    """The chance that one of twelve lognormal returns is under −1/multiple."""
    deviation = 0.3 / math.sqrt(12)
    return 1 - stats.norm.sf(math.log(1 - 1 / multiple), -(deviation**2) / 2, deviation) ** 12


def test_the_multiple_is_just_under_the_exact_one():
    multiple, vetoed, bound = chosen([MARKET], 20_000, 0.05)
    assert exact_risk(multiple) <= 0.05 < exact_risk(multiple + 0.2)
    assert (vetoed, bound) == (None, "model")


def test_a_bootstrap_allows_every_multiple_that_survives_its_worst_return_and_the_harshest_model_decides():
    assert chosen([FALLS], 1000, 0.01)[0] == 7.6
    assert chosen([FALLS, MARKET], 1000, 0.01) == chosen([MARKET], 1000, 0.01)


def test_a_veto_lowers_the_multiple_or_leaves_none():
    assert chosen([FALLS], 1000, 0.01, lambda fund: fund.multiple > 4.25) == (4.2, 7.6, "history")
    assert chosen([FALLS], 1000, 0.01, lambda fund: True) == (None, 7.6, "history")


def test_what_else_can_stop_the_search():
    assert chosen([CircularBootstrap(sample=(0.01, -0.01), block=1)], 1000, 0.01) == (20, None, "range")
    assert chosen([MARKET], 300, 0.01) == (None, None, "paths")
    assert chosen([MARKET], 1000, 0.01, strategy=build_strategy("option")) == (None, None, None)
    assert chosen([MARKET], 1000, 0.01, strategy=build_strategy("buy_and_hold")) == (None, None, "model")


@given(st.integers(10, 200))
def test_any_threshold_is_found_to_the_tenth(tenths):
    assert largest(LEVERED, lambda fund: fund.multiple <= tenths / 10).multiple == tenths / 10


def test_only_the_first_run_of_passing_multiples_counts():
    assert largest(LEVERED, lambda fund: 1.5 < fund.multiple <= 3.4 or fund.multiple > 7).multiple == 3.4


@pytest.mark.parametrize(("paths", "limit"), [(368, 0.01), (10_000, 0.01), (2000, 0.05)])
def test_a_fund_exactly_at_the_limit_passes_at_most_one_time_in_forty(paths, limit):
    hits = round(passing_share(paths, limit) * paths)
    assert stats.binom.cdf(hits, paths, limit) <= 0.025 < stats.binom.cdf(hits + 1, paths, limit)


def test_paths_that_do_not_fit_in_memory_are_the_same(monkeypatch):
    (whole,) = drawn(MARKET, 2500).measure([LEVERED], ["final"])
    monkeypatch.setattr(trials, "_KEPT", 12 * 1500)
    assert np.array_equal(drawn(MARKET, 2500).measure([LEVERED], ["final"])[0]["final"], whole["final"])


def test_independent_periods_share_no_return():
    starts, ends = (pd.DatetimeIndex([str(year + shift) for year in range(2000, 2011)]) for shift in (0, 5))
    assert [independent_periods(starts[:count], ends[:count]) for count in (0, 5, 6, 11)] == [0, 1, 2, 3]

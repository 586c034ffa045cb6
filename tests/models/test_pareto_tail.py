import math

import numpy as np
import pytest
from scipy import stats

from cppilab.core.errors import InputError
from cppilab.models.fit import Fit
from cppilab.models.fitting import fit_model
from cppilab.models.pareto_tail import Parameters, ParetoTail
from cppilab.models.spec import IidBootstrapSpec, ParetoTailSpec
from cppilab.models.streams import draw_paths

MARKET = Parameters(
    intercept=0.05,
    rise=0.03,
    fall=0.2,
    memory=0.8,
    today=2.0,
    shape=0.25,
    scale=0.6,
    centre=0,
    size=1,
    mean=0,
)


def model(market=MARKET):
    return ParetoTail(deviation=0.02, share=0.05, threshold=-1.6, body=(-1.0, 0.2, 1.0), markets=(market,))


def fit(returns, **more):
    return fit_model(ParetoTailSpec(), returns, 52, **more)


def estimates(returns):
    return {each.name: each for each in fit(returns).estimates}


def asymmetric_returns(count, seed):
    """A plain GJR loop with Student shocks: reactions of 0.04 and 0.2, and a memory of 0.84."""
    variance, logs = 1.0, []
    for shock in np.random.default_rng(seed).standard_t(8, count) * math.sqrt(6 / 8):
        logs.append(math.sqrt(variance) * shock)
        variance = 0.04 + (0.2 if shock < 0 else 0.04) * logs[-1] ** 2 + 0.84 * variance
    return np.expm1(0.02 * np.array(logs))


def test_shocks_follow_the_variance_equation_and_have_a_generalised_pareto_tail():
    moves = np.log1p(draw_paths(model(), 1, 50, 2000)) / 0.02
    variance, shocks = np.full(2000, 2.0), []
    for move in moves:
        shocks.append(move / np.sqrt(variance))
        variance = np.minimum(0.05 + np.where(move < 0, 0.2, 0.03) * move**2 + 0.8 * variance, 100)
    shocks = np.ravel(shocks)
    in_tail = shocks < -1.6 + 1e-9
    assert set(shocks[~in_tail].round(9)) == {-1.0, 0.2, 1.0}
    assert stats.binomtest(int(in_tail.sum()), len(shocks), 0.05).pvalue > 0.001
    assert stats.kstest(-1.6 - shocks[in_tail], stats.genpareto(0.25, scale=0.6).cdf).pvalue > 0.001


def test_a_long_sample_recovers_the_variance_equation_and_narrows_its_errors():
    returns = asymmetric_returns(8000, 1)
    long, short = estimates(returns), estimates(returns[:260])
    for name, true in {"reaction to a rise": 0.04, "reaction to a fall": 0.2, "memory": 0.84}.items():
        assert abs(long[name].value - true) < 3 * long[name].error
        assert long[name].error < short[name].error / 2


def test_the_first_step_has_todays_volatility_which_a_fall_raises_more_than_a_rise():
    returns = asymmetric_returns(520, 2)
    today = []
    for last in (0.0, 0.1, -0.1):
        found = fit(np.append(returns, math.expm1(last)))
        first = np.log1p(draw_paths(found.model, 1, 1, 40_000)).std() * math.sqrt(52)
        today.append(found.estimates[0].value)
        assert first == pytest.approx(today[-1], rel=0.1)
    assert today == sorted(today)


def test_a_short_calm_sample_still_has_crashes_and_says_whose_they_are():
    returns = np.random.default_rng(3).uniform(-0.02, 0.024, 104)
    found = fit(returns)
    assert (draw_paths(found.model, 1, 260, 1000).min(axis=0) < 2 * returns.min()).mean() > 0.3
    assert "prior" in found.notes[0] and not found.cautions
    assert Fit.model_validate_json(found.model_dump_json()) == found == fit(returns)


def test_paths_open_with_the_last_real_returns():
    returns = asymmetric_returns(200, 4)
    paths = draw_paths(fit(returns, warmup=30).model, 1, 40, 5)
    assert (paths[:30] == returns[-30:, None]).all() and len(set(paths[30])) > 1


@pytest.mark.parametrize("returns", [np.zeros(100), np.array([0.01, -0.01])])
def test_a_flat_or_tiny_sample_is_refused(returns):
    with pytest.raises(InputError, match="the tail model needs"):
        fit(returns)


def test_a_bootstrap_says_which_multiples_it_cannot_judge():
    (caution,) = fit_model(IidBootstrapSpec(), np.array([0.05, -0.125, 0.08]), 52).cautions
    assert "-12.5%" in caution and "under 8.0" in caution

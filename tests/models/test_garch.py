from datetime import date

import numpy as np
import pytest
from arch import arch_model
from scipy import stats

from cppilab.core.errors import InputError
from cppilab.markets.bundled import bundled_closes
from cppilab.markets.sampling import cut, sample_closes
from cppilab.models.diagnostics import residual_diagnostics
from cppilab.models.dynamics import Dynamics
from cppilab.models.fitting import fit_model
from cppilab.models.garch import Garch
from cppilab.models.plausibility import FitError, check_dynamics
from cppilab.models.shocks import draw_shocks
from cppilab.models.spec import FilteredHistoricalSpec, GarchSpec
from cppilab.models.streams import draw_paths

COMMON = {"constant": 0.001, "lags": (-0.1, 0.05), "variance": 4e-4}
GJR = Dynamics(volatility="gjr", intercept=2e-5, reaction=0.04, asymmetry=0.12, memory=0.85, **COMMON)
EGARCH = Dynamics(volatility="egarch", intercept=-0.39, reaction=0.2, asymmetry=-0.12, memory=0.95, **COMMON)


def history(dynamics, size, degrees=None):
    return draw_paths(Garch(dynamics=dynamics, degrees=degrees), 1, size, 1)[:, 0]


@pytest.mark.parametrize("dynamics", [GJR, EGARCH])
def test_the_filter_agrees_with_arch_and_undoes_the_simulation(dynamics):
    shocks = np.random.default_rng(0).standard_normal((700, 3))
    logs = dynamics.simulate(shocks.copy())
    means, volatilities = dynamics.filter(logs)
    assert (logs - means[:-1]) / volatilities[:-1] == pytest.approx(shocks, abs=1e-9)
    assert means[0] == pytest.approx(0.001 / 1.05)

    kind = "egarch" if dynamics is EGARCH else "garch"
    terms = [dynamics.intercept, dynamics.reaction, dynamics.asymmetry, dynamics.memory]
    theirs = arch_model(logs[:, 1], mean="ar", lags=2, vol=kind, o=1, rescale=False).fix(
        [0.001, -0.1, 0.05, *terms]
    )
    assert volatilities[400:-1, 1] == pytest.approx(theirs.conditional_volatility[400:], rel=1e-8)


@pytest.mark.parametrize("degrees", [None, 8.0])
def test_paths_have_the_long_run_moments(degrees):
    model = Garch(dynamics=GJR.model_copy(update={"lags": ()}), degrees=degrees)
    logs = np.log1p(draw_paths(model, 1, 100, 10_000))
    assert logs.mean() == pytest.approx(0.001, abs=1e-4)
    assert logs.var() == pytest.approx(2e-5 / 0.05, rel=0.03)


def test_student_shocks_follow_their_law():
    shocks = draw_shocks(np.random.default_rng(0), 100, 1000, 5.0).ravel()
    assert stats.kstest(shocks, stats.t(5, scale=0.6**0.5).cdf).pvalue > 0.01


@pytest.mark.parametrize(
    ("dynamics", "truth"),
    [
        (
            GJR,
            {
                "phi0": 0.001,
                "phi1": -0.1,
                "phi2": 0.05,
                "omega": 2e-5,
                "alpha": 0.04,
                "gamma": 0.12,
                "beta": 0.85,
            },
        ),
        (
            EGARCH,
            {
                "alpha0": 0.001,
                "alpha1": -0.1,
                "alpha2": 0.05,
                "c0": -0.39,
                "gamma": 0.2,
                "xi": -0.12,
                "d1": 0.95,
            },
        ),
    ],
)
def test_fits_recover_known_parameters(dynamics, truth):
    spec = GarchSpec(volatility=dynamics.volatility, errors="t", lags=2, fallback=False)
    fit = fit_model(spec, history(dynamics, 5000, 8.0), 52)
    assert [estimate.name for estimate in fit.estimates] == [*truth, "nu"]
    for estimate, value in zip(fit.estimates, [*truth.values(), 8], strict=True):
        assert abs(estimate.value - value) < 3.5 * estimate.error < 2 * abs(value)


def test_egarch_estimates_of_ben_ameur_and_prigent(weekly_index):
    spec = GarchSpec(volatility="egarch", lags=1, fallback=False)
    # The published estimates treat simple returns as log returns.
    published = np.expm1(weekly_index["1970":"2011-11"]), (-0.392, 0.9491, 0.2085, -0.1229, 0.00139, -0.051)
    described = weekly_index["1970":"2006-11"], (-0.323, 0.9586, 0.187, -0.092, 0.00133, -0.055)
    for returns, expected in (published, described):
        found = {
            estimate.name: estimate.value for estimate in fit_model(spec, returns.to_numpy(), 52).estimates
        }
        names, last_digits = ("c0", "d1", "gamma", "xi", "alpha0", "alpha1"), (3, 4, 4, 3, 5, 3)
        for name, value, digits in zip(names, expected, last_digits, strict=True):
            assert found[name] == pytest.approx(value, abs=10**-digits)


def test_filtered_paths_reuse_the_residuals():
    model = fit_model(FilteredHistoricalSpec(volatility="gjr", lags=1), history(GJR, 1000), 52).model
    logs = np.log1p(draw_paths(model, 1, 20, 10))
    means, volatilities = model.dynamics.filter(logs)
    shocks = ((logs - means[:-1]) / volatilities[:-1]).reshape(-1, 1)
    assert np.abs(shocks - np.array(model.residuals)).min(axis=1).max() < 1e-9


def test_an_integrated_fit_is_an_error_or_a_reported_fallback():
    growing = np.random.default_rng(0).standard_normal(400) * np.geomspace(0.002, 0.08, 400)
    with pytest.raises(InputError, match="long-run"):
        fit_model(GarchSpec(fallback=False), growing, 52)
    fit = fit_model(GarchSpec(), growing, 52)
    assert "Fell back" in fit.notes[-1]
    dynamics = fit.model.dynamics
    assert dynamics.intercept / dynamics.variance + dynamics.persistence < 1 + 1e-5


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"memory": 1.0}, "persistence"),
        ({"lags": (1.0,), "constant": 0.0}, "not stationary"),
        ({"reaction": -0.1}, "unstable"),
        ({"intercept": -0.1}, "residuals"),
    ],
)
def test_absurd_values_are_caught(change, cause):
    with pytest.raises(FitError, match=cause):
        check_dynamics(EGARCH.model_copy(update=change), np.log1p(history(EGARCH, 300)))


def test_diagnostics_follow_their_formulas():
    values = history(GJR, 600)
    plain, squared, multiplier = residual_diagnostics(values, 1)[:3]
    centred = values - values.mean()
    terms = (
        (centred[lag:] @ centred[:-lag] / (centred @ centred)) ** 2 / (600 - lag) for lag in range(1, 11)
    )
    assert plain.statistic == pytest.approx(600 * 602 * sum(terms))
    assert plain.p_value == pytest.approx(stats.chi2.sf(plain.statistic, 10 - 1))
    assert squared.statistic == pytest.approx(residual_diagnostics(values**2, 0)[0].statistic)
    rows = np.lib.stride_tricks.sliding_window_view(values**2, 11)
    explained = 1 - 1 / np.linalg.inv(np.corrcoef(rows.T))[-1, -1]
    assert multiplier.statistic == pytest.approx(len(rows) * explained)


def test_errors_survive_a_maximum_on_a_kink_of_the_likelihood():
    closes = cut(sample_closes(bundled_closes(), "weekly"), date(1970, 1, 1), date(2005, 12, 31))
    returns = closes.pct_change().dropna().to_numpy()
    fit = fit_model(GarchSpec(volatility="egarch", lags=1), returns, 52)
    errors = {each.name: each.error for each in fit.estimates}
    # Near the errors of a mean and of an autocorrelation of independent returns.
    assert errors["alpha0"] == pytest.approx(returns.std() / len(returns) ** 0.5, rel=0.2)
    assert errors["alpha1"] == pytest.approx(1 / len(returns) ** 0.5, rel=0.2)

import json
import subprocess
import sys
from typing import get_args

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.lib.stride_tricks import sliding_window_view
from scipy import integrate, stats

from cppilab.core.errors import InputError
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.forecaster import FittedForecaster
from cppilab.forecasts.spec import FITTED, LABELS, Field, ForecasterName
from cppilab.forecasts.tail import continuous_tail
from cppilab.models.fitting import fit_model
from cppilab.models.garch import Garch
from cppilab.models.spec import GarchSpec
from cppilab.models.streams import draw_paths

FIELDS = get_args(Field)
NAMES = get_args(ForecasterName)
LEVEL, WINDOW = 0.05, 104


@pytest.fixture(scope="module")
def fitted(history):
    return {name: fit_forecaster(name, history if name in FITTED else None, LEVEL, WINDOW) for name in LABELS}


@pytest.mark.parametrize("name", NAMES)
@given(known=st.integers(WINDOW, 250), seed=st.integers(0, 1000))
def test_no_forecast_looks_ahead_or_at_another_path(fitted, name, known, seed):
    returns = np.random.default_rng(seed).normal(0, 0.03, (250, 19))
    whole = fitted[name].forecaster.forecast(returns, WINDOW, FIELDS)
    part = fitted[name].forecaster.forecast(returns[:known, 2:3], WINDOW, FIELDS)
    for field in FIELDS:
        assert whole[field].shape == (251 - WINDOW, 19) and whole[field].flags.c_contiguous
        # One path sums its tail in another order.
        np.testing.assert_allclose(part[field][:, 0], whole[field][: known - WINDOW + 1, 2], rtol=1e-14)


@pytest.mark.parametrize("name", NAMES)
def test_hit_rate_and_shortfall_on_a_known_model(fitted, known_model, name):
    returns = draw_paths(known_model, 2, 1000, 300)
    forecast = fitted[name].forecaster.forecast(returns, 200, FIELDS)
    hit = returns[200:] < forecast["quantile"][:-1]
    # The true model is held to its estimation error. The others are only approximations of it.
    assert hit.mean() == pytest.approx(LEVEL, abs=0.006 if name == "egarch" else 0.013)
    realised, promised = returns[200:][hit].mean(), forecast["shortfall"][:-1][hit].mean()
    assert realised == pytest.approx(promised, rel=0.03 if name == "egarch" else 0.2)
    assert not fitted[name].notes


@pytest.mark.parametrize("name", NAMES)
def test_fits_repeat_and_survive_json(fitted, history, name):
    assert fit_forecaster(name, history, LEVEL, WINDOW) == fitted[name]
    text = json.dumps(fitted[name].model_dump(mode="json"))
    assert FittedForecaster.model_validate(json.loads(text)) == fitted[name]


@pytest.mark.parametrize("name", NAMES)
def test_wild_and_flat_paths_give_usable_forecasts(fitted, name):
    returns = np.zeros((400, 3))
    returns[::7, 1], returns[3::7, 1], returns[:, 2] = -0.99, 20, 0.2
    forecast = fitted[name].forecaster.forecast(returns, WINDOW, FIELDS)
    assert all(np.isfinite(values).all() for values in forecast.values())
    assert (forecast["volatility"] > 0).all() and (forecast["shortfall"] > -1).all()
    assert (forecast["shortfall"] <= forecast["quantile"] + 1e-12).all()


@pytest.mark.parametrize("name", NAMES)
def test_a_tiny_level_goes_deeper_and_says_if_the_data_cannot_show_it(history, name):
    usual, tiny = (fit_forecaster(name, history[:1000], level, WINDOW) for level in (LEVEL, 1e-5))
    shallow, deep = (fit.forecaster.forecast(history[:1000, None], 1000, FIELDS) for fit in (usual, tiny))
    assert -1 < deep["shortfall"] <= deep["quantile"] < shallow["quantile"] < 0
    assert bool(tiny.notes) == name.startswith(("historical", "caviar", "dare"))


def test_forecasting_loads_no_fitting_library(fitted):
    code = (
        "import sys, numpy; from cppilab.forecasts.forecaster import FittedForecaster as F\n"
        "import cppilab.forecasts.fitting\n"
        "for line in sys.stdin:\n"
        f"    F.model_validate_json(line).forecaster.forecast(numpy.zeros((200, 2)), 200, {FIELDS})\n"
        "print([name for name in ('arch', 'pandas', 'scipy.stats', 'scipy.optimize') if name in sys.modules])"
    )
    lines = "\n".join(fit.model_dump_json() for fit in fitted.values())
    result = subprocess.run(
        [sys.executable, "-c", code], input=lines, capture_output=True, text=True, check=True
    )
    assert result.stdout.strip() == "[]"


@given(
    window=st.integers(2, 60),
    level=st.floats(1e-5, 0.5),
    extra=st.integers(0, 130),
    paths=st.sampled_from([1, 5, 16, 259]),
)
def test_historical_agrees_with_numpy(window, level, extra, paths):
    # Rounding makes ties, as a bootstrap does.
    returns = np.random.default_rng(extra).normal(0, 0.02, (3 + window + extra, paths)).round(3)
    forecast = fit_forecaster("historical", None, level, window).forecaster.forecast(
        returns, window + 3, FIELDS
    )
    windows = sliding_window_view(returns[3:], window, axis=0)
    expected = {
        "quantile": np.quantile(windows, level, axis=2, method="hazen"),
        "shortfall": np.sort(windows)[..., : max(int(window * level + 0.5), 1)].mean(axis=2),
        "mean": np.log1p(windows).mean(axis=2),
        "volatility": np.log1p(windows).std(axis=2, ddof=1),
    }
    for field in FIELDS:
        np.testing.assert_allclose(
            forecast[field], expected[field], atol=1e-7 if field == "volatility" else 1e-14
        )


@pytest.mark.parametrize("level", [1e-5, 0.01, 0.3])
def test_normal_and_riskmetrics_by_hand(level):
    logs = np.array([0.01, -0.03, 0.05])
    smoothed = np.sqrt(np.average(logs**2, weights=[0.94**2, 0.94, 1]))
    for name, mean, volatility in (("normal", 0.01, 0.04), ("riskmetrics", 0, smoothed)):
        forecast = fit_forecaster(name, None, level, 3).forecaster.forecast(
            np.expm1(logs)[:, None], 3, FIELDS
        )
        point = stats.norm.ppf(level)
        shortfall = np.exp(mean + volatility**2 / 2) * stats.norm.cdf(point - volatility) / level - 1
        expected = np.expm1(mean + volatility * point), shortfall, mean, volatility
        assert [forecast[field].item() for field in FIELDS] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("volatility", [0.003, 0.02, 0.15])
def test_student_shortfall_agrees_with_quadrature(volatility):
    law = stats.t(4)
    area = integrate.quad(lambda z: np.expm1(volatility * z) * law.pdf(z), -np.inf, law.ppf(0.01))[0]
    forecast = continuous_tail(law.ppf, 0.01).forecast(np.zeros(1), np.array([volatility]), ["shortfall"])
    assert forecast["shortfall"] == pytest.approx(area / 0.01, rel=2e-4)


def test_egarch_recovers_the_true_quantile_on_paths_of_the_same_fit(fitted, history):
    model = fit_model(GarchSpec(volatility="egarch", lags=1), history, 52).model
    returns = draw_paths(model, 3, 300, 1000)
    means, volatilities = model.dynamics.filter(np.log1p(returns))
    quantiles = fitted["egarch"].forecaster.forecast(returns, 0, ["quantile"])["quantile"]
    np.testing.assert_allclose(quantiles, np.expm1(means + volatilities * stats.norm.ppf(LEVEL)), rtol=0.02)
    assert np.mean(returns < quantiles[:-1]) == pytest.approx(LEVEL, abs=4 * (LEVEL / returns.size) ** 0.5)


def test_garch_t_agrees_with_arch(known_model):
    returns = draw_paths(Garch(dynamics=known_model.dynamics, degrees=6), 4, 3000, 1)[:, 0]
    ours = fit_forecaster("garch_t", returns, 0.01, WINDOW).forecaster
    theirs = fit_model(GarchSpec(errors="t", fallback=False), returns, 52).model
    assert ours.degrees == pytest.approx(theirs.degrees, rel=0.02)
    for key in ("constant", "intercept", "reaction", "memory"):
        assert getattr(ours.dynamics, key) == pytest.approx(getattr(theirs.dynamics, key), rel=0.03)


# Engle and Manganelli (2004), Table 1: GM, IBM and the S&P 500 at 1%, then at 5%. The symmetric row is from
# a public rerun, since the published one comes out only if |y| is truncated to an integer.
REFERENCE_LOSSES = {
    "caviar_asymmetric": (169.22, 179.40, 105.82, 548.31, 515.58, 300.82),
    "caviar_garch": (170.99, 183.43, 108.34, 552.12, 524.79, 305.93),
    "caviar_adaptive": (179.61, 192.20, 117.42, 553.79, 527.72, 312.06),
    "caviar_symmetric": (170.48, 182.65, 107.82, 551.29, 521.51, 306.51),
}


@pytest.mark.parametrize("name", REFERENCE_LOSSES)
def test_caviar_reaches_the_reference_losses(vendor_data, name):
    per_cent = np.loadtxt(vendor_data / "data" / "caviar_returns.txt")[:2892]
    for case, reference in enumerate(REFERENCE_LOSSES[name]):
        level, logs = (0.01, 0.05)[case // 3], per_cent[:, case % 3]
        returns = np.expm1(logs / 100)
        forecaster = fit_forecaster(name, returns, level, WINDOW).forecaster
        gaps = logs - 100 * np.log1p(
            forecaster.forecast(returns[:, None], 0, ["quantile"])["quantile"][:-1, 0]
        )
        assert np.sum((level - (gaps < 0)) * gaps) < reference + 0.05


@pytest.mark.parametrize("name", ["caviar_symmetric", "caviar_asymmetric", "caviar_garch", "dare"])
def test_fitted_recursions_follow_the_true_quantile(fitted, known_model, history, name):
    means, volatilities = known_model.dynamics.filter(np.log1p(history[:, None]))
    truth = np.expm1(means + volatilities * stats.norm.ppf(LEVEL))[:, 0]
    quantiles = fitted[name].forecaster.forecast(history[:, None], 0, ["quantile"])["quantile"][:, 0]
    assert np.corrcoef(truth, quantiles)[0, 1] > (0.95 if name == "caviar_asymmetric" else 0.7)
    assert np.mean(history < quantiles[:-1]) == pytest.approx(LEVEL, abs=0.002)


@pytest.mark.parametrize(
    ("name", "size", "level", "window", "cause"),
    [
        ("egarch", 50, 0.01, 10, "at least 100 returns"),
        ("dare", 200, 0.4, 10, "level"),
        ("normal", 0, 0, 10, "level"),
        ("normal", 0, 0.01, 1, "window"),
        ("egarh", 0, 0.01, 10, "did you mean 'egarch'"),
    ],
)
def test_unusable_requests_are_refused(history, name, size, level, window, cause):
    with pytest.raises(InputError, match=cause):
        fit_forecaster(name, history[:size], level, window)


@pytest.mark.parametrize("first", [WINDOW - 1, 201])
def test_a_forecast_needs_its_past(fitted, first):
    with pytest.raises(InputError, match="past returns"):
        fitted["historical"].forecaster.forecast(np.zeros((200, 1)), first, FIELDS)


def test_a_lopsided_egarch_is_restricted_and_says_so(known_model):
    lopsided = known_model.dynamics.model_copy(update={"reaction": 0.03, "asymmetry": -0.2})
    fit = fit_forecaster("egarch", draw_paths(Garch(dynamics=lopsided), 1, 2000, 1)[:, 0], LEVEL, WINDOW)
    assert "restricted" in fit.notes[0]
    assert fit.forecaster.dynamics.reaction >= abs(fit.forecaster.dynamics.asymmetry)

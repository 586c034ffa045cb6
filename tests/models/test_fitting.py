import json
import subprocess
import sys

import numpy as np
import pytest

from cppilab.core.errors import InputError
from cppilab.core.spec import parse
from cppilab.models.fit import Fit
from cppilab.models.fitting import fit_model
from cppilab.models.spec import ModelSpec
from cppilab.models.streams import BLOCK, draw_block, draw_paths

MERTON = {"kind": "merton", "intensity": 4, "jump_mean": -0.05, "jump_volatility": 0.06}
KOU = {"kind": "kou", "intensity": 6, "down_probability": 0.7, "up_mean": 0.03, "down_mean": 0.06}
HESTON = {
    "kind": "heston",
    "long_run_volatility": 0.2,
    "reversion": 1.5,
    "volatility_of_variance": 0.8,
    "correlation": -0.7,
}
PRICING = [
    {"kind": "gbm", "volatility": 0.2},
    MERTON | {"volatility": 0.15},
    KOU | {"volatility": 0.15},
    HESTON,
    HESTON | {"jumps": MERTON, "volatility": 0.0},
    HESTON | {"jumps": KOU, "correlation": 0.3, "volatility_of_variance": 0.3},
]
SAMPLED = [
    {"kind": "circular_bootstrap", "block": 5},
    {"kind": "stationary_bootstrap", "block": 5},
    {"kind": "iid_bootstrap"},
    {"kind": "merton"},
    {"kind": "garch", "errors": "t", "lags": 2},
    {"kind": "filtered_historical", "volatility": "gjr"},
]
SAMPLE = np.random.default_rng(5).standard_t(6, 400) * np.repeat([0.01, 0.02] * 4, 50)


def paths_of(settings, steps_per_year=12, paths=200_000):
    """One year of returns at a drift of 5%."""
    model = fit_model(parse(ModelSpec, settings | {"drift": 0.05}), None, steps_per_year).model
    return draw_paths(model, 1, steps_per_year, paths)


def assert_mean(values, expected):
    assert abs(values.mean() - expected) < 4 * values.std() / len(values) ** 0.5


@pytest.fixture(scope="module")
def fits():
    return [fit_model(parse(ModelSpec, settings), SAMPLE, 52) for settings in PRICING + SAMPLED]


def test_fits_survive_json_and_draw_valid_returns(fits):
    for fit in fits:
        restored = Fit.model_validate(json.loads(json.dumps(fit.model_dump(mode="json"))))
        returns = draw_block(restored.model, 3, 0, 30)
        assert restored == fit
        assert np.array_equal(returns, draw_block(fit.model, 3, 0, 30))
        assert (returns.shape, returns.dtype, returns.flags.c_contiguous) == ((30, BLOCK), np.float64, True)
        assert np.isfinite(returns).all() and returns.min() > -1


def test_paths_depend_on_their_key_and_not_on_the_total(fits):
    for model in (fit.model for fit in fits):
        many = draw_paths(model, 7, 10, BLOCK + 50)
        assert np.array_equal(many[:, :9], draw_paths(model, 7, 10, 9))
        assert np.array_equal(many[:, BLOCK:], draw_block(model, 7, 1, 10)[:, :50])
        for other in (
            draw_block(model, 8, 0, 10),
            draw_block(model, 7, 1, 10),
            draw_block(model, 7, 0, 10, 1),
        ):
            assert abs(np.corrcoef(other.ravel(), many[:, :BLOCK].ravel())[0, 1]) < 0.06


def test_drawing_loads_no_fitting_library(fits):
    code = (
        "import sys; from cppilab.models.fit import Fit; from cppilab.models.streams import draw_block\n"
        "for line in sys.stdin: draw_block(Fit.model_validate_json(line).model, 1, 0, 5)\n"
        "print([name for name in ('arch', 'pandas', 'scipy.stats', 'scipy.optimize') if name in sys.modules])"
    )
    lines = "\n".join(fit.model_dump_json() for fit in fits)
    result = subprocess.run(
        [sys.executable, "-c", code], input=lines, capture_output=True, text=True, check=True
    )
    assert result.stdout.strip() == "[]"


@pytest.mark.parametrize("settings", PRICING)
def test_discounted_prices_are_martingales(settings):
    assert_mean((1 + paths_of(settings)).prod(axis=0), np.exp(0.05))


@pytest.mark.parametrize(
    ("settings", "variance", "third"),
    [
        (PRICING[0], 0.04, 0),
        (PRICING[1], 0.15**2 + 4 * (0.05**2 + 0.06**2), 4 * (-(0.05**3) - 3 * 0.05 * 0.06**2)),
        (PRICING[2], 0.15**2 + 12 * (0.3 * 0.03**2 + 0.7 * 0.06**2), 36 * (0.3 * 0.03**3 - 0.7 * 0.06**3)),
    ],
)
def test_log_prices_have_their_cumulants(settings, variance, third):
    logs = np.log1p(paths_of(settings)).sum(axis=0)
    assert_mean((logs - logs.mean()) ** 2, variance)
    assert_mean((logs - logs.mean()) ** 3, third)


@pytest.mark.parametrize("frequency", [1, 3, 8])
def test_heston_has_its_characteristic_function(frequency):
    """The Feller condition fails here, so both branches of the scheme run."""
    slope = 1.5 + 0.7 * 0.8 * 1j * frequency
    root = np.sqrt(slope**2 + 0.64 * (1j * frequency + frequency**2))
    ratio, decay = (slope - root) / (slope + root), np.exp(-root)
    level = 1.5 * 0.04 * (slope - root - 2 * np.log((1 - ratio * decay) / (1 - ratio)))
    start = 0.09 * (slope - root) * (1 - decay) / (1 - ratio * decay)
    expected = np.exp(0.05j * frequency + (level + start) / 0.64)
    logs = np.log1p(paths_of(HESTON | {"volatility": 0.3})).sum(axis=0)
    assert_mean(np.cos(frequency * logs), expected.real)
    assert_mean(np.sin(frequency * logs), expected.imag)


@pytest.mark.parametrize("correlation", [-1, 1])
def test_violent_heston_takes_more_substeps_and_stays_finite(correlation):
    settings = HESTON | {"volatility_of_variance": 10, "correlation": correlation}
    assert "4 are used" in fit_model(parse(ModelSpec, settings), SAMPLE, 12).notes[0]
    returns = paths_of(settings, paths=5000)
    assert np.isfinite(returns).all() and returns.min() > -1


def test_zero_volatility_grows_at_the_drift():
    assert paths_of({"kind": "gbm", "volatility": 0}, paths=3) == pytest.approx(np.expm1(0.05 / 12))


@pytest.mark.parametrize("settings", PRICING[:2])
def test_fits_recover_known_parameters(settings):
    truth = settings | {"drift": 0.05}
    history = draw_paths(fit_model(parse(ModelSpec, truth), None, 52).model, 2, 5000, 1)[:, 0]
    fit = fit_model(parse(ModelSpec, {"kind": settings["kind"]}), history, 52)
    assert {estimate.name for estimate in fit.estimates} == set(truth) - {"kind"}
    for estimate in fit.estimates:
        assert abs(estimate.value - truth[estimate.name]) < 3.5 * estimate.error
        assert estimate.error < 0.6 * abs(truth[estimate.name])


def test_merton_says_when_there_are_no_jumps_and_keeps_a_given_drift():
    calm = np.random.default_rng(1).normal(0, 0.02, 500)
    fit = fit_model(parse(ModelSpec, {"kind": "merton", "drift": 0.01}), calm, 52)
    assert "little sign of jumps" in fit.notes[0]
    assert fit.model.drift == 0.01


def test_merton_refuses_stale_prices():
    with pytest.raises(InputError, match="no plausible fit"):
        fit_model(parse(ModelSpec, {"kind": "merton"}), np.where(np.arange(400) % 3, 0, SAMPLE), 52)


@pytest.mark.parametrize(
    ("settings", "key"),
    [
        ({"kind": "gbm", "volatility": -0.1}, "volatility"),
        ({"kind": "circular_bootstrap", "block": 0}, "block"),
        ({"kind": "merton", "volatility": 0.2}, "give intensity"),
        (PRICING[2] | {"up_mean": 1}, "up_mean"),
        (HESTON | {"correlation": -1.1}, "correlation"),
        ({"kind": "garch", "lag": 1}, "lag: unknown key"),
    ],
)
def test_impossible_settings_name_their_key(settings, key):
    with pytest.raises(InputError, match=key):
        parse(ModelSpec, settings)

"""On paths from a known law, each rule delivers what it is derived to deliver."""

import numpy as np
import pytest
from reference import shortfall
from scipy import integrate, optimize, stats

from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.strategies.presets import PRESETS, build_strategy

RATE = 0.04


def known_market(volatility, steps=20, paths=20_000, level=0.05):
    """Normal log returns whose volatility varies and is known one step ahead."""
    rng = np.random.default_rng(7)
    b = volatility * rng.uniform(0.7, 1.3, (steps + 1, paths))
    a = RATE / 52 - b**2 / 2
    returns = np.expm1(a + b * rng.standard_normal(b.shape))[:-1]
    z = stats.norm.ppf(level)
    tail = np.exp(a + b**2 / 2) * stats.norm.cdf(z - b) / level - 1
    forecast = {"mean": a, "volatility": b, "quantile": np.expm1(a + b * z), "shortfall": tail}
    return returns, forecast, Terms(steps, 52, RATE)


def cushions(preset, values, volatility, **market):
    """Each date's cushion after the decision, and the next one's before it, in the same money."""
    returns, forecast, terms = known_market(volatility, **market)
    strategy = build_strategy(preset, {"quantile": 0.05, "max_exposure": None, **values})
    path = run(strategy, returns, terms, forecast, record=True).trajectory
    floor = (path["target_floor"] + path["margin"])[:-1]
    return path["value"][:-1] - floor, path["value"][1:] * np.exp(-RATE / 52) - floor, path


def assert_rate(events, promised):
    assert events.size > 2000
    assert abs(events.mean() - promised) < 4 * np.sqrt(promised * (1 - promised) / events.size)


@pytest.mark.parametrize(("keep", "base"), [(0, "current"), (0.8, "current"), (0.5, "initial")])
def test_quantile_multiple(keep, base):
    now, then, path = cushions("quantile_multiple", {"keep": keep, "keep_base": base}, 0.06)
    threshold = keep * (now if base == "current" else np.full_like(now, now[0, 0]))
    live = now > threshold + 1e-6
    assert path["multiple"][:-1][live].max() < 20
    assert_rate((then < threshold)[live], 0.05)


def test_quantile_over_the_horizon():
    values = {"keep": 0, "quantile": 0.2, "quantile_scope": "horizon"}
    _, then, _ = cushions("quantile_multiple", values, 0.06, level=1 - 0.8 ** (1 / 20))
    assert_rate((then < 0).any(axis=0), 0.2)


@pytest.mark.parametrize("control", ["level", "variation"])
def test_conditional_floor(control):
    values = {"risk_control": control, "threshold": 0.02, "margin": 0, "multiple": 9}
    now, then, path = cushions("conditional_floor", values, 0.15, steps=1)
    loss = 0.02 * (path["value"] - path["target_floor"])[:-1]
    binding = path["margin"][:-1] > 0
    assert_rate(((then - now if control == "variation" else then) < -loss)[binding], 0.05)


def test_var_floor_bounds_the_size_of_a_gap():
    _, then, path = cushions("var_floor", {"threshold": 0.02}, 0.2, steps=1, paths=100_000)
    assert (path["margin"][0] > 0).all()
    assert_rate(then[then < 0] < -0.02 * (1 - path["target_floor"][0, 0]), 0.05)


def test_expected_shortfall_multiple_keeps_its_share_in_the_mean_tail():
    now, then, _ = cushions("expected_shortfall_multiple", {"keep": 0.6}, 0.03)
    returns, forecast, _ = known_market(0.03)
    kept = (then / now)[returns < forecast["quantile"][:-1]]
    assert abs(kept.mean() - 0.6) < 4 * stats.sem(kept)


def first_multiple(preset, values, **outlook):
    forecast = {name: np.full((2, 1), value) for name, value in outlook.items()}
    outcome = run(build_strategy(preset, values), np.zeros((1, 1)), Terms(1, 52, 0.0), forecast, record=True)
    return outcome.trajectory["multiple"][0, 0]


@pytest.mark.parametrize(
    ("keep", "quantile", "expected"),
    [(0.8, -0.05, 4), (0, -0.01, 20), (0.8, 0.01, 20), (1.1, -0.05, 0), (1.1, 0.02, 5), (1.1, 0.001, 0)],
)
def test_every_case_of_the_quantile_proposition(keep, quantile, expected):
    assert first_multiple("quantile_multiple", {"keep": keep}, quantile=quantile) == pytest.approx(expected)


def by_quadrature(multiple, kept, a, b):
    limit = (np.log1p((kept - 1) / multiple) - a) / b
    weighted = integrate.quad(
        lambda z: (
            (kept - 1 - multiple * np.expm1(a + b * z))
            * np.exp(stats.norm.logpdf(z) - stats.norm.logcdf(limit))
        ),
        min(limit, 0) - 12,
        limit,
    )
    return weighted[0]


@pytest.mark.parametrize("kept", [0, 0.9, 1.1])
@pytest.mark.parametrize("multiple", [1.5, 4, 20])
def test_shortfall_function_against_quadrature(multiple, kept):
    assert shortfall(multiple, kept, 0.0013, 0.02) == pytest.approx(
        by_quadrature(multiple, kept, 0.0013, 0.02), rel=1e-6
    )


@pytest.mark.parametrize("kept", [0.5, 1.02, 1.1])
@pytest.mark.parametrize(
    ("a", "b"), [(0.0013, 0.01), (0.0013, 0.02), (-0.004, 0.02), (0.02, 0.004), (0, 0.05)]
)
def test_minimum_shortfall_against_direct_minimisation(kept, a, b):
    chosen = first_multiple("min_shortfall_multiple", {"keep": kept}, mean=a, volatility=b, quantile=-0.05)
    best = optimize.minimize_scalar(shortfall, bounds=(1, 20), args=(kept, a, b)).fun
    assert 1 <= chosen <= 20
    assert shortfall(chosen, kept, a, b) <= best + 1e-10


@pytest.mark.parametrize("preset", PRESETS)
def test_discounted_values_are_martingales(preset):
    returns, forecast, terms = known_market(0.03)
    fair = {"option_volatility": 0.03 * np.sqrt(52 * 1.03)}
    value = 1 + run(build_strategy(preset, shared=fair), returns, terms, forecast).measures["total"]
    assert abs(value.mean() - np.exp(RATE * terms.years)) < 4 * stats.sem(value)


def test_delta_hedging_converges_on_the_option():
    errors = []
    for steps in (25, 400):
        returns = np.expm1(0.2 / np.sqrt(steps) * np.random.default_rng(0).standard_normal((steps, 2000)))
        bought, hedged = (
            run(build_strategy(name, {"guarantee": 1}), returns, Terms(steps, steps, 0.05)).measures["total"]
            for name in ("option", "synthetic_option")
        )
        assert bought.min() == pytest.approx(0, abs=1e-14)
        errors.append(np.std(bought - hedged))
    assert errors[1] == pytest.approx(errors[0] / 4, rel=0.2)

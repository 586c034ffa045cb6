import numpy as np
import pandas as pd
import pytest

from cppilab.core.errors import InputError
from cppilab.markets.curve import checked_curve
from cppilab.models.companion import fit_companion
from cppilab.models.rates import HullWhite, fit_rates

TODAY = {"maturities": [1, 2, 5, 10], "zeros": [-0.004, 0.002, 0.015, 0.026]}
MODEL = HullWhite(**TODAY, volatility=0.012, reversion=0.15, correlation=-0.4)


def test_bond_prices_are_quantlibs():
    ql = pytest.importorskip("QuantLib")
    start = ql.Date(1, 1, 2021)
    dates = [start + 365 * years for years in (0, *TODAY["maturities"])]
    curve = ql.ZeroCurve(dates, [TODAY["zeros"][0], *TODAY["zeros"]], ql.Actual365Fixed())
    handle = ql.YieldTermStructureHandle(curve)
    model, process = ql.HullWhite(handle, 0.15, 0.012), ql.HullWhiteProcess(handle, 0.15, 0.012)
    for now, maturity, x in [(0.5, 6, 0.01), (1.5, 1.6, -0.02), (3.25, 9, 0.03), (7, 10, -0.015)]:
        rate = process.expectation(0, process.x0(), now) + x
        ours = np.exp(MODEL.log_price(np.array(now), maturity, x))
        assert ours == pytest.approx(model.discountBond(now, maturity, rate), rel=1e-6)

    # One long step has the exact variance, which an Euler step would overstate by a quarter.
    returns = np.random.default_rng(1).normal(0, 0.1, (2, 40_000))
    bond, _ = MODEL.draw(np.random.default_rng(2), returns, 3.0)
    duration = np.log(model.discountBond(3, 6, 0) / model.discountBond(3, 6, 1))
    assert np.log(bond[1]).std() / duration == pytest.approx(process.stdDeviation(0, 0, 3), rel=0.015)


def test_the_bond_pays_one_and_cash_is_priced_as_the_curve_says():
    returns = np.random.default_rng(1).normal(0, 0.04, (72, 8000))
    bond, short = MODEL.draw(np.random.default_rng(2), returns, 1 / 12)
    today = np.exp(-6 * (0.015 + 0.011 / 5))
    assert bond[0] == pytest.approx(today, rel=1e-12)
    assert (bond[-1] == 1).all()
    assert bond[36].std() > 0.02
    assert bond[-2] == pytest.approx(np.exp(-short[-2] / 12), rel=1e-12)
    discount = np.exp(-short[:-1].sum(axis=0) / 12)
    assert discount.mean() == pytest.approx(today, abs=3 * discount.std() / np.sqrt(8000))


def test_the_correlation_holds_under_fat_tails_and_any_drift():
    returns = np.expm1(0.01 + 0.02 * np.random.default_rng(1).standard_t(5, (50, 2000)))
    _, short = MODEL.draw(np.random.default_rng(2), returns, 1 / 52)
    changes = np.diff(short - short.mean(axis=1, keepdims=True), axis=0)
    assert np.corrcoef(changes.ravel(), np.log1p(returns).ravel())[0, 1] == pytest.approx(-0.4, abs=0.01)
    assert changes.std() * np.sqrt(52) == pytest.approx(0.012, rel=0.01)


def history(weeks=2000):
    """Curves and closes from a plain loop."""
    rng, maturities = np.random.default_rng(3), np.array([0.25, 1, 2, 5, 10, 30])
    x, price, curves, closes = 0.0, 100.0, [], []
    for _ in range(weeks):
        shock, other = rng.standard_normal(2)
        x += -0.2 * x / 52 + 0.01 * shock / np.sqrt(52)
        price *= np.exp(0.02 * (0.3 * shock + np.sqrt(0.91) * other))
        curves.append(0.04 + x * (1 - np.exp(-0.2 * maturities)) / (0.2 * maturities))
        closes.append(price)
    dates = pd.date_range("1980-01-04", periods=weeks, freq="W-FRI")
    return checked_curve(pd.DataFrame(curves, dates, maturities)), pd.Series(closes, dates)


@pytest.mark.parametrize("every", [1, 4])
def test_the_fit_finds_the_parameters_however_often_the_curve_is_published(every):
    curve, closes = history()
    model, notes = fit_rates(curve.iloc[::every], closes, 52)
    assert (model.volatility, model.reversion) == pytest.approx((0.01, 0.2), rel=0.07)
    assert model.correlation == pytest.approx(0.3, abs=0.08)
    assert "fitted" in notes[0]
    assert HullWhite.model_validate_json(model.model_dump_json()) == model


def test_later_curves_do_not_change_the_fit():
    curve, closes = history(300)
    assert fit_rates(curve, closes[:200], 52) == fit_rates(curve[:200], closes[:200], 52)


def test_with_only_todays_curve_the_volatility_is_the_users_or_zero():
    curve, closes = checked_curve({1: 0.02, 5: 0.03}), history(100)[1]
    still, notes = fit_rates(curve, closes, 52)
    assert "volatility is 0" in notes[0]
    bond, _ = still.draw(np.random.default_rng(1), np.zeros((5, 3)), 1.0)
    assert bond[1] == pytest.approx(np.exp(0.02 - 0.15))
    assert fit_rates(curve, closes, 52, 0.008)[0].volatility == 0.008
    with pytest.raises(InputError, match="volatility"):
        fit_rates(curve, closes, 52, 0.8)


def pairs():
    rng = np.random.default_rng(1)
    asset = rng.normal(0.002, 0.02, 1500)
    return asset, 0.001 - 0.15 * asset + rng.normal(0, 0.005, 1500)


def test_a_bootstrapped_return_brings_the_safe_return_of_its_date():
    asset, safe = pairs()
    dates = np.random.default_rng(2).integers(1500, size=(40, 30))
    drawn = fit_companion(asset, safe).draw(np.random.default_rng(3), asset[dates])
    assert drawn == pytest.approx(safe[dates], abs=1e-14)


def test_dates_with_equal_returns_are_drawn_alike():
    companion = fit_companion(np.array([0.0, 0.01, 0.0]), np.array([0.01, 0.5, 0.03]))
    drawn = companion.draw(np.random.default_rng(1), np.zeros((100, 100)))
    assert drawn.mean() == pytest.approx(0.02, abs=0.0004)


def test_under_another_model_the_safe_asset_keeps_its_mean_volatility_and_correlation():
    asset, safe = pairs()
    returns = np.random.default_rng(2).normal(asset.mean(), asset.std(), (200, 500))
    drawn = fit_companion(asset, safe).draw(np.random.default_rng(3), returns)
    assert drawn.mean() == pytest.approx(safe.mean(), abs=6e-5)
    assert drawn.std() == pytest.approx(safe.std(), rel=0.02)
    found = np.corrcoef(returns.ravel(), drawn.ravel())[0, 1]
    assert found == pytest.approx(np.corrcoef(asset, safe)[0, 1], abs=0.02)

import numpy as np
import pytest

from cppilab.core.errors import InputError
from cppilab.forecasts import conditional_fitting
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.spec import FITTED, LABELS, minimum_history
from cppilab.forecasts.walk_forward import walk_forward
from cppilab.models.plausibility import FitError


def quantiles(name, returns, first, refit_every):
    return walk_forward(name, returns, first, 0.05, 52, ["quantile"], refit_every).forecast["quantile"]


@pytest.mark.parametrize("name", LABELS)
def test_later_returns_change_no_earlier_forecast(history, name):
    whole = quantiles(name, history[:520], 400, 50)
    assert whole.shape == (121,)
    for known in (400, 450, 499):
        assert np.array_equal(quantiles(name, history[:known], 400, 50), whole[: known - 399])


def test_refits_start_on_schedule(history):
    once, often = (
        quantiles("garch_t", history[:600], 400, None),
        quantiles("garch_t", history[:600], 400, 100),
    )
    assert np.array_equal(once[:100], often[:100]) and once[100] != often[100]
    fresh = fit_forecaster("garch_t", history[:500], 0.05, 52).forecaster
    expected = fresh.forecast(history[:599, None], 500, ["quantile"])["quantile"][:, 0]
    assert often[100:200] == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("failing", "same_as", "note"),
    [
        ({450, 500}, "garch_t", "Kept the previous parameters"),
        ({400, 450, 500}, "riskmetrics", "RiskMetrics"),
    ],
)
def test_failed_fits_fall_back_and_are_counted(history, monkeypatch, failing, same_as, note):
    def check(_, log_returns):
        if len(log_returns) in failing:
            raise FitError("it is absurd")

    monkeypatch.setattr(conditional_fitting, "check_dynamics", check)
    result = walk_forward("garch_t", history[:520], 400, 0.05, 52, ["quantile"], 50)
    assert np.array_equal(result.forecast["quantile"], quantiles(same_as, history[:520], 400, None))
    assert result.notes[0].startswith(f"In {len(failing)} of 3 fits") and note in result.notes[0]


@pytest.mark.parametrize("name", LABELS)
def test_the_minimum_history_is_enough_and_less_is_refused(history, name):
    needed = minimum_history(name, 52)
    assert (quantiles(name, history[:200], needed, 50) < 0).all()
    with pytest.raises(InputError, match=f"needs {needed} returns"):
        quantiles(name, history[:200], needed - 1, 50)


@pytest.mark.parametrize("name", sorted(FITTED))
def test_an_odd_history_gives_finite_forecasts(history, name):
    stale = np.where(np.arange(300) % 10, 0, history[:300])
    crash = np.where(np.arange(300) == 120, -0.9, history[:300])
    for returns in (stale, crash, np.abs(history[:300])):
        result = walk_forward(name, returns, 150, 0.01, 52, ["shortfall"], 100)
        assert (result.forecast["shortfall"] > -1).all()

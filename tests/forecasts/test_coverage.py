import numpy as np
import pytest
from scipy import stats

from cppilab.core.errors import InputError
from cppilab.forecasts.coverage import coverage


def judge(hits, level):
    return coverage(-np.array(hits, dtype=float), np.full(len(hits), -0.5), level)


def test_statistics_are_the_likelihood_ratios():
    result = judge([0, 0, 1, 1, 1, 0, 0, 0, 0, 0, 1, 0], 0.1)
    kupiec = stats.power_divergence([4, 8], [1.2, 10.8], lambda_="log-likelihood")
    chain = stats.chi2_contingency([[5, 2], [2, 2]], correction=False, lambda_="log-likelihood")
    assert (result.observations, result.hits, result.hit_rate) == (12, 4, 1 / 3)
    assert (result.kupiec_statistic, result.kupiec_p) == pytest.approx(tuple(kupiec))
    assert (result.independence_statistic, result.independence_p) == pytest.approx(chain[:2])
    assert result.conditional_p == pytest.approx(stats.chi2.sf(kupiec.statistic + chain.statistic, 2))


@pytest.mark.parametrize(("hit", "size", "chance"), [(0, 250, 0.99), (1, 250, 0.01), (0, 1, 0.99)])
def test_no_hits_and_all_hits(hit, size, chance):
    result = judge([hit] * size, 0.01)
    assert result.kupiec_statistic == pytest.approx(-2 * size * np.log(chance))
    assert (result.independence_statistic, result.independence_p) == (0, 1)


@pytest.mark.parametrize("quantiles", [np.zeros(4), np.array([0, np.nan, 0])])
def test_unusable_forecasts_are_refused(quantiles):
    with pytest.raises(InputError, match="coverage needs"):
        coverage(np.zeros(3), quantiles, 0.01)

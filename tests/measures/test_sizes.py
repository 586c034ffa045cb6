import numpy as np
import pytest

from cppilab.measures.estimate import Estimate, mean, size_interval
from cppilab.studies.tally import interval


@pytest.mark.parametrize("count", [2, 8, 40, 400])
def test_the_interval_of_a_size_covers_the_mean_of_a_skewed_law(count):
    samples = np.random.default_rng(count).lognormal(-4, 1.2, (1000, count))
    low, high = np.transpose([size_interval(mean(each), count) for each in samples])
    assert (low > 0).all()
    assert ((low < np.exp(-4 + 0.72)) & (np.exp(-4 + 0.72) < high)).mean() > 0.93


def test_on_many_events_it_is_the_normal_interval():
    estimate = mean(np.random.default_rng(1).exponential(0.02, 100_000))
    assert size_interval(estimate, 100_000) == pytest.approx(estimate.interval(), abs=0.02 * estimate.error)


def test_no_amount_has_an_interval_below_zero():
    assert interval("failure_size", Estimate(0.02, np.nan), 1)[0] > 0
    assert interval("triggers", Estimate(0.001, 0.001), 1000)[0] == 0
    assert interval("total", Estimate(0.001, 0.001), 1000)[0] < 0

import math
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from cppilab.core.errors import InputError
from cppilab.measures import distribution as d

MEASURES = {
    "deviation": d.standard_deviation,
    "skewness": d.skewness,
    "kurtosis": d.excess_kurtosis,
    "top quantile": partial(d.quantile, level=0.95),
    "absolute deviation": d.mean_absolute_deviation,
    "semi-variance": partial(d.stone_l, order=2, below="mean"),
    "below the mean": partial(d.stone_l, order=0, below="mean"),
    "root": partial(d.stone_r, order=0.5),
    "downside": partial(d.stone_r, order=2, reference=0.2, below=0.2),
    "geometric": partial(d.stone_r, order=0, reference=-1.0),
}


def test_moments_are_scipys():
    values = np.random.default_rng(0).lognormal(0, 0.4, 500)
    assert d.standard_deviation(values).value == pytest.approx(stats.tstd(values))
    assert d.skewness(values).value == pytest.approx(stats.skew(values))
    assert d.excess_kurtosis(values).value == pytest.approx(stats.kurtosis(values))


def test_stones_family_by_hand():
    values = np.array([1.0, 1.0, 2.0, 8.0])
    assert d.mean_absolute_deviation(values).value == 2.5
    assert d.stone_l(values, 2).value == 8.5
    assert d.stone_l(values, 2, below="mean").value == 2.25
    assert d.stone_r(values, 2, below="mean").value == 1.5
    assert d.stone_l(values, 0, below=2).value == 0.5
    assert d.stone_l(values, 0, reference=1, below=1.5).value == 0.5
    assert d.stone_r(values, 0, reference=0).value == pytest.approx(2)
    assert d.stone_r(values, 0, below=2) == (0, 0)


@pytest.mark.parametrize("name", MEASURES)
def test_the_error_is_the_spread_over_repeated_samples(name):
    samples = np.random.default_rng(1).beta(2, 6, (400, 2000))
    values, errors = np.array([MEASURES[name](sample) for sample in samples]).T
    assert errors.mean() == pytest.approx(values.std(), rel=0.14)


def test_a_quantile_inside_an_atom_is_exact():
    values = np.clip(np.random.default_rng(2).normal(1.1, 0.2, 4000), 1, 1.2)
    assert d.quantile(values, 0.99) == (1.2, 0)
    assert d.quantile(values, 0.05) == (1, 0)


def test_probability_and_its_interval():
    assert d.probability(np.arange(100) < 20) == pytest.approx((0.2, 0.04))
    assert d.probability_interval(0, 1000) == pytest.approx((0, 1 - 0.025**0.001))
    assert d.probability_interval(5, 5) == pytest.approx((0.025**0.2, 1))
    low, high = d.probability_interval(7, 200)
    assert (stats.binom.sf(6, 200, low), stats.binom.cdf(7, 200, high)) == pytest.approx((0.025, 0.025))


@pytest.mark.parametrize("measure", [d.standard_deviation, d.skewness, d.excess_kurtosis])
def test_equal_values_have_no_spread_or_shape(measure):
    assert measure(np.full(1001, 1.1)) == (0, 0)


@given(st.lists(st.floats(-1e6, 1e6), min_size=2, max_size=30))
def test_never_nan(values):
    for measure in MEASURES.values():
        value, error = measure(np.array(values))
        assert math.isfinite(value)
        assert 0 <= error < math.inf


@pytest.mark.parametrize(
    ("call", "key"),
    [
        (lambda: d.skewness(np.ones(1)), "values"),
        (lambda: d.quantile(np.array([1, np.nan]), 0.5), "values"),
        (lambda: d.quantile(np.ones(3), 95), "level"),
        (lambda: d.stone_r(np.ones(3), -1), "order"),
        (lambda: d.stone_l(np.ones(3), 1, math.inf), "reference"),
        (lambda: d.stone_l(np.ones(3), 1, below=math.nan), "below"),
        (lambda: d.probability(np.array([], bool)), "events"),
        (lambda: d.probability_interval(3, 2), "hits"),
    ],
)
def test_bad_input_is_named(call, key):
    with pytest.raises(InputError, match=key):
        call()

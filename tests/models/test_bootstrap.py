import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cppilab.core.errors import InputError
from cppilab.models.block_length import BlockLengths, block_lengths
from cppilab.models.fitting import fit_model
from cppilab.models.spec import CircularBootstrapSpec, IidBootstrapSpec, StationaryBootstrapSpec
from cppilab.models.streams import draw_paths


def positions(spec, size, steps, paths):
    """Which return of the sample each step took."""
    model = fit_model(spec, np.arange(size) / 1024, 52).model
    return (draw_paths(model, 1, steps, paths) * 1024).astype(int)


@given(size=st.integers(2, 40), block=st.integers(1, 40), steps=st.integers(1, 50))
def test_circular_blocks_are_consecutive_and_wrap(size, block, steps):
    block = min(block, size)
    taken = positions(CircularBootstrapSpec(block=block), size, steps, 20)
    for step in range(steps):
        assert np.array_equal(taken[step], (taken[step - step % block] + step % block) % size)


@pytest.mark.parametrize(
    ("spec", "restart"),
    [
        (CircularBootstrapSpec(block=5), 0.2),
        (StationaryBootstrapSpec(block=8), 0.125),
        (IidBootstrapSpec(), 1),
    ],
)
def test_every_return_is_equally_likely_and_blocks_have_their_length(spec, restart):
    taken = positions(spec, 20, 101, 20_000)
    for step in (0, 3, 100):
        assert np.bincount(taken[step]) == pytest.approx(1000, abs=4.5 * 1000**0.5)
    assert np.mean(np.diff(taken, axis=0) % 20 != 1) == pytest.approx(restart * 19 / 20, abs=0.002)


def test_given_block_lengths_are_used():
    sample, lengths = np.linspace(-0.1, 0.1, 50), BlockLengths(circular=17.6, stationary=0.4)
    assert fit_model(CircularBootstrapSpec(), sample, 52, lengths).model.block == 18
    assert fit_model(StationaryBootstrapSpec(), sample, 52, lengths).model.block == 1


def test_clustered_volatility_gives_longer_blocks():
    noise = np.random.default_rng(0).normal(0, 0.01, 1000)
    clustered = noise * np.repeat([1, 4] * 10, 50)
    assert block_lengths(noise).circular < 5 < 20 < block_lengths(clustered).circular
    assert fit_model(CircularBootstrapSpec(), clustered, 52).model.block > 20


def test_block_lengths_on_the_index(weekly_index):
    assert block_lengths(weekly_index["2007":"2011"].to_numpy()).circular == pytest.approx(17.6, abs=0.3)


@pytest.mark.parametrize(
    ("block", "returns", "cause"),
    [
        (9, [0.1, 0.2], "longer than the sample"),
        (None, [0.01] * 50, "same size"),
        (None, [0.01, 0.02], "at least 20"),
        (1, [0.1, -1.0], "return 2 is -1"),
        (1, [np.nan, 0.1], "return 1 is nan"),
        (1, None, "none was given"),
    ],
)
def test_unusable_samples_are_refused(block, returns, cause):
    with pytest.raises(InputError, match=cause):
        fit_model(CircularBootstrapSpec(block=block), returns, 52)

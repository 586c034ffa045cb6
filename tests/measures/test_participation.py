import numpy as np
import pytest

from cppilab.measures.participation import upside_participation


def test_upside_participation_ignores_falls_and_its_error_is_the_spread_over_samples():
    assert upside_participation(
        np.array([0.1, 0.2, -0.9]), np.array([0.2, 0.4, -0.1])
    ).value == pytest.approx(0.5)
    assets = np.random.default_rng(1).normal(0.1, 0.3, (400, 500))
    values, errors = np.transpose([upside_participation(np.minimum(asset, 0.2), asset) for asset in assets])
    assert errors.mean() == pytest.approx(values.std(), rel=0.15)

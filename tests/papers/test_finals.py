from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from cppilab.papers.finals import Finals


def finals_of(**funds):
    return Finals(SimpleNamespace(finals=lambda: pd.DataFrame(funds)), {name: name for name in funds})


def test_a_lead_is_paired_and_funds_that_never_part_get_a_bound():
    finals = finals_of(a=[0.96, 1.0, 1.6, 2.0], b=[1.05, 1.05, 1.3, 1.6])
    assert finals.lead(("a", "b"), 1.6) == pytest.approx((0.25, stats.sem([0, 0, 1, 0])))
    assert finals.lead(("a", "b"), 0.5).interval()[1] == pytest.approx(1 - 0.025 ** (1 / 4))


def test_curves_that_cross_are_described_and_only_a_shifted_one_dominates():
    spread = np.random.default_rng(0).permutation(np.linspace(-1, 1, 4000))
    finals = finals_of(safe=1.3 + 0.1 * spread, bold=1.3 + 0.2 * spread, worse=1.2 + 0.1 * spread)
    assert finals.ahead([("safe", "bold")], [1.2, 1.4], [1.4]) == (
        [True, False, True],
        "Against bold, safe is ahead at 115% to 125% (by up to 25 points) and behind at 135% to 145% (by up to 25 "
        "points).",
    )
    leads = [finals.largest_lead(pair).interval()[0] > 0 for pair in (("bold", "safe"), ("worse", "safe"))]
    assert leads == [True, False]


def test_the_error_of_a_difference_in_medians_matches_its_spread():
    rng = np.random.default_rng(0)
    samples = (rng.normal(size=(2, 4000)) for _ in range(200))
    values, errors = np.transpose([finals_of(a=x, b=x + y).median_lead(("a", "b")) for x, y in samples])
    assert errors.mean() == pytest.approx(values.std(), rel=0.15)

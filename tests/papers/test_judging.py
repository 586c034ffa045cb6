import numpy as np
import pytest

from cppilab.measures.estimate import Estimate
from cppilab.papers.printed import Judge

TABLE_7 = Judge("pluzanski-prigent-2023", "table-7")
CELL = "quantile=0.01/standard/total"  # Printed as -3.23%.


def test_a_simulated_cell_has_four_combined_errors_and_half_a_digit():
    def status(distance, paths):
        return TABLE_7.simulated(CELL, Estimate(-0.0323 + distance, 0.001), ".2%", paths, 5000).printed.status

    # 4·√2·0.001 + 0.00005 = 0.005707; with three times their paths, 4·√(1 + 3)·0.001 + 0.00005 = 0.00805.
    assert [status(0.0057, 5000), status(-0.00572, 5000)] == ["agrees", "differs"]
    assert [status(0.008, 15000), status(0.0081, 15000)] == ["agrees", "differs"]


def test_a_computed_cell_has_half_a_digit_and_a_difference_has_a_reason():
    assert TABLE_7.computed(CELL, -0.03234, ".2%").printed.status == "agrees"
    differing = TABLE_7.computed(CELL, -0.03236, ".2%")
    assert (differing.value, differing.printed.status, differing.printed.note) == (
        -0.03236,
        "differs",
        "unexplained",
    )


def test_an_agreement_is_worth_no_more_than_its_error_allows():
    def worth(error, **options):
        return TABLE_7.simulated(CELL, Estimate(-0.0323, error), ".2%", 5000, 5000, **options).printed.worth

    # The slack is 4·√2 errors: under half a digit, under a tenth of the value, and over it.
    assert [worth(0.000008), worth(0.0005), worth(0.0006)] == ["digit", "sampling", "noisy"]
    assert worth(0.0005, worth="fitted") == "fitted"
    assert TABLE_7.computed(CELL, 0.5, ".2%", worth="fitted").printed.worth is None


def test_the_joint_test_forgives_a_shared_error_and_not_opposite_ones():
    cells, printed = [CELL, "quantile=0.01/ex_post_rc/total"], np.array([-0.0323, -0.0118])
    covariance = 0.01**2 / 2 * np.array([[1, 0.9], [0.9, 1]])
    shared, opposite = (
        TABLE_7.jointly(cells, printed + gaps, covariance, 5000, 5000)
        for gaps in ([0.01, 0.01], [0.01, -0.01])
    )
    assert (shared.statistic, opposite.statistic) == pytest.approx((2 / 1.9, 2 / 0.1), rel=1e-3)
    assert opposite.p_value == pytest.approx(np.exp(-10), rel=0.01)


def test_a_cell_that_the_paper_does_not_print_is_not_judged():
    assert TABLE_7.computed("multiple=4/standard/total", 0.1, ".2%").printed is None

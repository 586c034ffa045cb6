from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cppilab.engine.terms import Terms
from cppilab.models.diffusion import Diffusion
from cppilab.models.streams import draw_paths
from cppilab.report.cells import probability_cell
from cppilab.strategies.presets import build_strategy
from cppilab.studies.simulation import Scenario, simulate_blocks
from cppilab.studies.tally import summarise, tally

MODEL = Diffusion(drift=0.06, volatility=0.5, steps_per_year=52)
SCENARIO = Scenario(MODEL, Terms(52, 52, 0.02), warmup=10, paths=3500, seed=7)
FUNDS = {
    name: build_strategy(name, shared={"window": 10}) for name in ("standard", "ex_post_rc", "buy_and_hold")
}


def test_merged_blocks_give_the_plain_mean_and_standard_error():
    blocks = list(simulate_blocks(SCENARIO, FUNDS))
    for row in summarise(tally(blocks).moments, list(FUNDS)):
        values = np.concatenate(
            [
                block[row.strategy].measures[row.measure]
                - (block[row.versus].measures[row.measure] if row.versus else 0)
                for block in blocks
            ]
        )
        values = values[np.isfinite(values)]
        assert row.paths == len(values)
        if len(values) > 1:
            assert (row.value, row.error) == pytest.approx(
                (values.mean(), values.std(ddof=1) / len(values) ** 0.5)
            )


def test_buy_and_hold_earns_the_models_drift():
    rows = summarise(tally(simulate_blocks(SCENARIO, FUNDS)).moments, list(FUNDS))
    total = next(row for row in rows if row[:3] == ("buy_and_hold", "", "total"))
    assert abs(total.value - np.expm1(0.06)) < 3 * total.error


@given(cut=st.sampled_from([1024, 2048, 3072]), stored=st.integers(0, 3500))
def test_results_do_not_depend_on_the_split_or_on_which_paths_are_stored(cut, stored):
    scenario = replace(SCENARIO, stored=draw_paths(MODEL, 7, 62, stored))
    parts = [tally(simulate_blocks(scenario, FUNDS, *span)).moments for span in ((0, cut), (cut, None))]
    np.testing.assert_array_equal(np.concatenate(parts), tally(simulate_blocks(SCENARIO, FUNDS)).moments)


def test_an_event_never_seen_shows_its_upper_bound():
    assert probability_cell(0, 1000).text == f"< {1 - 0.025 ** (1 / 1000):.2%}"
    assert probability_cell(0, 1_000_000).text == "< 0.00037%"
    assert probability_cell(50, 1000).text == ""

import math

import numpy as np
import pandas as pd
import pytest

import cppilab
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.strategies.presets import build_strategy

PRICES = cppilab.bundled_prices().loc["2000":]
RETURNS = np.random.default_rng(3).normal(0.001, 0.03, (52, 100))
TERMS = Terms(52, 52, 0.02)


class OwnTipp(cppilab.FloorRule):
    share: float = 0.8
    state = {"highest": 1.0}

    def mark(self, fund, now):
        if fund.value > fund.highest:
            fund.highest = fund.value
        fund.promised = self.share * fund.highest


class OwnScaled(cppilab.MultipleRule):
    forecasts = ("volatility",)

    def decide(self, fund, now):
        fund.multiple = min(max(6 * 0.15 / (now.volatility * math.sqrt(now.year)), 1), 20)


class OwnMix(cppilab.AllocationRule):
    def decide(self, fund, now):
        fund.target = 0.6 * fund.value


@pytest.mark.parametrize(
    ("own", "preset", "values"),
    [
        ({"floor_rule": OwnTipp(share=0.9)}, "tipp", {"lock_in": 0.9}),
        ({"multiple_rule": OwnScaled(), "forecaster": "riskmetrics"}, "volatility_scaled", {}),
        ({"allocation": OwnMix()}, "constant_mix", {}),
    ],
)
def test_a_users_copy_of_a_rule_gives_the_built_in_numbers(own, preset, values):
    terms = {"rate": 0.03, "horizon": 2, "fee": 0.01}
    mine, theirs = (
        cppilab.backtest(PRICES, name, start="2007-06-01", **terms, **given).history
        for name, given in (("standard", own), (preset, values))
    )
    pd.testing.assert_frame_equal(mine, theirs, rtol=1e-12)
    mine, theirs = (
        cppilab.simulate(PRICES, name, paths=200, **terms, **given).measures.to_numpy()
        for name, given in (("standard", own), (preset, values))
    )
    np.testing.assert_allclose(mine, theirs, rtol=1e-9, atol=1e-12)


LEVEL = 2.0


def test_a_rule_that_reads_a_name_outside_it_follows_that_name(monkeypatch):
    class Outside(cppilab.MultipleRule):
        def decide(self, fund, now):
            fund.multiple = LEVEL

    for level in (2.0, 3.0):
        monkeypatch.setitem(globals(), "LEVEL", level)
        mine, theirs = ({"multiple_rule": Outside()}, {"multiple": level})
        finals = [
            run(build_strategy("standard", each), RETURNS, TERMS).measures["final"] for each in (mine, theirs)
        ]
        np.testing.assert_array_equal(*finals)


@pytest.mark.parametrize(
    "multiple",
    [
        lambda value: float(np.clip(np.exp(value), 1, 5)),
        lambda value: round(3 * value),
        lambda value: [2, 3][value > 1],
        lambda value: {True: 2}.get(value > 1, 3),
        lambda value: np.interp(value, [0.9, 1.1], [2, 5]),
        lambda value: 2 + value % 0.1,
        lambda value: np.maximum(value, 1.05) + np.where(value > 1, 1, 2),
        lambda value: 2 if isinstance(value, float) and value > 1 else 3,
    ],
)
@pytest.mark.filterwarnings("ignore:A rule cannot be compiled")
def test_whatever_a_rule_does_many_paths_give_what_one_does(multiple):
    class Odd(cppilab.MultipleRule):
        def decide(self, fund, now):
            fund.multiple = multiple(fund.value)

    strategy = build_strategy("standard", {"multiple_rule": Odd()})
    alone = [run(strategy, RETURNS[:, [path]], TERMS).measures["final"][0] for path in range(5)]
    np.testing.assert_allclose(run(strategy, RETURNS, TERMS).measures["final"][:5], alone, rtol=1e-13)


def test_a_rule_that_cannot_be_compiled_says_so():
    class Looping(cppilab.MultipleRule):
        def decide(self, fund, now):
            fund.multiple = round(fund.value * 3)

    with pytest.warns(UserWarning, match="runs as Python"):
        run(build_strategy("standard", {"multiple_rule": Looping()}), RETURNS, TERMS)


def test_a_rule_of_the_wrong_kind_is_refused():
    with pytest.raises(cppilab.InputError, match="floor_rule"):
        cppilab.backtest(PRICES, rate=0.03, floor_rule=OwnScaled())

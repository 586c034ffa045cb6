import math

import numpy as np
import pytest

import cppilab
from cppilab.analytics.fund import Fund
from cppilab.analytics.gap_price import gap_fee
from cppilab.api.outset import outset
from cppilab.models.spec import MertonJumps
from cppilab.studies.fee import priced_blocks

SPX = cppilab.bundled_prices()["2005":]
JUMPS = {"intensity": 0.5, "jump_mean": -0.15, "jump_volatility": 0.1}
MERTON = {"kind": "merton", "drift": 0.3, "volatility": 0.1, **JUMPS}
FUND = {"horizon": 2, "guarantee": 0.9, "frequency": "monthly", "model": MERTON, "multiple": 5}


def near(estimate, value, error=0.0):
    return abs(estimate.value - value) < 3 * math.hypot(estimate.error, error)


def test_with_no_cap_it_is_the_closed_form_whatever_the_drift_and_a_cap_makes_it_cheaper():
    exact = gap_fee(Fund(5, 0.9, 2, 0.03), 0.1, 24, MertonJumps(**JUMPS))
    free, capped = (cppilab.fair_fee(SPX, rate=0.03, max_exposure=cap, **FUND) for cap in (None, 1))
    assert near(free.up_front, exact.up_front)
    assert free.up_front.error < 0.02 * exact.up_front
    assert free.running.value == pytest.approx(exact.running, rel=0.06)
    assert capped.up_front.interval()[1] < free.up_front.interval()[0]


def test_a_floor_that_holds_at_all_times_is_made_good_when_it_breaks():
    """A loop of its own, at a rate so high that paying at maturity would be far cheaper."""
    rng, paths, rate = np.random.default_rng(3), 100_000, 0.3
    value, peak, lack, paid = np.ones(paths), np.ones(paths), np.zeros(paths), np.zeros(paths)
    for month in range(1, 25):
        jumps = rng.poisson(0.5 / 12, paths)
        logs = rng.normal(-0.15 * jumps, np.sqrt(0.01 / 12 + 0.01 * jumps))
        excess = np.exp(logs - 0.005 / 12 - 0.5 / 12 * math.expm1(-0.15 + 0.005)) - 1
        value = (value + np.clip(5 * (value - 0.85 * peak), 0, value) * excess) * math.exp(rate / 12)
        peak = np.maximum(peak, value)
        paid = np.where(
            0.85 * peak - value > lack, (0.85 * peak - value) * math.exp(-rate * month / 12), paid
        )
        lack = np.maximum(lack, 0.85 * peak - value)
    found = cppilab.fair_fee(SPX, "open_ended", rate=rate, lock_in=0.85, **FUND)
    assert near(found.up_front, paid.mean(), paid.std() / math.sqrt(paths))


def test_a_multiple_of_1_on_the_bond_needs_no_cover_and_in_cash_it_does():
    fund = FUND | {
        "curve": {1: 0.03},
        "rate_volatility": 0.03,
        "multiple": 1,
        "guarantee": 1.04,
        "paths": 2000,
    }
    bond, cash = (cppilab.fair_fee(SPX, safe_asset=held, **fund) for held in ("bond", "cash"))
    assert (bond.up_front, bond.failures) == ((0, 0), 0)
    assert cash.up_front.interval()[0] > 0


def test_a_savings_plan_pays_its_running_fee_on_money_that_is_not_there_at_first():
    plan = cppilab.fair_fee(SPX, rate=0, contribution=1, **FUND | {"paths": 2000})
    assert plan.paid_in == 24
    assert plan.up_front.value / plan.running.value == pytest.approx(sum(range(1, 25)) / 12)


def test_under_the_tail_model_no_trading_rule_earns_more_than_cash():
    settings = {"horizon": 5, "models": ["pareto_tail"], "paths": 10_000}
    today = outset(SPX, "standard", {"rate": 0.03}, start=None, end=None, frequency="weekly", **settings)
    excess = np.hstack([block.returns for block in priced_blocks(today.scenario(1)[0])]) - math.expm1(
        0.03 / 52
    )
    for signal in (excess.cumsum(axis=0) > 0, np.abs(excess) > 0.04):  # After gains, and in storms.
        gains = (signal[:-1] * excess[1:]).sum(axis=0)
        assert abs(gains.mean()) < 3 * gains.std() / math.sqrt(len(gains))

import math

import numpy as np
import pytest
from paper_runs import finding, run_paper, scored, whole_chapter
from scipy import stats

from cppilab.core.errors import InputError
from cppilab.core.spec import parse
from cppilab.papers.lacoste_longin.distribution import joint_tests
from cppilab.papers.lacoste_longin.experiments.final_values import lead_at_equal_risk
from cppilab.papers.lacoste_longin.experiments.market import Market
from cppilab.papers.lacoste_longin.funds import estimates
from cppilab.papers.lacoste_longin.settings import FinalValues, Illustrations

pytestmark = pytest.mark.xdist_group("lacoste")

PRICE = stats.lognorm(s=0.2 * math.sqrt(2), scale=math.exp(0.16))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lacoste")
    return run_paper(folder, "lacoste-longin", {"paths": 1000}, final_values={"repeats": 10})


@pytest.fixture(scope="module")
def chapter(results):
    return whole_chapter(results)


def test_agreements_are_worth_no_more_than_the_fit_and_the_noise_allow(chapter):
    worth = {each.cell: each.worth for each in scored(chapter)}
    assert {worth[f"cap={cap}"] for cap in (0.2, 1, "inf")} == {"digit"}
    assert {worth[cell] for cell in worth if cell.startswith("cushion")} == {"fitted", None}
    assert (worth["asset/mean"], worth["option/cap=0.6/excess_kurt"]) == ("sampling", "noisy")
    # These two lie at about four standard errors, so their verdicts depend on the seed.
    borderline = {"cushion/b=0.2/sd", "option/cap=1/excess_kurt"}
    assert {cell for cell in worth if not worth[cell]} - borderline == {"cushion/b=inf/excess_kurt"}


def test_the_unlimited_kurtosis_is_the_lognormal_one(results):
    found = estimates(results.experiment("final_values")["measures"])["cushion/b=inf", 5, "excess_kurt"]
    assert found == pytest.approx((stats.lognorm(s=math.sqrt(2)).stats("k"), 0))


def test_a_multiple_of_five_fits_far_better_than_its_neighbours(results):
    tests = joint_tests(results)
    assert 3 * tests[5].statistic < min(tests[4].statistic, tests[6].statistic)


def test_simulated_measures_match_the_lognormal_law(results):
    found = estimates(results.experiment("final_values")["measures"])
    gearing = results.experiment("final_values")["gearing"]["option/cap=0.4"].iloc[0]
    cushion = stats.lognorm(s=math.sqrt(2), scale=-math.expm1(-0.1) * math.exp(0.6 - 1))
    exact = {
        ("asset", "sd"): PRICE.std(),
        ("option/cap=0.4", "mean"): PRICE.expect(lambda price: min(max(gearing * price, 1), 1.4), ub=10),
        ("option/cap=0.4", "below_cash"): PRICE.cdf(math.exp(0.1) / gearing),
        ("cushion/b=inf", "mean"): 1 + cushion.mean(),
        ("cushion/b=inf", "q99"): 1 + cushion.ppf(0.99),
    }
    for (fund, measure), value in exact.items():
        estimate = found[fund, 5, measure]
        assert abs(estimate.value - value) < 4 * estimate.error, (fund, measure)


def test_bridges_end_at_their_price_and_give_the_corrected_payoff(results):
    market = Market(results.settings("illustrations", Illustrations))
    bridges = market.ending_at(market.increments(np.random.default_rng(0), 200), 1.5)
    assert market.final_prices(bridges) == pytest.approx(1.5)
    cushion = -math.expm1(-0.1) * 1.5**5 * math.exp(-4 * (0.05 + 5 * 0.02) * 2)
    assert market.cushion_values(math.inf, bridges).mean() == pytest.approx(1 + cushion, abs=2e-3)


@pytest.mark.parametrize("market", ["bullish", "bearish"])
def test_funds_start_at_the_capital_and_stay_above_the_floor(results, market):
    path = results.experiment("illustrations")[market]
    funds = path.drop(columns=["time", "floor", "asset"])
    assert funds.iloc[0].to_numpy() == pytest.approx(1)
    assert funds.sub(path["floor"], axis=0).min().min() > -1e-12
    assert path["asset"].iloc[-1] == pytest.approx(
        PRICE.ppf({"bullish": 0.9, "bearish": 0.1}[market]), rel=0.05
    )


def test_the_lead_at_equal_risk_cancels_noise_along_the_frontier():
    noise = np.random.default_rng(0).normal(0, 0.1, 50)
    frontier = [
        {"risk": np.full(50, risk), "gain": np.full(50, gain)} for risk, gain in ((1, 0), (2, 4), (4, 5))
    ]
    lead = lead_at_equal_risk({"risk": 3 + noise, "gain": 4.75 + noise / 2}, frontier, "gain", "risk")
    assert lead == pytest.approx((0.25, 0), abs=1e-12)
    assert math.isnan(lead_at_equal_risk({"risk": 5 + noise, "gain": noise}, frontier, "gain", "risk").value)


def test_all_eight_figures_are_drawn_and_our_own_question_stands_apart(chapter):
    assert [each.label for each in chapter.figures] == [f"Figure {number}" for number in range(1, 9)]
    assert [each for each in chapter.findings if each.ours] == [finding(chapter, "at intervals")]
    assert "of 8 conclusions" in chapter.abstract.survives


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"limits": [0.05]}, "pays less than cash"),
        ({"limits": [1, 0.5]}, "must rise"),
        ({"rate": 0}, "guarantee"),
    ],
)
def test_impossible_funds_are_refused(results, change, message):
    with pytest.raises(InputError, match=message):
        parse(FinalValues, {**results.inputs.experiments["final_values"].settings, **change})

import math
from datetime import date

import numpy as np
import pandas as pd
import pytest
from paper_runs import finding, run_paper, whole_chapter, without_prices
from scipy.stats import norm

from cppilab.core.errors import InputError
from cppilab.core.spec import parse
from cppilab.papers.mancinelli_review.differences import final_difference
from cppilab.papers.mancinelli_review.experiments import forecasters, history
from cppilab.papers.mancinelli_review.formulas import all_checks
from cppilab.papers.mancinelli_review.settings import SETTINGS, Forecasters, History, Simulated
from cppilab.strategies.presets import build_strategy
from cppilab.studies.backtest import backtest

pytestmark = pytest.mark.xdist_group("review")

SMALLER = {
    "continuous": {"paths": 4000},
    "discrete": {"paths": 50_000, "multiples": [6], "targets": [0.01]},
    "jump_paths": {"paths": 2000},
    "jump_losses": {"paths": 50_000},
    "forecasters": {
        "samples": {"weekly": "spx-weekly"},
        "start": date(2017, 1, 1),
        "forecasters": ["historical", "normal", "dare"],
    },
    "options": {"paths": 20_000, "strikes": [1.0]},
    "hedging": {"paths": 2000, "fee_paths": 50_000, "trades": [4, 52]},
    "note": {"paths": 4000, "min_exposures": [0, 0.5, 1]},
    "displays": {"paths": 50_000},
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    jumps = {"kind": "merton", "intensity": 0.5, "jump_mean": -0.1, "jump_volatility": 0.1}
    study = {"paths": 2000, "models": [{**jumps, "drift": 0.08, "volatility": 0.15}]}
    return run_paper(tmp_path_factory.mktemp("paper"), "mancinelli-review", study, **SMALLER)


@pytest.fixture(scope="module")
def chapter(results):
    return whole_chapter(results)


@pytest.fixture(scope="module")
def closes(results):
    return results.series("spx-weekly")


def test_every_closed_form_agrees_with_its_simulation(results):
    checks = all_checks(results)
    assert len(checks) > 70
    assert checks["distance"].abs().max(skipna=False) < 4
    assert checks["exact"].abs().min() < 1e-40


def test_the_findings_that_theory_settles_and_those_that_are_ours(chapter):
    for words in ("agree with simulation", "gap risk of jumps", "earns less in rising", "dearer"):
        assert finding(chapter, words).verdict == "holds"
    assert [each for each in chapter.findings if each.ours] == [
        finding(chapter, words) for words in ("closed forms", "forecasters")
    ]
    assert all(figure.drawn for figure in chapter.figures)


def test_with_no_prices_the_worked_examples_remain(results, tmp_path):
    assert history.run(results.settings("history", History), {}, 1) == {}
    assert forecasters.run(results.settings("forecasters", Forecasters), {}, 1) == {}
    bare = whole_chapter(without_prices(results, tmp_path, "history", "forecasters"))
    assert {each.verdict for each in bare.findings} == {"holds", "no_data"}


def test_simulation_sides_with_our_derivations(results):
    found = results.experiment("displays")["displays"]
    assert len(found) == 4
    assert ((found["value"] - found["derived"]).abs() < 4 * found["error"]).all()
    assert ((found["value"] - found["reads"]).abs() > 10 * found["error"]).all()


def test_the_expected_shortfall_in_the_reviews_own_terms(results):
    example = results.settings("displays", Simulated).example
    m, mu, r, sigma, n = example.multiple, example.drift, example.rate, example.volatility, example.steps
    d2 = (math.log(m / (m - 1)) + (mu - r - sigma**2 / 2) / n) / (sigma / math.sqrt(n))
    e1 = m * math.exp(mu / n) * norm.cdf(d2 + sigma / math.sqrt(n)) - math.exp(r / n) * (m - 1) * norm.cdf(d2)
    e2 = math.exp(r / n) * (1 + m * math.expm1((mu - r) / n)) - e1
    gaps = example.fund.cushion * math.exp(-r / n) * e2 * (math.exp(r) - e1**n) / (1 - e1 * math.exp(-r / n))
    found = results.experiment("displays")["displays"].loc["Section 3.2: expected shortfall"]
    assert found["reads"] == pytest.approx(example.guarantee + example.fund.cushion * e1**n + gaps)
    assert found["derived"] == pytest.approx(-gaps / (1 - norm.cdf(d2) ** n))


def test_the_mean_variance_hedge_leaves_least_and_jumps_leave_most(results):
    hedges = results.experiment("hedging")["hedges"].set_index(["case", "trades"])
    coarse = hedges.xs(4, level="trades")
    assert (coarse["residual_risk"] < coarse[["delta_risk", "unhedged_risk"]].min(axis=1)).all()
    assert hedges["residual_risk"]["Merton jumps", 52] > 3 * hedges["residual_risk"]["No jumps", 52]


def test_historical_hits_against_a_rolling_quantile(results, closes):
    returns = closes.pct_change()
    quantiles = returns.rolling(104).apply(lambda past: np.quantile(past, 0.01, method="hazen"), raw=True)
    hits = (returns < quantiles.shift())["2017":]
    found = results.experiment("forecasters")["coverage"].set_index("forecaster").loc["historical"]
    assert (found["observations"], found["hits"]) == (len(hits), hits.sum())


def test_yearly_funds_against_separate_backtests(results, closes):
    settings = results.settings("forecasters", Forecasters)
    strategy = build_strategy("quantile_multiple", {"keep": 0, "forecaster": "normal"}, settings.fund)
    starts = closes["2016-12-30":].index[:-52:52]
    totals = [
        backtest(closes, strategy, settings.rate, day.date(), life=52).measures["total"] for day in starts
    ]
    funds = results.experiment("forecasters")["funds"].set_index(["rule", "forecaster"])
    found = funds.loc["The bound of equation 18", "normal"]
    assert (found["funds"], found["total"]) == pytest.approx((len(totals), np.mean(totals)))


def test_later_prices_change_no_forecast(results, closes):
    whole = results.experiment("forecasters")["quantiles"]
    early = forecasters.run(
        results.settings("forecasters", Forecasters), {"spx-weekly": closes[:"2019-06"]}, 1
    )["quantiles"]
    assert early["quantile"].tolist() == whole["quantile"][whole["date"] < "2019-07-01"].tolist()


def test_dare_is_said_to_be_our_own(chapter):
    assert (
        "DARE is our own construction"
        in next(each for each in chapter.tables if each.key == "forecasters").caption
    )


def test_buy_and_hold_on_history_is_the_index(results, closes):
    life = 52 * results.settings("history", History).years
    gains = (closes.shift(-life) / closes - 1).iloc[104:].dropna()
    found = results.experiment("history")["summary"].loc["buy_and_hold"]
    assert (found["total"], found["worst"]) == pytest.approx((gains.mean(), gains.min()))
    assert found["worst_start"] == gains.idxmin()


@pytest.mark.parametrize("measure", ["final_sharpe", "final_omega", "rising", "falling", "loss"])
def test_paired_errors_match_the_spread_over_samples(measure):
    rng, found = np.random.default_rng(0), []
    for _ in range(300):
        asset = np.exp(rng.normal(0.05, 0.2, 2000))
        finals = pd.DataFrame({"": asset, "call": np.maximum(0.9 * asset, 0.93), "mix": 0.5 + asset / 2})
        found.append(final_difference(measure, finals, ("call", "mix"), 0.95, 1.02))
    values, errors = np.transpose(found)
    assert errors.mean() == pytest.approx(values.std(), rel=0.15)


def test_ratios_of_final_values_by_hand():
    finals = pd.DataFrame({"a": [0.0, 4.0], "b": [0.0, 2.0]})
    assert final_difference("final_sharpe", finals, ("a", "b"), 0, 1).value == pytest.approx(0.5)
    assert final_difference("final_omega", finals, ("a", "b"), 0, 1).value == pytest.approx(2)


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("discrete", {"guarantee": 1.2}, "guarantee: 1.2 costs"),
        ("discrete", {"multiple": 1}, "example.multiple"),
        ("jump_losses", {"years": 5}, "standard errors are unreliable"),
    ],
)
def test_an_unusable_example_names_its_key(results, name, changes, cause):
    settings = results.inputs.experiments[name].settings
    with pytest.raises(InputError, match=cause):
        parse(SETTINGS[name], {**settings, "example": settings["example"] | changes})


def test_too_short_a_test_period_is_refused(results, closes):
    with pytest.raises(InputError, match="under two years"):
        forecasters.run(results.settings("forecasters", Forecasters), {"spx-weekly": closes[:"2017"]}, 1)

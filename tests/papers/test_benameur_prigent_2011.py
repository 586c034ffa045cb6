import math

import numpy as np
import pytest
from paper_runs import finding, run_paper, whole_chapter, without_prices
from scipy import stats

from cppilab.core.errors import InputError
from cppilab.core.spec import parse
from cppilab.papers.benameur_prigent_2011.experiments import backtests
from cppilab.papers.benameur_prigent_2011.settings import GAP_PATHS, Backtests
from cppilab.papers.benameur_prigent_2011.simulations import compared_funds, extremes

pytestmark = pytest.mark.xdist_group("2011")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return run_paper(tmp_path_factory.mktemp("paper"), "benameur-prigent-2011", {"paths": 2048})


@pytest.fixture(scope="module")
def frames(results):
    return {name: results.experiment(name) for name in ("illustrations", "backtests")}


def fund(frames, name):
    return (
        frames["backtests"]["history"].query("reading == 'described' and strategy == @name").set_index("date")
    )


def test_the_backtest_has_the_stated_terms_and_standard_cppi_follows_the_recursion(frames):
    history = fund(frames, "standard")
    assert [f"{day:%Y-%m}" for day in history.index[[0, -1]]] == ["2005-12", "2010-12"]
    assert history[["floor", "margin"]].iloc[0].tolist() == pytest.approx([0.9, 0.08], abs=1e-6)
    cash, cushion = math.exp(0.03 / 52), 0.1
    for move in history["asset"].pct_change().dropna():
        cushion *= cash + 6 * (1 + move - cash) * (cushion > 0)
    assert history["value"].iloc[-1] == pytest.approx(0.9 * math.exp(0.15) + cushion, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "direction"),
    [("var_margin", -1), ("fixed-25", -1), ("fixed-50", -1), ("var_floor", 1), ("ratchet", 1)],
)
def test_each_rule_acts_and_in_one_direction(frames, name, direction):
    floors = frames["illustrations"]["floors"]
    for path in (fund(frames, name), floors[floors["strategy"] == name]):
        changes = direction * (path["margin"] / path["target_floor"]).diff().dropna()
        assert changes.min() > -1e-12
        assert changes.sum() > 0.02


def test_only_the_published_reading_sees_later_prices(results, frames):
    closes = results.series("history")
    crashed = closes.where(closes.index < "2009-06-01", closes / 2)
    other = backtests.run(results.settings("backtests", Backtests), {"history": crashed}, 1)["history"]
    history = frames["backtests"]["history"]
    gaps = (
        (history["value"] - other["value"])
        .abs()[history["date"] < "2009-06-01"]
        .groupby(history["reading"])
        .max()
    )
    assert gaps["described"] == 0
    assert gaps["published"] > 1e-4


def test_the_ratio_is_the_cushion_at_which_a_gap_exceeds_the_threshold_at_the_stated_rate(frames):
    ratios = frames["illustrations"]["ratios"].query("parameter == 'multiple' and value == 8")
    law = stats.norm(0, frames["illustrations"]["days"]["volatility"])  # A day's mean hardly matters here.
    deep = 0.02 * 0.18 / ratios["ratio"].to_numpy()
    given_a_gap = np.exp(law.logcdf(np.log1p((deep - 1) / 8)) - law.logcdf(math.log1p(-1 / 8)))
    assert given_a_gap == pytest.approx(0.05, rel=0.15)


def test_proposition_2_is_exact_under_the_first_condition_and_fails_under_the_second(frames):
    last = frames["illustrations"]["survival"].iloc[-1]
    error = math.sqrt(0.77 * 0.23 / GAP_PATHS)
    assert last["local"] == pytest.approx(0.999**260, abs=4 * error)
    assert last["16"] < 0.999**260 - 10 * error < last["12"] < last["6"]


def test_variants_are_compared_from_the_cautious_one(results):
    funds, finals = compared_funds(results)
    assert [finals.versus(pair) for pair in extremes(funds, "quantile")] == ["ε = 1% against ε = 10%"]


def test_the_chapter_is_whole_with_or_without_prices(results, tmp_path):
    chapter = whole_chapter(results)
    assert all(each.drawn for each in chapter.figures)
    assert finding(chapter, "takes less risk").verdict == "holds"
    assert finding(chapter, "Either local condition").verdict == "mixed"
    bare = whole_chapter(without_prices(results, tmp_path, "illustrations", "backtests"))
    assert {each.verdict for each in bare.findings} == {"no_data"}


def test_the_baseline_cannot_be_left_out(results):
    with pytest.raises(InputError, match="must include var_margin"):
        parse(Backtests, {**results.inputs.experiments["backtests"].settings, "strategies": ["standard"]})

import math
from collections import Counter
from datetime import date

import numpy as np
import pandas as pd
import pytest
from paper_runs import finding, run_paper, scored, whole_chapter, without_prices
from scipy import stats

from cppilab.core.errors import InputError
from cppilab.core.spec import parse
from cppilab.papers.benameur_prigent_2014.experiments import history
from cppilab.papers.benameur_prigent_2014.settings import History
from cppilab.papers.benameur_prigent_2014.simulations import finals_of
from cppilab.papers.printed import printed_values

pytestmark = pytest.mark.xdist_group("2014")

KEY = "benameur-prigent-2014"
PATHS = 3072


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    fewer = {"constant_bounds": {"probabilities": [0.05]}, "history": {"paths": 20}}
    return run_paper(tmp_path_factory.mktemp("paper"), KEY, {"paths": PATHS}, **fewer)


@pytest.fixture(scope="module")
def chapter(results):
    return whole_chapter(results)


def test_without_prices_only_the_closed_forms_are_judged(results, tmp_path):
    assert history.run(results.settings("history", History), {}, 1) == {}
    bare = whole_chapter(without_prices(results, tmp_path, "history", "constant_bounds"))
    assert Counter(number.status for number in scored(bare)) == {"agrees": 28, "no_data": 12}
    assert sum(each.verdict != "no_data" for each in bare.findings) == 2


def test_the_claim_on_a_zero_threshold_is_tested_at_the_papers_own_multiples(chapter):
    found = finding(chapter, "30 to 60")
    assert (found.verdict, found.evidence[:11]) == ("holds", "Even m = 30")
    assert finding(chapter, "more often than m = 7").ours


def test_all_gap_probabilities_come_out(chapter):
    assert [each.worth for each in scored(chapter) if each.exhibit == "gap-probability"] == ["digit"] * 28
    cells = [cell for table in chapter.tables if table.key == "gap-probability" for cell in table.cells]
    tiny = [cell for cell in cells if cell.printed and cell.printed.value < 1e-10]
    assert [float(f"{cell.value:.4e}") for cell in tiny] == [cell.printed.value for cell in tiny]


def test_the_stated_formula_is_confirmed_by_simulation(results):
    frame = results.experiment("gap_probabilities")["probabilities"].query("formula != 'published'")
    assert ((frame["value"] - frame["exact"]).abs() < 4 * frame["error"]).all()
    monthly = frame.query("case == 1 and frequency == 'monthly'").set_index("formula")["exact"]
    step = stats.norm(0.03 / 12, 0.2 / math.sqrt(12))
    assert monthly["described"] == pytest.approx(1 - step.sf(math.log(6 / 7)) ** 60)


def test_the_published_fit_is_within_a_third_of_an_error_of_the_printed_one(results):
    for estimate in results.study("published").fit().estimates:
        assert abs(estimate.value - printed_values()[KEY, "egarch", estimate.name].value) < estimate.error / 3


def test_the_worst_losses_bound_the_multiple(results):
    bounds = results.experiment("constant_bounds")["bounds"].query("method == 'worst_loss'")
    # The week to 10 October 2008, and 19 October 1987.
    expected = {"weekly": 1 / (1 - 899.22 / 1099.23), "daily": 1 / (1 - 224.84 / 282.70)}
    assert bounds.groupby("sample")["multiple"].max().to_dict() == pytest.approx(expected, rel=1e-4)


def test_the_shortfall_function_matches_quadrature(results):
    curves = results.experiment("shortfall_function")["curves"].query("keep > 1 and law == 'Normal'")
    for row in curves.loc[curves.groupby(["keep", "volatility"])["shortfall"].idxmin()].itertuples():

        def integrated(multiple, row=row):
            limit = math.log1p((row.keep - 1) / multiple)
            law = stats.norm(0.0013, row.volatility)
            return 10 * (row.keep - 1 - multiple * law.expect(np.expm1, lb=-0.3, ub=limit, conditional=True))

        assert row.shortfall == pytest.approx(integrated(row.multiple), rel=1e-6)
        assert row.shortfall < integrated(1.05 * row.multiple)
        assert row.multiple == 1 or row.shortfall < integrated(row.multiple / 1.05)


def test_the_multiples_follow_the_papers_formula(results):
    frames = results.experiment("history")
    weeks, multiples = (frames[name].query("reading == 'described'") for name in ("weeks", "multiples"))
    z = weeks["mean"] + weeks["volatility"] * stats.norm.ppf(1 - 0.99 ** (1 / 261))
    np.testing.assert_allclose(weeks["quantile"], z)
    np.testing.assert_allclose(multiples["quantile_80"].iloc[:-1], (0.8 - 1) / np.expm1(z))
    assert list(multiples["date"].iloc[1:]) == list(weeks["date"])


def test_the_described_backtest_uses_no_later_price(results):
    closes, day = results.series("weekly"), pd.Timestamp("2008-01-04")
    changed = closes.where(
        closes.index <= day, closes * np.random.default_rng(1).uniform(0.9, 1.1, len(closes))
    )
    settings = results.settings("history", History)
    before, after = (history.run(settings, {"weekly": each}, 1)["funds"] for each in (closes, changed))
    same = (before["multiple"] == after["multiple"]) & (before["value"] == after["value"])
    early = same[before["date"] <= day].groupby(before["reading"]).all()
    assert early.to_dict() == {"described": True, "published": False}


def test_a_constant_backtest_matches_the_cushions_product(results):
    closes = results.series("weekly")["2006-11-24":]
    growth = 3 * (closes / closes.shift()).dropna() - 2 * math.exp(0.03 / 52)
    final = 0.95 + (1 - 0.95 * math.exp(-0.03 * len(growth) / 52)) * growth.prod()
    rows = results.experiment("history")["measures"].query("strategy == 'constant_3' and guarantee == 0.95")
    assert list(rows["final"]) == pytest.approx([final, final])


def test_the_quantile_rule_keeps_its_promise_on_simulated_paths(results):
    breach = results.study("described").estimate("quantile_0", "breach")
    assert breach.value == pytest.approx(0.01, abs=4 * math.sqrt(0.01 * 0.99 / PATHS))


def test_paired_differences_match_the_engines_shortfalls(results):
    engine = results.study("described").estimate("exposure_root", "shortfall", versus="constant_3")
    ours = finals_of(results, "described").lead(("constant_3", "exposure_root"), 1)
    assert engine.value > 0.01
    assert ours == pytest.approx(engine, abs=2 / PATHS)


def test_a_described_fit_may_not_reach_into_the_backtest(results):
    settings = results.settings("history", History).model_dump() | {"start": date(2005, 1, 1)}
    with pytest.raises(InputError, match=r"readings\.described\.fit_end"):
        parse(History, settings)


def test_a_start_outside_the_sample_is_refused(results):
    settings = results.settings("history", History).model_copy(update={"start": date(2015, 1, 1)})
    with pytest.raises(InputError, match="start: 2015-01-01 is not inside the sample"):
        history.run(settings, {"weekly": results.series("weekly")}, 1)

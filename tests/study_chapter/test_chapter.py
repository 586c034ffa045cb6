import re
from types import SimpleNamespace

import pytest

import cppilab
from cppilab.core.files import read_json
from cppilab.core.spec import parse
from cppilab.studies.verdict import TrackRecord, Verdict
from cppilab.study_chapter.evidence import _track_record
from cppilab.study_chapter.words import rarity

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("study")]


def table(chapter, key):
    return next(each for each in chapter.tables if each.key == key)


def shown(chapter):
    return chapter.brief.stops[chapter.brief.chosen]


def test_the_headline_the_large_numbers_and_table_1_are_one_fund_under_the_harshest_model(chapters, project):
    chapter, verdict = (
        chapters["plain"],
        parse(Verdict, read_json(project / "results/studies/plain/verdict.json")),
    )
    stop, views = shown(chapter), verdict.advice[verdict.focus].views
    assert chapter.brief.headline == f"Run “<i>Careful</i>” at a multiple of {stop.multiple:g}."
    assert stop.failure == max(view.failure.value for view in views) < 0.02
    assert stop.mean_return == views[0].mean_return.value != views[1].mean_return.value
    first = table(chapter, "comparison").panels[0].rows[0]
    assert first.label == "<i>Careful</i> and Bold"
    assert [first.cells[at].value for at in (0, 1, 3)] == [stop.multiple, stop.failure, stop.median_return]
    assert [number.value for number in stop.numbers[:2]] == [
        rarity(stop.failure),
        f"{stop.median_return:.1%}",
    ]
    assert f"disagree: they allow from {views[0].largest:g} to {views[1].largest:g}" in chapter.brief.reason
    assert "Your multiple of 8 does not pass" in chapter.brief.reason


def test_historys_veto_comes_first_and_a_backtest_bears_it_out(chapters):
    brief = chapters["vetoed"].brief
    vetoed, advised = map(float, re.findall(r"multiple of (\d+(?:\.\d)?)", brief.headline))
    assert brief.headline.startswith("History rules out")
    assert "on real prices that fund failed from all 37 start dates" in brief.reason.partition(". ")[0]
    assert brief.vetoed_from == advised
    fund = {"start": "2006-06-30", "horizon": 4, "rate": 0.03, "guarantee": 0.9, "frequency": "monthly"}
    runs = [
        cppilab.backtest(cppilab.bundled_prices(), "standard", multiple=m, **fund) for m in (vetoed, advised)
    ]
    assert [run.measures["failure"] for run in runs] == [1, 0]


@pytest.mark.parametrize(
    ("study", "headline", "reason"),
    [
        ("unhedged", "History rules out “CPPI”. No fund is recommended.", "give a curve"),
        ("hopeless", "No fund is shown to keep the chance of failure under 2%.", "“Stop” does not pass"),
        ("few", "There are too few paths to recommend a fund.", "use well over 368"),
    ],
)
def test_with_nothing_to_recommend_it_says_why_and_what_to_change(chapters, study, headline, reason):
    brief = chapters[study].brief
    assert (brief.recommends, brief.headline) == (False, headline)
    assert reason in brief.reason
    assert "recommended" not in " ".join(stop.label for stop in brief.stops)


@pytest.mark.parametrize(
    ("study", "warning"),
    [
        ("open", "expected to earn less than cash alone, which pays 3.0% a year"),
        ("vetoed", "This method has been wrong before"),
        ("hopeless", "guarantees only 80%, not the study's 90%"),
        ("few", "covers only 3.9 years"),
        ("few", "can behave as buy-and-hold"),
    ],
)
def test_warnings_stand_under_the_headline_and_in_what_a_run_prints(chapters, study, warning):
    assert any(warning in each for each in chapters[study].brief.warnings)
    assert any(warning in finding.claim for finding in chapters[study].findings)


def test_an_open_ended_fund_is_described_by_its_own_promise(chapters):
    assert "never under 80% of its highest value" in chapters["open"].subtitle
    mix = table(chapters["open"], "comparison").panels[0].rows[-2]
    assert (mix.label, mix.cells[1].value) == ("A plain mix", None)


def test_a_savings_plan_is_shown_in_money_with_its_curve(chapters):
    chapter = chapters["plan"]
    assert (chapter.brief.amounts, chapter.brief.paid_in[-1]) == (True, 48)
    assert shown(chapter).numbers[2].detail.startswith("for 48.0 paid in")
    assert shown(chapter).median_return < 0.1
    assert [cell.value for cell in table(chapter, "rates").cells] == pytest.approx(
        [0.02, 0.02, 0.025, 0.03, 0.03]
    )


def test_the_studys_stress_tests_are_those_of_the_recommended_fund_on_daily_closes(chapters):
    fund = {"horizon": 3, "guarantee": 0.9, "rate": 0.03, "frequency": "monthly", "start": "2012-01-01"}
    direct = cppilab.stress(cppilab.bundled_prices(), multiple=shown(chapters["plain"]).multiple, **fund)
    rows = table(chapters["plain"], "stress").panels[0].rows
    assert "worst day" in rows[0].label
    assert [row.cells[2].value for row in rows] == pytest.approx([each.cushion for each in direct.results])


def test_the_track_record_has_a_row_a_decade_and_marks_what_failed(chapters):
    record = table(chapters["vetoed"], "track-record")
    multiples, returns = record.panels
    assert [row.label for row in multiples.rows] == ["2000s", "2010s"]
    assert returns.rows[0].cells[8].text.startswith("†")
    assert "broken (†) by the fund of 2008" in record.notes[0]


def test_the_evidence_tells_the_size_of_a_past_failure(chapters):
    assert "fell short of the promise by" in chapters["unhedged"].brief.evidence[0].text


def test_a_long_history_in_which_nothing_was_advised_is_not_called_short():
    record = TrackRecord(strategy="x", launches=[{"start": "2001-12-28", "recommended": False}], periods=0)
    (said,) = _track_record(SimpleNamespace(verdict=SimpleNamespace(track_record=record), limit=0.01))
    assert said.text.startswith("In no past year")


def test_the_tail_models_fit_is_shown_though_the_study_does_not_list_it(chapters):
    assert table(chapters["plain"], "fits").panels[0].rows[0].group == "Tail model"
    assert "The asset's median return" in chapters["plain"].brief.basis


def test_tables_are_numbered_in_order_and_the_evidence_leads_to_them(chapters):
    for chapter in chapters.values():
        assert [each.label for each in chapter.tables] == [
            f"Table {k + 1}" for k in range(len(chapter.tables))
        ]
        linked = {each.exhibit for each in (chapter.brief.evidence if chapter.brief else [])}
        assert linked <= {each.key for each in chapter.tables}


def test_a_big_grid_keeps_only_funds_that_no_other_beats(chapters):
    grid = table(chapters["plain"], "grid")
    assert len(grid.panels[0].rows) <= 200
    assert any("bootstrap alone understates" in note for note in grid.notes)
    assert grid.panels[0].rows[0].group == "<i>Careful</i> and Bold"


def test_a_study_with_no_data_says_how_to_supply_it(chapters):
    assert chapters["absent"].brief is None
    assert "data/prices/absent.csv" in chapters["absent"].findings[0].evidence


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0%"), (0.01, "1.0%"), (0.00996, "1.0%"), (0.000376, "0.038%"), (0.123, "12%"), (0.996, "99.6%")],
)
def test_a_probability_has_two_digits(share, text):
    assert rarity(share) == text

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cppilab.core.files import write_json
from cppilab.core.parquet import write_columns, write_frame
from cppilab.core.spec import parse
from cppilab.engine.terms import Terms
from cppilab.measures.estimate import Estimate
from cppilab.measures.participation import upside_participation
from cppilab.measures.returns import moments
from cppilab.models.fitting import fit_model
from cppilab.report.cells import measure_cell
from cppilab.report.outline import overview
from cppilab.studies.inputs import ChapterInputs, SampleInfo, StudyFiles
from cppilab.studies.limit import largest_multiples
from cppilab.studies.results import Results
from cppilab.studies.simulation import Scenario, simulate_blocks
from cppilab.studies.spec import Study, parameter_key
from cppilab.studies.starts import rolling_backtests
from cppilab.studies.tally import summarise, tally
from cppilab.study_chapter import tuning
from cppilab.study_chapter.figures import figures
from cppilab.study_chapter.outline import outline
from cppilab.study_chapter.tables import tables

# Prices rise, but for one fall of 19%. So a multiple of 5.2 survives any reshuffle, and 5.3 does not.
RETURNS = np.where(np.arange(60) == 30, -0.19, 0.015)
CLOSES = pd.Series(np.r_[1, np.cumprod(1 + RETURNS)], pd.date_range("2015-01-31", periods=61, freq="ME"))
CALM = {"kind": "gbm", "drift": 0.1, "volatility": 0.05}
BASE = {
    "market": "m",
    "frequency": "monthly",
    "horizon": 1,
    "rate": 0.0,
    "paths": 1000,
    "fund": {"max_exposure": 9},
}


def cppi(*multiples):
    return {f"m{multiple}": {"preset": "standard", "multiple": multiple} for multiple in multiples}


def stored(folder, study):
    """What the workflow stores for a study."""
    rows, files = [], {"fits": [], "finals": [], "limits": []}
    for number, model in enumerate(study.models):
        fit, finals, limits = (str(folder / f"{name}{number}") for name in files)
        fitted = fit_model(model, RETURNS, 12)
        scenario = Scenario(fitted.model, Terms(study.life, 12, 0.0), 0, study.paths, seed=1)
        for point in reversed(study.points()):
            funds = study.at(point)
            result = tally(simulate_blocks(scenario, funds))
            key = {"model": number, "parameters": parameter_key(funds)}
            rows += [key | mean._asdict() for mean in summarise(result.moments, list(funds))]
        write_columns(finals, [*funds, ""], result.finals)
        write_json(fit, fitted.model_dump(mode="json"))
        found = largest_multiples(scenario, funds, study.shortfall_limit)
        write_json(limits, {"limits": {name: each.model_dump(mode="json") for name, each in found.items()}})
        for name, file in zip(files, (fit, [finals], limits), strict=True):
            files[name].append(file)
    frame, notes = rolling_backtests(CLOSES, funds, 0.0, study.life, "monthly")
    write_frame(folder / "backtests", frame, {"notes": notes})
    write_frame(folder / "summary", pd.DataFrame(rows))
    return StudyFiles(
        study=study, rate=0, summary=str(folder / "summary"), backtests=str(folder / "backtests"), **files
    )


@pytest.fixture
def chapter(tmp_path):
    def make(has_data=True, about=None, **settings):
        study = parse(Study, {**BASE, "models": ["iid_bootstrap"], **settings})
        write_frame(tmp_path / "closes", CLOSES.to_frame())
        write_frame(tmp_path / "moments", pd.DataFrame([{"count": 60, **moments(RETURNS)}], ["simple"]))
        sample = (
            {"file": str(tmp_path / "closes"), "complete": True} if has_data else {"missing": "Supply m."}
        )
        results = Results(
            ChapterInputs(
                key="study",
                package="",
                samples={"s": SampleInfo(name="M", **sample, **about or {})},
                statistics={"s": str(tmp_path / "moments")} if has_data else {},
                studies={"s": stored(tmp_path, study) if has_data else StudyFiles(study=study)},
            )
        )
        exhibits = {"tables": list(tables(results)), "figures": [each.exhibit for each in figures(results)]}
        made = outline(results).model_copy(update=exhibits)
        overview([made])
        named = [key for section in made.sections for key in section.exhibits]
        assert sorted(named) == sorted(each.key for each in (*made.tables, *made.figures))
        return [finding.claim for finding in made.findings], {table.key: table for table in made.tables}

    return make


def test_the_answer_is_the_best_strategy_that_meets_the_limit_under_every_model(chapter):
    claims, made = chapter(strategies=cppi(2, 5, 8), models=[CALM, "iid_bootstrap"])
    assert claims[0].startswith("Run “m5” (Standard CPPI, multiple 5). Of the 2 strategies")
    assert "is under 0.37% (never in 1,000 simulated paths) under both path models" in claims[1]
    assert "is 5.2. Yours is 5." in claims[2]
    assert "never missed the guarantee, from 49 start dates" in claims[3]
    assert claims[4].endswith("the models pick “m8” and “m5”.")
    assert [row.cells[-1].text for row in made["models"].panels[0].rows] == [
        *["yes"] * 3,
        "",
        "yes",
        "yes",
        "no",
        "",
    ]
    assert made["backtests"].panels[0].rows[2].cells[1].value == 12  # The twelve lives that hold the fall.
    worst = made["worst-starts"].panels[0].rows[-3]
    assert worst.label < "2017-08-31" <= worst.cells[0].text
    assert made["data"].cells[-1].text == "2017-08-31"


def test_with_no_strategy_under_the_limit_it_says_what_to_change(chapter):
    claims, _ = chapter(strategies=cppi(8))
    assert claims[0].startswith("No strategy qualifies")
    assert claims[0].endswith("Lower the multiple of “m8” from 8 to 5.2.")
    assert "missed the guarantee from 12 of 49" in claims[3]
    assert "only path model is a bootstrap" in claims[4]


def test_too_few_paths_and_too_short_a_history_are_named(chapter):
    claims, made = chapter(strategies=["option"], paths=100, horizon=6, models=[CALM])
    assert claims[0].endswith("use well over 368.")
    assert claims[2:] == ["There is no backtest, so these answers rest on simulation alone."]
    assert "too short" in made["backtests"].missing


def test_a_recommendation_that_history_contradicts_says_so(chapter):
    claims, _ = chapter(strategies=cppi(8), models=[CALM])
    assert claims[0].endswith("it fell short from 24.5% of the start dates.")


def test_a_short_history_and_doubts_about_the_data_come_straight_after_the_answer(chapter):
    about = {"first": "2020-01-01", "last": "2022-01-01", "notes": ["A jump.", "A gap."]}
    claims, _ = chapter(strategies=cppi(2), about=about)
    assert claims[1].startswith("The history covers only 2 years.")
    assert claims[1].endswith("On the data: A jump. The report has 1 more note.")


def test_a_weaker_guarantee_is_not_recommended_in_silence(chapter):
    claims, _ = chapter(strategies={"weak": {"preset": "standard", "multiple": 2, "guarantee": 0.5}})
    assert claims[0].endswith("It guarantees only 50%, not the study's 85%.")


def test_a_big_grid_keeps_the_best_point_under_the_limit(chapter, monkeypatch):
    monkeypatch.setattr(tuning, "MOST_ROWS", 3)
    _, made = chapter(strategies=cppi(2, 3), grid={"multiple": [1, 2, 5, 6, 7, 8], "fee": [0, 0.02]})
    rows = made["grid"].panels[0].rows
    assert len(rows) <= 3
    assert (rows[0].group, rows[0].label, rows[0].cells[-1].text) == ("m2 and m3", "multiple 5, fee 0", "yes")


def test_a_study_with_no_data_says_how_to_supply_it(chapter):
    claims, made = chapter(has_data=False, strategies=cppi(2))
    assert claims == ["There is no answer yet, because the study has no data."]
    assert made["data"].missing == "Supply m."


def test_upside_participation_ignores_falls_and_its_error_is_the_spread_over_samples():
    assert upside_participation(
        np.array([0.1, 0.2, -0.9]), np.array([0.2, 0.4, -0.1])
    ).value == pytest.approx(0.5)
    assets = np.random.default_rng(1).normal(0.1, 0.3, (400, 500))
    values, errors = np.transpose([upside_participation(np.minimum(asset, 0.2), asset) for asset in assets])
    assert errors.mean() == pytest.approx(values.std(), rel=0.15)


def test_the_interval_of_a_shortfalls_size_stops_at_zero():
    few = SimpleNamespace(estimate=lambda *_: Estimate(0.01, 0.01), study=SimpleNamespace(paths=1000))
    assert measure_cell(few, "any", "shortfall_size").interval == pytest.approx((0, 0.0296), abs=1e-4)

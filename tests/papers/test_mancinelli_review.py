import math
from datetime import date
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.stats import norm

from cppilab.core.errors import InputError
from cppilab.core.files import write_json
from cppilab.core.parquet import write_columns, write_frame
from cppilab.core.spec import parse
from cppilab.engine.terms import Terms
from cppilab.markets import bundled
from cppilab.models.fitting import fit_model
from cppilab.papers.mancinelli_review.check_tables import all_checks
from cppilab.papers.mancinelli_review.experiments import forecasters
from cppilab.papers.mancinelli_review.figures import figures
from cppilab.papers.mancinelli_review.final_differences import final_difference
from cppilab.papers.mancinelli_review.outline import outline
from cppilab.papers.mancinelli_review.settings import SETTINGS, History
from cppilab.papers.mancinelli_review.tables import tables
from cppilab.papers.spec import Paper
from cppilab.report.outline import overview
from cppilab.strategies.presets import build_strategy
from cppilab.studies.backtest import backtest
from cppilab.studies.inputs import ChapterInputs, ExperimentFiles, SampleInfo, StudyFiles
from cppilab.studies.results import Results
from cppilab.studies.simulation import Scenario, simulate_blocks
from cppilab.studies.spec import parameter_key
from cppilab.studies.tally import summarise, tally

KEY = "mancinelli-review"
SMALLER = {
    "continuous": {"paths": 4000},
    "discrete": {"paths": 50_000, "multiples": [6], "targets": [0.01]},
    "jump_paths": {"paths": 2000},
    "jump_losses": {"paths": 50_000},
    "forecasters": {
        "samples": {"weekly": "spx-weekly"},
        "start": date(2007, 1, 1),
        "forecasters": ["historical", "normal", "dare"],
    },
    "options": {"paths": 20_000, "strikes": [1.0]},
    "hedging": {"paths": 2000, "fee_paths": 50_000, "trades": [4, 52]},
    "note": {"paths": 4000, "min_exposures": [0, 0.5, 1]},
    "displays": {"paths": 50_000},
}


@pytest.fixture(scope="module")
def paper():
    content = yaml.safe_load((Path(__file__).parents[2] / f"config/papers/{KEY}.yaml").read_text("utf-8"))
    del content["definitions"]
    for name, changes in SMALLER.items():
        content["experiments"][name]["settings"] |= changes
    study = content["studies"]["strategies"]
    study |= {"paths": 2000, "models": study["models"][1:3]}
    return parse(Paper, {**content, "key": KEY})


@pytest.fixture(scope="module")
def closes():
    daily = pd.read_csv(Path(bundled.__file__).parent / "data/spx.csv", index_col=0, parse_dates=True)[
        "close"
    ]
    return daily["2000":"2022-12-23"].resample("W-FRI").last().dropna()


def run_study(study, folder):
    strategies, rows, fits, finals = study.at({}), [], [], []
    for number, model in enumerate(study.models):
        fit = fit_model(model, None, 52)
        scenario = Scenario(
            fit.model, Terms(study.life, 52, study.rate), study.warmup_steps(), study.paths, 1
        )
        counted = tally(simulate_blocks(scenario, strategies))
        labels = {"model": number, "parameters": parameter_key(strategies)}
        rows += [{**labels, **each._asdict()} for each in summarise(counted.moments, list(strategies))]
        fits.append(str(folder / f"fit-{number}.json"))
        finals.append([str(folder / f"finals-{number}.parquet")])
        write_json(fits[-1], fit.model_dump(mode="json"))
        write_columns(finals[-1][0], [*strategies, ""], counted.finals)
    write_frame(summary := folder / "summary.parquet", pd.DataFrame(rows))
    return StudyFiles(study=study, rate=study.rate, summary=str(summary), fits=fits, finals=finals)


@pytest.fixture(scope="module")
def results(paper, closes, tmp_path_factory):
    folder, experiments = tmp_path_factory.mktemp("review"), {}
    for name in paper.experiments:
        settings = paper.settings(name)
        (folder / name).mkdir()
        for key, frame in import_module(paper.module(name)).run(settings, {"spx-weekly": closes}, 1).items():
            write_frame(folder / name / f"{key}.parquet", frame)
        experiments[name] = ExperimentFiles(
            settings=settings.model_dump(mode="json"), folder=str(folder / name)
        )
    inputs = ChapterInputs(
        key=KEY,
        package=paper.package,
        samples={name: SampleInfo(name=name) for name in ("spx-weekly", "strategies")},
        studies={"strategies": run_study(paper.studies["strategies"], folder)},
        experiments=experiments,
    )
    return Results(inputs)


def chapter_of(results):
    drawn = [each.exhibit.model_copy(update={"drawn": each.canvas is not None}) for each in figures(results)]
    return outline(results).model_copy(update={"tables": list(tables(results)), "figures": drawn})


def test_every_closed_form_agrees_with_its_simulation(results):
    checks = all_checks(results)
    assert len(checks) > 70
    assert checks["distance"].abs().max(skipna=False) < 4
    assert checks["exact"].abs().min() < 1e-40


def test_the_outline_places_every_exhibit_once(results):
    chapter = chapter_of(results)
    assert overview([chapter]).missing == []
    placed = [key for section in chapter.sections for key in section.exhibits]
    assert sorted(placed) == sorted(exhibit.key for exhibit in (*chapter.tables, *chapter.figures))
    assert all(table.cells for table in chapter.tables)
    assert all(figure.drawn for figure in chapter.figures)


def test_the_findings_that_theory_settles(results):
    verdicts = {finding.claim: finding.verdict for finding in outline(results).findings}
    for words in ("agree with simulation", "gap risk of jumps", "earns less in rising", "dearer"):
        assert [verdict for claim, verdict in verdicts.items() if words in claim] == ["holds"]


def test_with_no_prices_the_worked_examples_remain(results, paper, tmp_path):
    inputs, empty = results.inputs, {"folder": str(tmp_path)}
    for name in ("history", "forecasters"):
        assert import_module(paper.module(name)).run(paper.settings(name), {}, 1) == {}
    lacking = {
        "samples": {name: SampleInfo(name=name, missing="Supply prices.") for name in inputs.samples},
        "studies": {"strategies": StudyFiles(study=paper.studies["strategies"])},
        "experiments": inputs.experiments
        | {name: inputs.experiments[name].model_copy(update=empty) for name in ("history", "forecasters")},
    }
    chapter = chapter_of(Results(inputs.model_copy(update=lacking)))
    assert all(bool(table.missing) != bool(table.panels) for table in chapter.tables)
    assert all(bool(figure.missing) != figure.drawn for figure in chapter.figures)
    assert {finding.verdict for finding in chapter.findings} == {"holds", "no_data"}


def test_simulation_sides_with_our_derivations(results):
    found = results.experiment("displays")["displays"]
    assert len(found) == 4
    assert ((found["value"] - found["derived"]).abs() < 4 * found["error"]).all()
    assert ((found["value"] - found["reads"]).abs() > 10 * found["error"]).all()


def test_the_expected_shortfall_in_the_reviews_own_terms(results, paper):
    example = paper.settings("displays").example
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
    hits = (returns < quantiles.shift())["2007":]
    found = results.experiment("forecasters")["coverage"].set_index("forecaster").loc["historical"]
    assert (found["observations"], found["hits"]) == (len(hits), hits.sum())


def test_yearly_funds_against_separate_backtests(results, paper, closes):
    settings = paper.settings("forecasters")
    strategy = build_strategy("quantile_multiple", {"keep": 0, "forecaster": "normal"}, settings.fund)
    starts = closes["2006-12-29":].index[:-52:52]
    totals = [
        backtest(closes, strategy, settings.rate, day.date(), life=52).measures["total"] for day in starts
    ]
    funds = results.experiment("forecasters")["funds"].set_index(["rule", "forecaster"])
    found = funds.loc["The bound of equation 18", "normal"]
    assert (found["funds"], found["total"], found["worst"]) == pytest.approx(
        (len(totals), np.mean(totals), min(totals))
    )


def test_later_prices_change_no_forecast(results, paper, closes):
    whole = results.experiment("forecasters")["quantiles"]
    early = forecasters.run(paper.settings("forecasters"), {"spx-weekly": closes[:"2009-06"]}, 1)["quantiles"]
    assert early["quantile"].tolist() == whole["quantile"][whole["date"] < "2009-07-01"].tolist()


def test_a_fallback_is_reported_beside_the_tests(results):
    notes = next(table for table in tables(results) if table.key == "forecasters").notes
    assert any(note.startswith("DARE, weekly. In ") and "extended by a Student t" in note for note in notes)
    assert any("DARE is our own construction" in note for note in notes)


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
def test_an_unusable_example_names_its_key(paper, name, changes, cause):
    settings = paper.experiments[name].settings
    with pytest.raises(InputError, match=cause):
        parse(SETTINGS[name], {**settings, "example": settings["example"] | changes})


def test_too_short_a_test_period_is_refused(paper, closes):
    with pytest.raises(InputError, match="under two years"):
        forecasters.run(paper.settings("forecasters"), {"spx-weekly": closes[:"2007"]}, 1)

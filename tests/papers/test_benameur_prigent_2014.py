import math
from collections import Counter
from datetime import date
from importlib import import_module

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from cppilab.core.errors import InputError
from cppilab.core.files import write_json
from cppilab.core.parquet import write_columns, write_frame
from cppilab.core.spec import parse
from cppilab.engine.terms import Terms
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.markets.bundled import bundled_closes
from cppilab.markets.sampling import cut, sample_closes
from cppilab.measures.returns import moments
from cppilab.models.fitting import fit_model
from cppilab.papers.benameur_prigent_2014.comparisons import Funds, Lead
from cppilab.papers.benameur_prigent_2014.experiments import history
from cppilab.papers.benameur_prigent_2014.figures import figures
from cppilab.papers.benameur_prigent_2014.outline import outline
from cppilab.papers.benameur_prigent_2014.settings import History
from cppilab.papers.benameur_prigent_2014.tables import tables
from cppilab.papers.printed import printed_values
from cppilab.pipeline.config import load_config
from cppilab.studies.conventions import fed_returns
from cppilab.studies.inputs import ChapterInputs, ExperimentFiles, SampleInfo, StudyFiles
from cppilab.studies.needs import needs_of
from cppilab.studies.results import Results
from cppilab.studies.simulation import Scenario, simulate_blocks
from cppilab.studies.spec import parameter_key
from cppilab.studies.tally import summarise, tally

KEY = "benameur-prigent-2014"
PATHS = 4096


def closes_of(period):
    return cut(sample_closes(bundled_closes(), period.frequency), period.start, period.end)


def run_study(study, folder):
    study = study.model_copy(update={"paths": PATHS})
    returns, strategies = fed_returns(closes_of(study.period).to_numpy(), study.returns), study.at({})
    fit = fit_model(study.models[0], returns, 52)
    forecasters = {
        need: fit_forecaster(need.name, returns, need.level, need.window).forecaster
        for need in needs_of(strategies.values(), study.life, 52)
    }
    terms = Terms(study.life, 52, study.rate)
    scenario = Scenario(fit.model, terms, study.warmup_steps(), PATHS, 1, forecasters=forecasters)
    result = tally(simulate_blocks(scenario, strategies))
    summary = pd.DataFrame(summarise(result.moments, list(strategies)))
    names = {name: str(folder / name) for name in ("summary", "fit", "finals")}
    write_frame(folder / "summary", summary.assign(model=0, parameters=parameter_key(strategies)))
    write_json(folder / "fit", fit.model_dump(mode="json"))
    write_columns(folder / "finals", [*strategies, ""], result.finals)
    return StudyFiles(
        study=study,
        rate=study.rate,
        summary=names["summary"],
        fits=[names["fit"]],
        finals=[[names["finals"]]],
    )


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    project = tmp_path_factory.mktemp("project")
    (project / "config").mkdir()
    (project / "config/config.yaml").write_text(f"papers: [{KEY}]")
    return load_config(project).papers[0]


@pytest.fixture(scope="module")
def results(paper, tmp_path_factory):
    """The chapter's results on the bundled prices, with fewer paths."""
    samples = {name: closes_of(period) for name, period in paper.samples.items()}
    experiments = {}
    for name in paper.experiments:
        folder, settings = tmp_path_factory.mktemp(name), paper.settings(name)
        for table, frame in import_module(paper.module(name)).run(settings, samples, 1).items():
            write_frame(folder / f"{table}.parquet", frame)
        experiments[name] = ExperimentFiles(settings=settings.model_dump(mode="json"), folder=str(folder))
    simple, statistics = (
        fed_returns(samples["weekly"].to_numpy()),
        tmp_path_factory.mktemp("sample") / "moments",
    )
    rows = [{"count": len(simple), **moments(values)} for values in (simple, np.log1p(simple))]
    write_frame(statistics, pd.DataFrame(rows, index=["simple", "log"]))
    inputs = ChapterInputs(
        key=KEY,
        package=paper.package,
        samples={name: SampleInfo(name="S&P 500", complete=True) for name in (*samples, *paper.studies)},
        statistics={"weekly": str(statistics)},
        studies={
            name: run_study(study, tmp_path_factory.mktemp(name)) for name, study in paper.studies.items()
        },
        experiments=experiments,
    )
    return Results(inputs)


def scored(results):
    return [
        cell.printed
        for table in tables(results)
        for cell in table.cells
        if cell.printed and cell.printed.scored
    ]


def assert_complete(results):
    """Every printed number is scored once, and the outline lists every exhibit once."""
    expected = Counter((exhibit, cell) for paper, exhibit, cell in printed_values() if paper == KEY)
    assert Counter((number.exhibit, number.cell) for number in scored(results)) == expected
    made = [*tables(results), *(drawing.exhibit for drawing in figures(results))]
    listed = [key for section in outline(results).sections for key in section.exhibits]
    assert sorted(listed) == sorted(exhibit.key for exhibit in made)


def test_the_chapter_is_complete(results):
    assert_complete(results)


def test_without_prices_only_the_closed_forms_are_judged(results, paper, tmp_path):
    inputs = results.inputs
    assert history.run(paper.settings("history"), {}, 1) == {}
    emptied = {
        name: inputs.experiments[name].model_copy(update={"folder": str(tmp_path)})
        for name in ("history", "constant_bounds")
    }
    update = {
        "samples": dict.fromkeys(inputs.samples, SampleInfo(name="S&P 500", missing="Supply prices.")),
        "statistics": {},
        "studies": {name: StudyFiles(study=study) for name, study in paper.studies.items()},
        "experiments": inputs.experiments | emptied,
    }
    bare = Results(inputs.model_copy(update=update))
    assert_complete(bare)
    assert Counter(number.status for number in scored(bare)) == {"agrees": 28, "no_data": 12}
    assert sum(finding.verdict != "no_data" for finding in outline(bare).findings) == 2


def test_all_gap_probabilities_come_out(results):
    assert [number.status for number in scored(results) if number.exhibit == "gap-probability"] == [
        "agrees"
    ] * 28


def test_the_stated_formula_is_confirmed_by_simulation(results):
    frame = results.experiment("gap_probabilities")["probabilities"].query("formula != 'published'")
    assert ((frame["value"] - frame["exact"]).abs() < 4 * frame["error"]).all()
    monthly = frame.query("case == 1 and frequency == 'monthly'").set_index("formula")["exact"]
    step = stats.norm(0.03 / 12, 0.2 / math.sqrt(12))
    assert monthly["described"] == pytest.approx(1 - step.sf(math.log(6 / 7)) ** 60)
    assert monthly["with_cash"] == pytest.approx(1 - step.sf(math.log(6 / 7 * 1.0025)) ** 60)


def test_the_published_fit_is_within_a_third_of_an_error_of_the_printed_one(results):
    for estimate in results.study("published").fit().estimates:
        assert abs(estimate.value - printed_values()[KEY, "egarch", estimate.name].value) < estimate.error / 3


def test_the_worst_losses_bound_the_multiple(results):
    bounds = results.experiment("constant_bounds")["bounds"].query("method == 'worst_loss'")
    # The week to 10 October 2008, and 19 October 1987.
    expected = {"weekly": 1 / (1 - 899.22 / 1099.23), "daily": 1 / (1 - 224.84 / 282.70)}
    assert bounds.groupby("sample")["multiple"].max().to_dict() == pytest.approx(expected, rel=1e-4)


def test_the_shortfall_function_matches_quadrature(results):
    for row in results.experiment("shortfall_function")["lowest"].query("keep > 1").itertuples():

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


def test_the_described_backtest_uses_no_later_price(results, paper):
    closes, day = closes_of(paper.samples["weekly"]), pd.Timestamp("2008-01-04")
    changed = closes.where(
        closes.index <= day, closes * np.random.default_rng(1).uniform(0.9, 1.1, len(closes))
    )
    before = results.experiment("history")["funds"]
    after = history.run(paper.settings("history"), {"weekly": changed}, 1)["funds"]
    same = (before["multiple"] == after["multiple"]) & (before["value"] == after["value"])
    early = same[before["date"] <= day].groupby(before["reading"]).all()
    assert early.to_dict() == {"described": True, "published": False}


def test_a_constant_backtest_matches_the_cushions_product(results, paper):
    closes = cut(closes_of(paper.samples["weekly"]), date(2006, 11, 30), None)
    growth = 3 * (closes / closes.shift()).dropna() - 2 * math.exp(0.03 / 52)
    final = 0.95 + (1 - 0.95 * math.exp(-0.03 * len(growth) / 52)) * growth.prod()
    rows = results.experiment("history")["measures"].query("strategy == 'constant_3' and guarantee == 0.95")
    assert list(rows["final"]) == pytest.approx([final, final])


def test_the_quantile_rule_keeps_its_promise_on_simulated_paths(results):
    breach = results.study("described").estimate("quantile_0", "breach")
    assert breach.value == pytest.approx(0.01, abs=4 * math.sqrt(0.01 * 0.99 / PATHS))


def test_paired_differences_match_the_engines_shortfalls(results):
    found = results.study("published")
    funds = Funds(found)
    engine = found.estimate("quantile_fixed", "shortfall", versus="constant_3")
    assert funds.difference(Lead("constant_3", "quantile_fixed", None)) == pytest.approx(
        engine, abs=2 / PATHS
    )
    never = funds.difference(Lead("constant_3", "constant_3", None))
    assert never.interval()[1] == pytest.approx(1 - 0.025 ** (1 / PATHS))


def test_a_described_fit_may_not_reach_into_the_backtest(paper):
    settings = paper.settings("history").model_dump() | {"start": date(2005, 1, 1)}
    with pytest.raises(InputError, match=r"readings\.described\.fit_end"):
        parse(History, settings)


def test_a_start_outside_the_sample_is_refused(paper):
    settings = paper.settings("history").model_copy(update={"start": date(2015, 1, 1)})
    with pytest.raises(InputError, match="start: 2015-01-01 is not inside the sample"):
        history.run(settings, {"weekly": closes_of(paper.samples["weekly"])}, 1)

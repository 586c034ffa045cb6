import math

import numpy as np
import pytest
from scipy import stats

from cppilab.core.errors import InputError
from cppilab.core.parquet import write_frame
from cppilab.core.spec import parse
from cppilab.papers.lacoste_longin.comparisons import lead_at_equal_risk
from cppilab.papers.lacoste_longin.experiments import final_values, illustrations
from cppilab.papers.lacoste_longin.figures import figures
from cppilab.papers.lacoste_longin.market import Market
from cppilab.papers.lacoste_longin.measures import estimates
from cppilab.papers.lacoste_longin.outline import outline
from cppilab.papers.lacoste_longin.settings import FinalValues, Illustrations
from cppilab.papers.lacoste_longin.tables import tables
from cppilab.papers.printed import printed_values
from cppilab.pipeline.config import load_config
from cppilab.studies.inputs import ChapterInputs, ExperimentFiles, SampleInfo, StudyFiles
from cppilab.studies.results import Results

KEY = "lacoste-longin"
PRICE = stats.lognorm(s=0.2 * math.sqrt(2), scale=math.exp(0.16))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """The two experiments as configured, without the study."""
    folder = tmp_path_factory.mktemp("project")
    (folder / "config").mkdir()
    (folder / "config/config.yaml").write_text(f"papers: [{KEY}]")
    paper, stored = load_config(folder).papers[0], {}
    for name, module in {"final_values": final_values, "illustrations": illustrations}.items():
        place = tmp_path_factory.mktemp(name)
        stored[name] = ExperimentFiles(settings=paper.experiments[name].settings, folder=str(place))
        for key, frame in module.run(paper.settings(name), {}, 1).items():
            write_frame(place / f"{key}.parquet", frame)
    absent = {
        "samples": {"weekly": SampleInfo(name="")},
        "studies": {"weekly": StudyFiles(study=paper.studies["weekly"])},
    }
    return Results(ChapterInputs(key=KEY, package=paper.package, experiments=stored, **absent))


@pytest.fixture(scope="module")
def made(results):
    return {table.key: table for table in tables(results)}


def test_every_printed_number_is_scored_once_and_agrees(made):
    scored = [
        cell.printed
        for table in made.values()
        for cell in table.cells
        if cell.printed and cell.printed.scored
    ]
    wanted = [(exhibit, cell) for paper, exhibit, cell in printed_values() if paper == KEY]
    assert sorted((each.exhibit, each.cell) for each in scored) == sorted(wanted)
    # These two lie at about four standard errors, so their verdicts depend on the seed.
    borderline = {"cushion/b=0.2/sd", "option/cap=1/excess_kurt"}
    assert {each.cell for each in scored if each.status != "agrees"} <= borderline


def test_a_multiple_of_five_fits_better_than_its_neighbours(made):
    distances = {row.label: row.cells[1].value for row in made["multiple"].panels[0].rows}
    assert distances["m = 5"] < min(distances["m = 4"], distances["m = 6"])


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


def test_the_outline_places_every_exhibit_and_all_eight_figures_are_drawn(results, made):
    drawn = {exhibit.key: canvas for exhibit, canvas in figures(results)}
    chapter = outline(results)
    assert sorted(key for section in chapter.sections for key in section.exhibits) == sorted([*made, *drawn])
    assert all(drawn[f"figure-{number}"] for number in range(1, 9))
    assert [each.verdict for each in chapter.findings].count("no_data") == 1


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

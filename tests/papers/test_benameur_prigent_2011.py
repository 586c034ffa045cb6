import math
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from cppilab.core.errors import InputError
from cppilab.core.parquet import write_frame
from cppilab.core.spec import parse
from cppilab.markets.bundled import bundled_closes
from cppilab.markets.sampling import cut, sample_closes
from cppilab.papers.benameur_prigent_2011.comparisons import Comparisons
from cppilab.papers.benameur_prigent_2011.experiments import backtests, illustrations
from cppilab.papers.benameur_prigent_2011.figures import figures
from cppilab.papers.benameur_prigent_2011.funds import varying
from cppilab.papers.benameur_prigent_2011.outline import outline
from cppilab.papers.benameur_prigent_2011.settings import Backtests
from cppilab.papers.benameur_prigent_2011.tables import tables
from cppilab.papers.spec import Paper
from cppilab.pipeline.shipped import shipped
from cppilab.pipeline.yaml_file import read_yaml
from cppilab.studies.inputs import ChapterInputs, ExperimentFiles, SampleInfo, StudyFiles
from cppilab.studies.results import Results

KEY = "benameur-prigent-2011"


@pytest.fixture(scope="module")
def paper():
    content = read_yaml(shipped(f"config/papers/{KEY}.yaml"), KEY)
    del content["definitions"]
    return parse(Paper, {**content, "key": KEY})


@pytest.fixture(scope="module")
def samples(paper):
    closes = bundled_closes()
    return {
        name: cut(sample_closes(closes, each.frequency), each.start, each.end)
        for name, each in paper.samples.items()
    }


@pytest.fixture(scope="module")
def frames(paper, samples):
    modules = {"illustrations": illustrations, "backtests": backtests}
    return {name: module.run(paper.settings(name), samples, 1) for name, module in modules.items()}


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


def test_only_the_published_reading_sees_later_prices(paper, samples, frames):
    closes = samples["history"]
    crashed = closes.where(closes.index < "2009-06-01", closes / 2)
    other = backtests.run(paper.settings("backtests"), {"history": crashed}, 1)["history"]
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


def test_differences_are_paired_and_variants_run_from_the_cautious_one(paper):
    finals = pd.DataFrame({"var_margin": [0.96, 1.0, 1.6, 2.0], "standard": [1.05, 1.05, 1.3, 1.6]})
    study = Comparisons(SimpleNamespace(study=paper.studies["egarch"], finals=lambda: finals))
    paired = finals["var_margin"] - finals["standard"]
    assert study.difference("var_margin", "standard", "final") == pytest.approx((0.14, stats.sem(paired)))
    assert study.difference("var_margin", "standard", "below").value == 0.5
    assert list(varying(study.funds, "quantile").values()) == ["ε = 1%", "ε = 5%", "ε = 10%"]


@pytest.mark.parametrize("supplied", [True, False])
def test_the_chapter_is_whole_with_or_without_data(paper, frames, tmp_path_factory, supplied):
    stored = {}
    for name, experiment in paper.experiments.items():
        stored[name] = ExperimentFiles(
            settings=experiment.settings, folder=str(place := tmp_path_factory.mktemp(name))
        )
        for key, frame in frames[name].items() if supplied else ():
            write_frame(place / f"{key}.parquet", frame)
    infos = dict.fromkeys([*paper.samples, "egarch"], SampleInfo(name="S&P 500"))
    studies = {"egarch": StudyFiles(study=paper.studies["egarch"])}
    results = Results(
        ChapterInputs(key=KEY, package=paper.package, samples=infos, studies=studies, experiments=stored)
    )
    chapter, drawings = outline(results), list(figures(results))
    keys = {each.key for each in (*tables(results), *(drawing.exhibit for drawing in drawings))}
    assert keys == {key for section in chapter.sections for key in section.exhibits}
    assert sum(drawing.canvas is not None for drawing in drawings) == (4 if supplied else 0)
    assert sum(finding.verdict != "no_data" for finding in chapter.findings) == (3 if supplied else 0)


def test_the_baseline_cannot_be_left_out(paper):
    with pytest.raises(InputError, match="must include var_margin"):
        parse(Backtests, {**paper.experiments["backtests"].settings, "strategies": ["standard"]})

import numpy as np
import pandas as pd
import pytest

import cppilab
from cppilab.core.spec import parse
from cppilab.markets.sampling import sample_closes
from cppilab.studies.funding import Funding
from cppilab.studies.judging import judge
from cppilab.studies.simulation import prepare
from cppilab.studies.spec import Study
from cppilab.studies.verdict import Verdict

CLOSES = sample_closes(cppilab.bundled_prices()["2003":"2010"], "weekly")
TERMS = {"horizon": 2, "guarantee": 0.9, "rate": 0.03, "paths": 1024}
STRATEGIES = {"bold": {"preset": "standard", "multiple": 9}, "careful": {"preset": "standard", "multiple": 2}}


def verdict_of(closes=CLOSES, funding=Funding(0.03), **keys):  # noqa: B008
    keys = {**TERMS, "market": "m", "shortfall_limit": 0.05, "strategies": STRATEGIES, **keys}
    study = parse(Study, keys)
    prospect = funding.prospect(closes, "weekly")
    return judge(
        study, [prepare(study, closes, prospect, model, 1)[0] for model in study.models], closes, funding
    )


@pytest.fixture(scope="module")
def verdict():
    return verdict_of()


def test_the_tail_model_is_added_and_the_verdict_agrees_with_design_and_simulate(verdict):
    assert verdict.models == ["Tail model", "Circular bootstrap"]
    advice = verdict.advice["bold"]
    assert advice.shown.failure == advice.views[0].failure and advice.views[1].failure.hits == 0
    assert advice.shown.multiple == min(view.largest for view in advice.views)
    assert advice.recommended.multiple == cppilab.design(CLOSES, limit=0.05, **TERMS).multiple
    for model, view in zip(("pareto_tail", "circular_bootstrap"), advice.views, strict=True):
        found = cppilab.simulate(CLOSES, model=model, multiple=9, **TERMS).measures["standard"]
        assert view.own_failure.value == pytest.approx(found["shortfall"])
    assert (advice.own_passes, verdict.advice["careful"].own_passes) == (False, True)
    assert verdict.ranking == ["careful", "bold"] and verdict.bond_return == pytest.approx(np.expm1(0.03))
    assert Verdict.model_validate_json(verdict.model_dump_json()) == verdict


def test_a_rung_describes_its_own_fund(verdict):
    advice = verdict.advice[verdict.focus]
    multiples = [rung.multiple for rung in advice.ladder]
    assert (
        multiples == sorted(set(multiples)) and advice.own in advice.ladder and advice.shown in advice.ladder
    )
    assert advice.ladder[0].fall is None and advice.shown.fall == pytest.approx(1 / advice.shown.multiple)
    fan = advice.shown.fan
    assert np.allclose(fan.floor, 0.9 * np.exp(-0.03 * (2 - np.array(fan.years))), atol=1e-6)
    assert fan.value[2][-1] == pytest.approx((1 + advice.shown.median_return.value) ** 2, rel=1e-3)
    assert advice.mix.exposure == pytest.approx(advice.shown.exposure)


def test_the_track_record_is_what_design_said_then_and_a_backtest_says_now(verdict):
    record = verdict.track_record
    assert [launch.start.year for launch in record.launches] == [2005, 2006, 2007, 2008, 2009]
    assert (len(record.matured), record.periods) == (4, 2)
    for launch in record.launches:
        assert launch.multiple == cppilab.design(CLOSES, end=launch.start, limit=0.05, **TERMS).multiple
        run = cppilab.backtest(
            CLOSES, start=launch.start, horizon=2, guarantee=0.9, rate=0.03, multiple=launch.multiple
        )
        assert (launch.failed, launch.end is not None) == (bool(run.measures["shortfall"]), run.matured)
        assert launch.annual_return == pytest.approx(
            run.history["value"].iloc[-1] ** (52 / (len(run.history) - 1)) - 1
        )


def test_later_prices_and_curves_change_no_earlier_decision():
    def decisions(shock):
        later = CLOSES.index > "2008-01-01"
        rates = 0.03 + 0.001 * np.random.default_rng(1).standard_normal(len(CLOSES)).cumsum()
        curve = pd.DataFrame({1.0: rates, 5.0: rates + 0.01 + shock / 20 * later}, CLOSES.index)
        curve.attrs["source"] = "curve"
        found = verdict_of(
            CLOSES * (1 - shock * later), Funding(curve=curve), strategies=["standard"], paths=300
        )
        return [launch.multiple for launch in found.track_record.launches]

    calm, shocked = decisions(0.0), decisions(0.4)
    assert calm[:3] == shocked[:3] and calm[3:] != shocked[3:]


def test_a_study_without_prices_rests_on_its_own_models():
    found = verdict_of(None, market=None, models=[{"kind": "gbm", "drift": 0.05, "volatility": 0.2}])
    assert (found.models, found.track_record) == (["Geometric Brownian motion"], None)
    assert found.advice["bold"].shown.history is None and "no prices" in found.notes[0]


def test_prices_that_never_vary_leave_the_tail_model_out_and_say_so():
    found = verdict_of(CLOSES * 0 + 100, models=["iid_bootstrap"], paths=100)
    assert found.models == ["Independent bootstrap"] and "own models alone" in found.notes[0]
    assert not found.track_record.matured and "on 5 dates" in found.track_record.notes[0]

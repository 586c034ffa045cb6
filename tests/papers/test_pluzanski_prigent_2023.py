"""Pluzanski and Prigent (2023): the inferred conventions against the print, and the chapter from two sources."""

import numpy as np
import pandas as pd
import pytest
import yaml
from projects import ROOT

from cppilab.markets.bundled import bundled_closes
from cppilab.markets.sampling import sample_closes
from cppilab.papers.pluzanski_prigent_2023.bootstrap import lag_matrix_block
from cppilab.papers.pluzanski_prigent_2023.experiments import backtests, old_prices
from cppilab.papers.pluzanski_prigent_2023.markets import cash_return
from cppilab.papers.pluzanski_prigent_2023.settings import PAPER, Backtests, first_columns
from cppilab.papers.printed import Judge
from cppilab.pipeline.config import load_config

WEEKLY = sample_closes(bundled_closes(), "weekly")
EXPERIMENTS = yaml.safe_load((ROOT / f"config/papers/{PAPER}.yaml").read_text("utf-8"))["experiments"]


def on_history(module, closes=WEEKLY, rate=None, **fund):
    """The frames of one of the two backtests, for the S&P 500 of 2007 to 2011."""
    settings = EXPERIMENTS[module.__name__.rpartition(".")[2]]["settings"]
    run = settings["runs"]["spx-2007-2011"]
    changes = {"fund": settings["fund"] | fund, "runs": {"run": run | {"rate": rate or run["rate"]}}}
    frames = module.run(Backtests(**settings | changes), {"spx-early": closes}, 1)
    return {name: frame.set_index("strategy") for name, frame in frames.items()}


@pytest.mark.parametrize(("name", "fewest", "most"), [("measures", 50, 50), ("mended", 0, 15)])
def test_table_11_comes_out_at_the_old_price_and_only_there(name, fewest, most):
    judge, found = (
        Judge(PAPER, "table-11"),
        on_history(old_prices)[name].drop(columns=["run", "late"]).stack(),
    )
    cells = [judge.computed(f"spx/2007-2011/{'/'.join(key)}", value, "") for key, value in found.items()]
    statuses = [cell.printed.status for cell in cells if cell.printed]
    assert len(statuses) == 52  # Two are misprinted.
    assert fewest <= statuses.count("agrees") <= most


def test_with_the_price_mended_the_papers_loop_is_the_engines():
    # With no cost, rate or forecast of a gap, none of the other conventions acts.
    terms = {"rate": 1e-12, "trading_cost": 0, "quantile": 0.2}
    mended, engine = on_history(old_prices, **terms)["mended"], on_history(backtests, **terms)["measures"]
    for measure in ("total", "vol", "margin", "no_rc"):
        assert mended[measure].tolist() == pytest.approx(engine[measure].tolist(), abs=1e-9)


def test_the_described_reading_follows_equations_27_and_30():
    finals = [
        1 + on_history(backtests, rate=0.0225, multiple=9, **more)["measures"]["total"]["ex_post_rc"]
        for more in ({}, {"on_crossing": "control"})
    ]
    assert finals == pytest.approx([1.141, 1.092], abs=5e-4)


def test_table_4s_rate_is_compounded_over_calendar_days():
    overnight = pd.Series(0.036, pd.bdate_range("2020-01-01", "2020-12-31"))
    assert cash_return(overnight) == pytest.approx(52 * (1.0001**7 - 1))


def test_table_5s_block_is_the_printed_one():
    assert round(lag_matrix_block(np.abs(np.diff(np.log(WEEKLY["2007":"2011"]))))) == 17


def test_a_table_has_352_distinct_quantities_and_four_times_the_papers_paths():
    (paper,) = load_config(ROOT, {"papers": [PAPER]}).papers
    published = [study for name, study in paper.studies.items() if name.endswith("published")]
    assert [study.paths for study in published] == [4 * 5000] * 4
    funds = {first[2:] + first[:1] for first in first_columns(published[0]).values()}
    assert sum(10 if name == "standard" else 14 for name, _ in funds) == 352

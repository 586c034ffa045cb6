"""Pluzanski and Prigent (2023): the inferred conventions against the print, and the chapter from two sources."""

import shutil
from datetime import date

import numpy as np
import pandas as pd
import pytest
import yaml
from paper_runs import finding, run_paper, scored, whole_chapter, without_prices
from projects import ROOT

from cppilab.markets.bundled import bundled_closes
from cppilab.markets.downloads.store import Download, store_path, write_download
from cppilab.markets.sampling import sample_closes
from cppilab.papers.pluzanski_prigent_2023.bootstrap import lag_matrix_block
from cppilab.papers.pluzanski_prigent_2023.chapter import chapter
from cppilab.papers.pluzanski_prigent_2023.experiments import backtests, old_prices
from cppilab.papers.pluzanski_prigent_2023.markets import cash_return
from cppilab.papers.pluzanski_prigent_2023.settings import PAPER, Backtests, first_columns
from cppilab.papers.printed import Judge
from cppilab.pipeline.config import load_config
from cppilab.studies.results import PARTIAL

WEEKLY = sample_closes(bundled_closes(), "weekly")
EXPERIMENTS = yaml.safe_load((ROOT / f"config/papers/{PAPER}.yaml").read_text("utf-8"))["experiments"]


def on_history(module, closes=WEEKLY, rate=None, **fund):
    """The frames of one of the two backtests, for the S&P 500 of 2007 to 2011."""
    settings = EXPERIMENTS[module.__name__.rpartition(".")[2]]["settings"]
    run = settings["runs"]["spx-2007-2011"]
    changes = {"fund": settings["fund"] | fund, "runs": {"run": run | {"rate": rate or run["rate"]}}}
    frames = module.run(Backtests(**settings | changes), {"spx-early": closes}, 1)
    return {name: frame.set_index("strategy") for name, frame in frames.items()}


def two_sources(project, closes):
    """The EURO STOXX 50 as STOXX's file has it, to October 2016, and as Yahoo has it, from March 2007."""
    (project / "data/prices").mkdir(parents=True, exist_ok=True)
    rows = "".join(
        f"{day:%d.%m.%Y};1000.00 ; {close:.2f} ;\n" for day, close in closes[:"2016-10-04"].items()
    )
    header = "Price Indices\nDate    ;Blue-Chip;Blue-Chip\n    ;  Europe ;Euro-Zone\n    ;  SX5P ;  SX5E\n"
    (project / "data/prices/sx5e.txt").write_text(header + rows)
    values, day = closes["2007-03-30":].to_frame("close"), date(2023, 1, 9)
    write_download(store_path(project, "sx5e"), Download("^STOXX50E", "Yahoo Finance", values, day, day, []))


def agreeing(made, *tables):
    return [
        each.status == "agrees" for each in scored(made) if each.exhibit in [f"table-{n}" for n in tables]
    ]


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


@pytest.fixture(scope="module")
def stand_in(tmp_path_factory):
    """A project in which the S&P 500 stands in for the EURO STOXX 50, and its results."""
    project = tmp_path_factory.mktemp("two-sources")
    two_sources(project, bundled_closes())
    (project / "data/rates").mkdir()
    for name in ("usd", "eur"):
        rates = pd.Series(2.0, pd.bdate_range("2004", "2023", name="date"), name="rate_pct")
        rates.to_csv(project / f"data/rates/{name}_overnight.csv")
    return project, run_paper(project, PAPER, {"paths": 400})


@pytest.mark.slow
@pytest.mark.xdist_group("pluzanski")
def test_stoxxs_file_and_yahoo_fill_every_exhibit(stand_in):
    made = whole_chapter(stand_in[1])
    assert [each.key for each in [*made.tables, *made.figures] if each.missing] == []
    assert not {"no_data", PARTIAL} & {word for each in scored(made) for word in (each.status, each.note)}
    sources = {table.key: " ".join(table.notes) for table in made.tables}
    assert "sx5e.txt" in sources["table-8-published"]
    assert "Yahoo" in sources["table-10-published"]
    # Another market's prices must not pass for the printed tables.
    assert not made.joint_tests["Table 10"].passes


@pytest.mark.slow
@pytest.mark.xdist_group("pluzanski")
def test_without_prices_nothing_is_concluded(stand_in, tmp_path):
    lacking = without_prices(stand_in[1], tmp_path, *EXPERIMENTS)
    made = whole_chapter(lacking)
    assert {each.status for each in scored(made)} == {each.verdict for each in made.findings} == {"no_data"}


@pytest.mark.slow
@pytest.mark.xdist_group("pluzanski")
def test_yahoo_alone_is_used_and_said_to_be_partial(stand_in, tmp_path):
    project = shutil.copytree(stand_in[0], tmp_path / "copy", ignore=shutil.ignore_patterns("sx5e.txt"))
    made = chapter(run_paper(project, PAPER, {"paths": 400}))
    notes = {table.key: " ".join(table.notes) for table in made.tables}
    assert "2007-03-30" in notes["table-8-published"]
    assert "when the quantile's window is first full" in notes["table-11-published"]
    assert {each.note for each in scored(made) if each.exhibit == "table-8" and each.status == "differs"} == {
        PARTIAL
    }


@pytest.mark.slow
def test_the_tables_agree_on_the_full_histories(vendor_data, tmp_path):
    two_sources(
        tmp_path, pd.read_csv(vendor_data / "data/sx5e.csv", index_col=0, parse_dates=True).iloc[:, 0]
    )
    shutil.copy(vendor_data / "data/spx.csv", tmp_path / "data/prices")
    (tmp_path / "data/rates").mkdir()
    for file in vendor_data.glob("data/*_overnight.csv"):
        shutil.copy(file, tmp_path / "data/rates")
    made = chapter(run_paper(tmp_path, PAPER, {"paths": 5000}))
    assert np.mean(agreeing(made, 7, 8, 9, 10)) >= 0.97
    assert all(agreeing(made, 2, 4, 5))
    assert (sum(agreeing(made, 3)), sum(agreeing(made, 11))) == (17, 187)
    assert not made.joint_tests["Table 8"].passes
    assert [finding(made, words).verdict for words in ("cash lock", "releases margin")] == ["holds", "fails"]

import io
import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import cppilab as library
from cppilab.cli.options import EXAMPLES
from cppilab.pipeline.config import load_config

SPX = library.bundled_prices()["2004":"2010"]
FUND = ["--start", "2006-01-06", "--horizon", "3", "--multiple", "2"]


def test_every_holding_reaches_the_backtest(cppilab):
    other, bonds = SPX**0.5, pd.Series(range(1000, 1000 + len(SPX)), SPX.index, float)
    pd.DataFrame({"A": SPX, "B": other}).to_csv("both.csv", index_label="date")
    for name, series in (("a", SPX), ("b", other), ("bonds", bonds)):
        series.rename("close").to_csv(f"{name}.csv", index_label="date")
    Path("paid.csv").write_text("date,amount\n2006-06-01,500\n2007-06-01,-200\n")
    expected = library.backtest(
        {"A": SPX, "B": other},
        **{"start": "2006-01-06", "horizon": 3, "multiple": 2, "curve": {1: 0.02, 5: 0.03}},
        **{"weights": {"A": 0.6, "B": 0.4}, "dividend_yield": 0.02, "safe_asset": bonds},
        **{"payments": {"2006-06-01": 500, "2007-06-01": -200}, "capital": 1000, "contribution": 0.1},
    )
    words = "--curve 1=2%,5=3% --dividend-yield 2% --safe-asset bonds.csv --payments paid.csv --capital 1000"
    words = [*FUND, *words.split(), "--contribution", "10%"]
    for basket in ("both.csv --weights A=60%,B=40%", "a.csv --weights b.csv=40%"):
        _, out, err = cppilab("backtest", *basket.split(), *words, "--csv")
        assert pd.read_csv(io.StringIO(out))["value"].tolist() == pytest.approx(
            1000 * expected.history["value"]
        )
        assert "gives 2.50% a year" in err
    summary = " ".join(cppilab("backtest", *basket.split(), *words)[1].split())
    assert "Paid in 5,000.00 Withdrawn 200.00" in summary
    assert f"Internal rate of return {expected.measures['irr']:.2%} a year" in summary
    assert "Shortfall against what is owed none" in summary


def test_a_summary_judges_a_fund_by_its_own_promise_and_doubts_a_high_rate(cppilab):
    words = "backtest spx --strategy open_ended --multiple 9 --start 2008-09-01 --end 2009-01-01 --rate 0.5"
    _, out, err = cppilab(*words.split())
    assert "broken by" in out
    assert "Guarantee" not in out
    assert "Cash earns 50.00% a year" in out
    assert "warning: The rate is 50%" in err


def test_exit_codes_tell_stale_prices_and_a_breach_only_when_asked(cppilab):
    def code(value, *more):
        words = "allocate spx --strategy open_ended --rate 3% --state peak=100 --held 10 --json --value"
        return cppilab(*words.split(), value, *more)[0]

    assert [code(90, "--check", "--on", "2022-12-29"), code(80)] == [0, 0]
    assert [code(80, "--check", "--on", "2022-12-29"), code(80, "--check")] == [4, 3]
    assert code(90, "--check", "--on", "2022-12-29", "--max-age", 0) == 3


def test_accounts_give_an_order_file_and_a_fault_leaves_the_last_one(cppilab):
    good = "account,value,held,owed,maturity\nA,110,30,100,2030-01-04\nB,95,10,100,2030-01-04\n"
    Path("a.csv").write_text(good)
    words = ["allocate", "spx", "--accounts", "a.csv", "--rate", 0, "--multiple", 4]
    today = ["--on", "2022-06-17"]
    code, out, err = cppilab(*words, *today, "--orders", "o.csv", "--check")
    written = Path("o.csv").read_text()
    assert (code, pd.read_csv("o.csv")["trade"].tolist()) == (4, [10, -10])
    assert "Sell 10.00 for 1 account" in " ".join(out.split())
    assert "the first of them 'B'" in err
    assert cppilab(*words, *today)[:2] == (0, written)
    assert cppilab(*words, "--orders", "o.csv", "--check")[0] == 3
    assert "is the file of accounts" in cppilab(*words, "--orders", "a.csv")[2]
    assert "--value: is for one fund" in cppilab(*words, "--value", 0)[2]
    Path("a.csv").write_text(f"{good}C,x1,0,1,2030-01-04\n")
    code, _, err = cppilab(*words, *today, "--orders", "o.csv")
    assert (code, Path("o.csv").read_text()) == (1, written)
    assert "a.csv: line 4, value" in err


def test_the_printed_state_is_what_the_next_review_takes(cppilab):
    words = ["allocate", "spx", "--strategy", "ex_post", *FUND, "--rate", "3%", "--capital", 1000]
    state = cppilab(*words, "--on", "2008-10-03")[1].split("State for the next review")[1].split()
    words += ["--on", "2008-10-10", "--json"]
    replayed = json.loads(cppilab(*words)[1])
    position = [
        "--value",
        replayed["value"],
        "--held",
        replayed["held"],
        *(f"--state={each}" for each in state),
    ]
    assert json.loads(cppilab(*words, *position)[1])["trade"] == pytest.approx(replayed["trade"])


@pytest.mark.parametrize("example", [[], *(["--example", name] for name in EXAMPLES)])
def test_init_takes_a_price_file_of_any_name_with_its_options(cppilab, example):
    name = "2024: my #1 'fund'.dat"
    pd.DataFrame({"A": SPX, "B": SPX**0.5}).to_csv(name, index_label="date")
    assert "--column" in cppilab("init", "p", "--prices", name, *example)[2]
    assert not Path("p").exists()
    assert cppilab("init", "p", "--prices", name, "--column", "B", *example)[0] == 0
    config = load_config(Path("p"))
    (study,) = config.studies.values()
    assert (config.markets[study.market].name, config.markets[study.market].column) == (name[:-4], "B")
    assert Path(f"p/data/prices/{study.market}.txt").read_bytes() == Path(name).read_bytes()
    assert [model.kind for model in study.models] == ["pareto_tail"]


def test_init_leaves_other_prices_of_the_same_name(cppilab):
    SPX.to_csv("x.csv")
    Path("p/data/prices").mkdir(parents=True)
    Path("p/data/prices/x.txt").write_text("mine")
    assert "x.txt: exists already" in cppilab("init", "p", "--prices", "x.csv")[2]
    assert (Path("p/data/prices/x.txt").read_text(), Path("p/config").exists()) == ("mine", False)


def test_a_backtest_and_an_allocation_load_no_compiler_and_no_fitting_library():
    code = """
import sys
from cppilab.cli.app import app
for command in ("backtest", "allocate"):
    words = "spx --strategy ex_post --curve 1=2%,5=3% --start 2020-01-03 --horizon 5".split()
    app([command, *words], standalone_mode=False)
print(sorted({"numba", "llvmlite", "scipy", "arch", "matplotlib"} & sys.modules.keys()))
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()[-1] == "[]"

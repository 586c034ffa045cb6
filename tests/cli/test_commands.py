import io
import json
import subprocess
import sys
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from cppilab.markets.bundled import bundled_closes
from cppilab.markets.downloads.store import Download, write_download
from cppilab.pipeline.config import load_config
from cppilab.strategies.presets import PRESETS

COMMAND = Path(sys.executable).with_name("cppilab")


def test_prices_prints_only_the_closes_and_takes_the_options_that_refusals_name(cppilab):
    Path("p.csv").write_text("Date;A;B\n03/02/2024;1.250;7\n02/02/2024;1.500;8\n")
    for option, value in (("--column", "A"), ("--date-order", "dmy"), ("--decimal", ",")):
        others = [
            word
            for pair in {"--column": "A", "--date-order": "dmy", "--decimal": ","}.items()
            if pair != (option, value)
            for word in pair
        ]
        code, out, err = cppilab("prices", "p.csv", *others)
        assert (code, out) == (1, "")
        assert option in err
    code, out, err = cppilab("prices", "p.csv", "--column", "A", "--date-order", "dmy", "--decimal", ",")
    assert (code, out) == (0, "date,close\n2024-02-02,1500.0\n2024-02-03,1250.0\n")
    assert "newest first" in err


def test_every_vendor_file_gives_its_expected_closes(cppilab, vendor_data):
    folder = vendor_data / "price-files"
    for _, row in pd.read_csv(folder / "expected.csv", dtype=str, keep_default_na=False).iterrows():
        lines = cppilab("prices", folder / row.file, *(["--column", row.column] if row.column else []))[
            1
        ].split()
        ends = [f"{row.first_date},{row.first_close}", f"{row.last_date},{row.last_close}"]
        assert [len(lines) - 1, lines[1], lines[-1]] == [int(row.rows), *ends], row.file


def test_the_csv_of_a_backtest_keeps_the_contract(cppilab):
    words = "backtest spx --strategy ex_post --start 2000-01-01 --end 2004-12-31 --rate 0.03 --csv"
    code, out, _ = cppilab(*words.split())
    table = pd.read_csv(io.StringIO(out))
    assert (code, list(table)) == (0, ["date", "value", "floor", "exposure"])
    assert (len(table), table["date"].iloc[0], table["date"].iloc[-1]) == (262, "1999-12-31", "2004-12-31")
    floor = (0.85 + 0.075) * 2.718281828459045 ** (-0.03 * 261 / 52)
    assert table.iloc[0, 1:].tolist() == pytest.approx([1, floor, min(6 * (1 - floor), 1)])


def test_a_summary_names_the_overrides_and_the_breach_and_can_be_drawn(cppilab):
    words = "backtest spx --start 2008-09-01 --horizon 1 --rate 2% --guarantee 90% --set trading-cost=1e-3"
    code, out, _ = cppilab(*words.split(), "--plot", "a b/fund.png")
    assert code == 0
    assert "guarantee 0.9, multiple 6, trading_cost 0.001" in out
    assert "missed by" in out
    assert "2008-10-10" in out  # That week's fall of 18% is more than a sixth.
    assert Path("a b/fund.png").read_bytes().startswith(b"\x89PNG")


def test_allocate_gives_the_same_answer_as_text_and_as_json_with_a_file_of_rates(cppilab):
    days = pd.bdate_range("2019-12-01", "2022-12-31")
    pd.Series(2.0, days, name="r").to_csv("rates.csv", index_label="date")
    words = [
        "allocate",
        "spx",
        "--start",
        "2020-01-03",
        "--horizon",
        5,
        "--on",
        "2021-06-18",
        "--multiple",
        2,
    ]
    found = json.loads(cppilab(*words, "--rate", "rates.csv", "--rate-unit", "percent", "--json")[1])
    assert found["invested"] == pytest.approx(2 * (found["value"] - found["floor"]))
    text = cppilab(*words, "--rate", 0.02, "--capital", 1000)[1]
    assert f"{'buy' if found['trade'] > 0 else 'sell'} {1000 * abs(found['trade']):,.2f}" in text
    assert f"{found['breach_fall']:.2%} in one week" in text


def test_a_ticker_falls_back_on_its_last_download(cppilab):
    assert "CPPILAB_OFFLINE" in cppilab("prices", "^X")[2]
    closes, day = bundled_closes()[:2].to_frame(), date(2020, 1, 1)
    write_download(Path("cache/cppilab/%5EX.parquet"), Download("^X", "Yahoo Finance", closes, day, day, []))
    code, out, err = cppilab("prices", "^X")
    assert (code, out.split()[1]) == (0, "1967-12-29,96.47")
    assert "Using the download of 2020-01-01" in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("prices [red]x[/b].csv", "[red]x[/b].csv: there is no such file"),
        ("prices MISSING.CSV", "no such file"),
        ("backtest monthly.csv --rate 0", "monthly.csv: the prices are monthly"),
        ("backtest spx --rate monthly.csv --rate-unit percent", "monthly.csv: the rates start on"),
        ("backtest spx --rate three", "--rate: 'three'"),
        ("backtest spx --rate nan", "rate:"),
        ("backtest spx --set fee", "NAME=VALUE"),
        ("backtest spx --set rate=1", "rate: unknown strategy parameter"),
        ("backtest spx --multiple 2 --set multiple=3", "given twice"),
        ("backtest spx --strategy option --multiple 2", "no effect on option"),
        ("backtest spx --plot fund.doc", ".png"),
        ("allocate spx --rate 0 --start 2020-01-01", "horizon"),
        ("allocate spx --rate 0 --start 2020-01-01 --horizon 5 --capital -1", "capital"),
        ("strategies tip", "did you mean 'tipp'"),
        ("init monthly.csv", "is a file"),
        ("init monthly.csv/inside", "Not a directory"),
        ("update", "cppilab init"),
        ("run --no-such-thing", "unrecognized arguments: --no-such-thing"),
    ],
)
def test_bad_input_ends_with_its_cause(cppilab, words, cause):
    months = pd.date_range("2020-01-31", periods=30, freq="ME")
    pd.Series(range(10, 40), months, name="close").to_csv("monthly.csv", index_label="date")
    code, out, err = cppilab(*words.split())
    assert (code, out) == (1, "")
    assert cause in err.partition("error: ")[2]


def test_strategies_lists_every_preset_and_one_in_full(cppilab):
    first_words = {line.split()[0] for line in cppilab("strategies")[1].splitlines() if line.strip()}
    assert first_words >= {*PRESETS, "trading_cost"}
    assert "lock_in" in cppilab("strategies", "tipp")[1]
    assert "lock_in" not in cppilab("strategies", "standard")[1]


def test_init_writes_a_study_whose_comments_are_valid_too_and_never_overwrites(cppilab):
    assert cppilab("init", "my fund")[0] == 0
    file = Path("my fund/config/config.yaml")
    text = file.read_text()
    for key in ("end", "trading_cost", "fee", "borrowing_spread", "lag", "rebalance_every", "band", "mine"):
        assert f"# {key}:" in text
        text = text.replace(f"# {key}:", f"{key}:")
    file.write_text(text)
    assert load_config(Path("my fund")).studies["example"].at({})["Bold CPPI"].lag == 1
    assert cppilab("init", "my fund", "--papers")[0] == 1
    assert file.read_text() == text


def test_help_loads_no_scientific_package():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", COMMAND, "--help"], capture_output=True, text=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "allocate" in done.stdout
    assert "typer" in loaded
    assert not loaded & {"numpy", "pandas", "snakemake", "numba"}


def test_a_closed_pipe_is_quiet():
    with subprocess.Popen([COMMAND, "strategies"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""

import csv
import math

import numpy as np
import openpyxl
import pandas as pd
import pytest

import cppilab
from cppilab import InputError
from cppilab.report.orders import write_orders
from cppilab.strategies.presets import PRESETS, build_strategy
from cppilab.strategies.state import relevant

PRICES = cppilab.bundled_prices()["2017":"2022-06-17"]
TODAY = PRICES.index[-1]
CURVE = {1: 0.02, 30: 0.035}


def book(count):
    rng = np.random.default_rng(count)
    paid_in = rng.uniform(1e3, 1e5, count)
    value = paid_in * rng.uniform(0.7, 1.4, count)
    return pd.DataFrame(
        {
            "account": [f"A{number}" for number in range(count)],
            "value": value,
            "held": value * rng.uniform(0, 1, count),
            "paid_in": paid_in,
            "peak": value * rng.uniform(0.95, 1.2, count),
            "start": rng.choice(PRICES.index[600:-10], count),
            "maturity": rng.choice(pd.bdate_range("2023-02-01", periods=40, freq="26W-WED"), count),
        }
    )


def test_a_book_is_a_plain_loop_over_its_accounts():
    accounts = book(700).assign(payment=np.resize([0, 100, -200], 700))
    terms = {"guarantee": 0.95, "lock_in": 0.8, "multiple": 3, "fee": 0.01, "observe_months": 0}
    orders = cppilab.allocate_accounts(
        PRICES, accounts, "high_water_mark", curve=CURVE, frequency="daily", **terms
    )
    for row in accounts.itertuples():
        kept, added = 1 + min(row.payment, 0) / row.value, max(row.payment, 0)
        value, years = row.value + row.payment, (row.maturity - TODAY).days / 365.25
        peak = max(row.peak * kept + added, value)
        owed = max(0.95 * (row.paid_in * kept + added), 0.8 * peak)
        floor = owed * math.exp((0.01 - np.interp(years, [1, 30], [0.02, 0.035])) * years)
        trade = min(max(3 * (value - floor), 0), value) - row.held
        order = orders.loc[row.account]
        assert (order["floor"], order["trade"], order["peak"]) == pytest.approx((floor, trade, peak))
        assert order["status"] == ("breached" if value < floor else "ok")
    assert set(orders["status"]) == {"ok", "breached"}


@pytest.mark.parametrize("preset", PRESETS)
def test_a_compiled_book_gives_what_each_account_gets_alone(preset):
    fitted = PRESETS[preset].values.get("forecaster") == "egarch"
    terms = {"curve": CURVE} | ({"forecaster": "riskmetrics"} if fitted else {})
    accounts = book(520)
    state = {
        "reserve": 0.05 * accounts["value"],
        "reset_value": accounts["peak"],
        "calls": accounts["value"] / 3000,
    }
    names = relevant(build_strategy(preset))
    state |= {"reference": 1.1, "cashed_out": np.resize([0.0, 1.0], 520)}
    accounts = accounts.assign(**{name: column for name, column in state.items() if name in names})
    orders = cppilab.allocate_accounts(PRICES, accounts, preset, **terms)
    for row in accounts[:3].to_dict("records"):
        position = {key: row[key] for key in ("value", "held", "start", "maturity")}
        given = {name: row[name] for name in names if name in row}
        alone = cppilab.allocate(PRICES, preset, state=given, **position, **terms)
        expected = {"trade": alone.trade, "floor": alone.floor, **alone.state}
        expected["breach_fall"] = math.nan if alone.breach_fall is None else alone.breach_fall
        assert dict(orders.loc[row["account"], list(expected)]) == pytest.approx(
            expected, nan_ok=True, abs=1e-6
        )


def test_inside_a_week_only_a_new_account_trades_and_no_state_moves():
    accounts = pd.DataFrame(
        {
            "value": [120, 100, 70, 100],
            "held": [50, 0, 20, 20],
            "paid_in": [100, None, 100, 100],
            "peak": [110, None, 100, 100],
            "start": ["2020-01-03", "2022-06-15", "2015-01-02", "2015-01-02"],
            "maturity": ["2027-01-01", "2027-01-01", "2022-01-03", "2022-01-03"],
        }
    )
    orders = cppilab.allocate_accounts(PRICES, accounts, "tipp", rate=0, multiple=2, on="2022-06-15")
    assert orders["trade"].tolist() == pytest.approx([0, 30, 0, 0])
    assert orders["peak"].tolist() == pytest.approx([110, 100, 100, 100])
    assert orders["status"].tolist() == ["ok", "ok", "matured short", "matured"]
    assert "The week is not over" in orders.attrs["notes"][0]


def orders_of(tmp_path, text, **terms):
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    return cppilab.allocate_accounts(PRICES, cppilab.read_accounts(tmp_path / "a.csv"), **{"rate": 0} | terms)


def test_a_file_is_read_as_people_write_it(tmp_path):
    plain = orders_of(tmp_path, "account,value,held,owed,maturity\n007,1050.5,400,1000,2030-01-31\n")
    german = "Book of 17 June\n\nAccount No;Name;Maturity date;Value;Holding;Amount owed\n"
    german += "007;Müller;31.01.2030;1.050,50 €;400,00;1.000,00\n;;;;;\nSumme;;;1.050,50 €;400,00;1.000,00\n"
    assert orders_of(tmp_path, german).equals(plain)
    assert plain.loc["007", "trade"] == pytest.approx(6 * 50.5 - 400)
    sheet = {
        "ID": ["007"],
        "value": 1050.5,
        "held": 400,
        "owed": 1000,
        "maturity": pd.Timestamp("2030-01-31"),
    }
    pd.DataFrame(sheet).to_excel(tmp_path / "a.xlsx", index=False)
    assert cppilab.allocate_accounts(PRICES, cppilab.read_accounts(tmp_path / "a.xlsx"), rate=0).equals(plain)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B,,5,100,2030-01-31", "a.csv: line 4, account 'B': value is missing"),
        ("B,ten,5,100,2030-01-31", "line 4, value: 'ten' is not an amount"),
        ("B,100,50%,100,2030-01-31", "line 4, held: '50%' is not an amount"),
        ("B,100,-5,100,2030-01-31", "line 4, account 'B': held is negative"),
        ("B,1e999,5,100,2030-01-31", "line 4, account 'B': value must be a finite amount"),
        ("B,100,5,,2030-01-31", "line 4, account 'B': paid_in or owed is missing"),
        ("B,100,5,100,", "line 4, account 'B': maturity is missing"),
        ("B,100,5,100,2030-02-30", "line 4, maturity: '2030-02-30' is not a valid date"),
        ("B,100,5,100,31.01.35", "line 4, maturity: '31.01.35' is not a date"),
        ("B,100,5,100,01/02/2030", "ambiguous"),
        ("B,1,000,5,100,2030-01-31", "line 4: has 6 cells under 5 headings"),
        ("B,100,5", "line 4: has 3 cells under 5 headings"),
        ("A,100,5,100,2030-01-31", "line 4, account 'A': the name is used on an earlier row too"),
        (",100,5,100,2030-01-31", "line 4, account '': the name is missing"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, cause):
    with pytest.raises(InputError) as error:
        orders_of(tmp_path, f"account,value,held,owed,maturity\nA,100,5,100,2030-01-31\n\n{row}\n")
    assert cause in str(error.value)


@pytest.mark.parametrize(
    ("more", "terms", "cause"),
    [
        ("note", {"strategy": "tipp"}, "peak is missing (peak is the highest value"),
        ("peak", {"strategy": "high_water_mark"}, "start is missing"),
        ("guarantee", {}, "a parameter holds for all accounts"),
        ("Value", {}, "two columns are both the value"),
        ("note", {"contribution": 0.1}, "contribution: with accounts"),
    ],
)
def test_what_a_rule_needs_is_never_guessed(tmp_path, more, terms, cause):
    with pytest.raises(InputError) as error:
        orders_of(tmp_path, f"account,value,held,owed,maturity,{more}\nA,100,5,100,2030-01-31,1\n", **terms)
    assert cause in str(error.value)


NAMES = ["=1+1", "+49 30", "@x", "00123", "1E5", 'a, "b"', "<b>&_x0041_", "Ærø"]


@pytest.fixture
def orders():
    return cppilab.allocate_accounts(PRICES, book(len(NAMES)).assign(account=NAMES), rate=0.03)


def test_names_stay_text_and_an_order_file_reads_back_as_accounts(tmp_path, orders):
    for name in ("o.csv", "o.xlsx"):
        write_orders(orders, tmp_path / name)
        again = cppilab.read_accounts(tmp_path / name)
        assert again["account"].tolist() == NAMES
        assert again["paid_in"].tolist() == pytest.approx(orders["paid_in"].tolist())
    with (tmp_path / "o.csv").open(encoding="utf-8-sig") as stream:
        assert [row["account"] for row in csv.DictReader(stream)][:4] == ["'=1+1", "'+49 30", "'@x", "00123"]
    rows = list(openpyxl.load_workbook(tmp_path / "o.xlsx").active.iter_rows(min_row=2))
    assert {row[0].data_type for row in rows} == {"s"}
    assert [row[2].value for row in rows] == pytest.approx(orders["trade"].tolist())


@pytest.mark.parametrize("name", ["o.csv", "o.xlsx"])
def test_only_an_order_file_is_replaced_and_never_by_half_of_one(tmp_path, orders, monkeypatch, name):
    file = tmp_path / name
    (orders.to_csv if name == "o.csv" else orders.to_excel)(file, columns=["value", "held"])
    mine = file.read_bytes()
    with pytest.raises(InputError, match="is not an order file"):
        write_orders(orders, file)
    assert file.read_bytes() == mine
    file.unlink()
    write_orders(orders[:1], file)
    write_orders(orders, file)
    assert len(cppilab.read_accounts(file)) == len(orders)

    whole = file.read_bytes()
    monkeypatch.setattr("pathlib.Path.replace", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write_orders(orders[:1], file)
    assert (file.read_bytes(), list(tmp_path.iterdir())) == (whole, [file])

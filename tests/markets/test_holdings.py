import numpy as np
import pandas as pd
import pytest

from cppilab import InputError, read_payments
from cppilab.markets.holdings import basket, with_dividends
from cppilab.markets.sampling import sample_closes


def market(seed, start="2020-01-01", days=300):
    rng = np.random.default_rng(seed)
    closes = pd.Series(50 * np.exp(rng.normal(0, 0.02, days).cumsum()), pd.bdate_range(start, periods=days))
    return closes[rng.random(days) > 0.05]


@pytest.mark.parametrize("frequency", ["daily", "weekly", "monthly"])
def test_each_step_earns_the_weighted_return_of_the_last_known_closes(frequency):
    a, b = market(1), market(2, "2020-02-03")
    closes = basket({"a": a, "b": b}, {"a": "60%", "b": 0.4}, frequency)
    assert (closes.index[0], closes.index[-1]) == (b.index[0], a.index[-1])
    steps = sample_closes(closes, frequency)
    for before, after in zip(steps.index, steps.index[1:], strict=False):
        wanted = 0.6 * a.asof(after) / a.asof(before) + 0.4 * b.asof(after) / b.asof(before)
        assert steps[after] / steps[before] == pytest.approx(wanted, rel=1e-12)


def test_later_prices_do_not_change_a_basket():
    frame = pd.concat({"a": market(1), "b": market(2)}, axis=1, sort=True)
    early = basket(frame[:103], {"a": 0.5, "b": 0.5}, "weekly")
    assert early.to_numpy() == pytest.approx(basket(frame, {"a": 0.5, "b": 0.5}, "weekly")[early.index])


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ({"a": 60, "b": 40}, "add up to 10000%"),
        ({"a": 1.2, "b": -0.2}, "b: input should be greater than 0"),
        ({"a": 0.5, "c": 0.5}, "no prices of 'c'"),
        ({"a": 0.5, "late": 0.5}, "share no period"),
    ],
)
def test_a_bad_basket_is_refused(weights, message):
    with pytest.raises(InputError, match=message):
        basket({"a": market(1), "b": market(2), "late": market(3, "2023-01-02")}, weights, "weekly")


def test_dividends_accrue_by_the_calendar():
    closes = pd.Series([100.0, 90.0], pd.to_datetime(["2020-01-01", "2024-01-01"]))
    assert with_dividends(closes, "2%").tolist() == pytest.approx([100, 90 * np.exp(0.08)])
    with pytest.raises(InputError, match="dividend_yield"):
        with_dividends(closes, 2)


def test_payments_of_one_day_add_up_and_keep_their_sign(tmp_path):
    file = tmp_path / "payments.csv"
    file.write_text("Datum;Nr;Betrag\n15.02.2020;7;100,00\n15.02.2020;8;100,00\n15.01.2021;9;-1.250,50\n")
    assert read_payments(file).to_dict() == {
        pd.Timestamp("2020-02-15"): 200,
        pd.Timestamp("2021-01-15"): -1250.5,
    }
    file.write_text("date,amount\n2020-02-15,5\n")
    assert read_payments(file).tolist() == [5]
    file.write_text("date,deposit,withdrawal\n2020-02-15,5,\n2020-03-15,,2\n")
    with pytest.raises(InputError, match="minus sign"):
        read_payments(file)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2020-03-15,Withdrawal,2", "'Withdrawal' has a positive amount"),
        ("2020-03-15,Deposit,#REF!", "'#REF!' leaves a payment unknown"),
        ("#VALUE!,Deposit,2", "'#VALUE!' leaves a payment unknown"),
    ],
)
def test_no_payment_is_lost_or_turned_round(tmp_path, row, cause):
    (file := tmp_path / "p.csv").write_text(f"date,type,amount\n2020-02-15,Deposit,5\n{row}\n2020-04-15,,-\n")
    with pytest.raises(InputError, match=f"line 3: {cause}"):
        read_payments(file)

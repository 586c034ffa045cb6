import json

from cppilab import bundled_prices, design

FUND = ("design", "spx", "--start", "2001-01-01", "--end", "2010-12-31", "--rate", "3%", "--paths", 1000)


def test_json_and_text_give_the_functions_answer(cppilab):
    when = {"start": "2001-01-01", "end": "2010-12-31"}
    found = design(bundled_prices(), horizon=2, guarantee=0.9, rate=0.03, limit=0.05, paths=1000, **when)
    words = (*FUND, "--horizon", 2, "--guarantee", "90%", "--limit", "5%")
    printed = json.loads(cppilab(*words, "--json")[1])
    assert (printed["multiple"], printed["failure"]) == (found.multiple, found.failure)
    assert f"Recommended: a multiple of up to {found.multiple:g}, " in cppilab(*words)[1]


def test_a_veto_is_said_first_and_once(cppilab):
    code, out, err = cppilab(*FUND, "--horizon", 2, "--limit", "20%")
    assert code == 0 and out.startswith("History vetoes") and "vetoes" not in err


def test_a_typed_in_curve_takes_a_volatility_and_a_plans_failure_is_a_share_of_its_payments(cppilab):
    terms = ("--curve", "1=2%,5=3%", "--rate-volatility", "1%", "--contribution", 1, "--limit", "5%")
    _, out, err = cppilab(*FUND, "--horizon", 2, *terms)
    assert "a volatility of 1.00% a year, as set" in err
    assert "of the money paid in" in out


def test_a_missing_horizon_is_asked_for(cppilab):
    code, _, err = cppilab(*FUND)
    assert code == 1 and "--horizon" in err

import json
import re

import pytest

from cppilab import bundled_prices
from cppilab.analytics.fund import Fund
from cppilab.analytics.gap_price import guarantee_options

FUND = ("spx", "--horizon", 2, "--guarantee", "90%", "--start", "2015-01-01")


def test_stress_names_what_breaks_the_floor(cppilab):
    code, out, err = cppilab("stress", *FUND[:1], "--horizon", 5, *FUND[3:], "--rate", "3%", "--multiple", 6)
    assert code == 0
    assert "the crash of 1987" in out.splitlines()[0]
    assert re.search(r"The crash of 1987 +-27.7% .* breached", out)
    assert "valued daily" in err


def test_stress_takes_a_curve_payments_and_a_gap_and_prints_json(cppilab):
    _, out, _ = cppilab("stress", *FUND, "--curve", "1=2%,5=3%", "--contribution", 1, "--gap", "7%", "--json")
    gap = next(each for each in json.loads(out)["results"] if "gap" in each["scenario"])
    assert gap["asset"] == pytest.approx(-0.07)


def test_fee_gives_its_error(cppilab):
    asked = ("fee", *FUND, "--rate", "3%", "--strategy", "tipp", "--paths", 2000)
    value, error = json.loads(cppilab(*asked, "--json")[1])["up_front"]
    shown = re.search(r"Paid once +([\d.]+)% ± ([\d.]+)%", cppilab(*asked)[1])
    assert [float(each) / 100 for each in shown.groups()] == pytest.approx([value, error], rel=0.05)


def test_an_option_at_the_guarantee_has_the_closed_forms_price_and_the_note_spends_the_rest(cppilab):
    terms = ("--rate", "3%", "--multiple", 4, "--set", "max_exposure=null", "--frequency", "monthly")
    _, out, _ = cppilab(
        "option", *FUND, *terms, "--volatility", "30%", "--strike", "90%", "--protection", "95%"
    )
    call = guarantee_options(Fund(4, 0.9, 2, 0.03), 0.3, 24).call
    assert float(re.search(r"Price +([\d.]+)", out)[1]) == pytest.approx(call, abs=3e-4)
    share = float(re.search(r"strike +([\d.]+)%", out)[1]) / 100
    assert share == pytest.approx((1 - 0.95 / 1.0618365) / call, rel=0.003)


def test_the_first_bound_is_one_over_the_worst_loss(cppilab):
    _, out, _ = cppilab("bounds", "spx", "--horizon", 5, "--frequency", "monthly", "--start", "2000-01-01")
    worst = bundled_prices()["2000":].resample("ME").last().pct_change().min()
    assert re.search(rf"worst loss +{-1 / worst:.1f} +{-worst:.1%}", out)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("stress", "spx", "--rate", "3%"), "give --horizon"),
        (("fee", *FUND), "give --rate"),
        (("fee", *FUND, "--rate", "3%", "--model", "tail"), "model: "),
        (("option", *FUND, "--rate", "3%", "--strategy", "tipp"), "standard CPPI"),
        (("option", *FUND, "--rate", "3%", "--strike", "high"), "strike"),
        (("bounds", "spx", "--horizon", 5, "--limit", 5), "limit"),
    ],
)
def test_bad_input_is_named(cppilab, words, message):
    code, out, err = cppilab(*words)
    assert (code, out) == (1, "")
    assert message in err

import math

import pytest

from cppilab.core.errors import InputError
from cppilab.rules.options import call, gearing, option_fund
from cppilab.strategies.presets import build_strategy, vary


def test_black_scholes_textbook_value():
    price, exposure = call(100, 100 * math.exp(-0.05), 0.2)
    assert price == pytest.approx(10.4506, abs=1e-4)
    assert exposure == pytest.approx(63.68, abs=1e-2)


@pytest.mark.parametrize(
    ("cap", "printed"), [(0.2, 1.0540), (0.4, 0.9304), (1.0, 0.8941), (math.inf, 0.8928)]
)
def test_gearing_of_lacoste_and_longin(cap, printed):
    assert gearing(math.exp(-0.1), cap, 0.2 * math.sqrt(2)) == pytest.approx(printed, abs=5e-5)


def test_zero_volatility_gives_the_limit():
    assert gearing(0.9, math.inf, 0.0) == pytest.approx(1)
    assert option_fund(1.5, 1.0, 0.2, 0.0) == pytest.approx((1.2, 0))


@pytest.mark.parametrize(("floor", "cap", "key"), [(1.0, math.inf, "guarantee"), (0.9, 0.1, "cap")])
def test_what_cannot_be_bought_is_refused(floor, cap, key):
    with pytest.raises(InputError, match=key):
        gearing(floor, cap, 0.2)


@pytest.mark.parametrize(
    ("preset", "values", "message"),
    [
        ("ex_pots", {}, "did you mean 'ex_post'"),
        ("standard", {"multipel": 3}, "multipel: unknown .* 'multiple'"),
        ("standard", {"multiple": -3}, "multiple: input should be greater than 0"),
        ("standard", {"multiple": math.nan}, "multiple: input should be a finite"),
        ("standard", {"lock_in": 0.9}, "lock_in: has no effect on standard"),
        ("standard", {"min_exposure": 1.2}, "min_exposure 1.2 is above"),
        ("standard", {"floor_rule": "conditional"}, "needs a risk_control"),
        ("option", {"floor_rule": "tipp"}, "takes no floor_rule"),
    ],
)
def test_errors_name_the_key(preset, values, message):
    with pytest.raises(InputError, match=message):
        build_strategy(preset, values)


def test_shared_values_reach_only_the_strategies_that_use_them():
    standard = build_strategy("standard")
    assert vary(standard, {"trigger": 0.15, "quantile": 0.1}) == standard
    assert vary(standard, {"floor_rule": "tipp", "lock_in": 0.9}).lock_in == 0.9
    assert build_strategy("ex_post", {"fee": 0.01}, shared={"fee": 0.02, "trigger": 0.1}).fee == 0.01


def test_an_override_is_judged_with_the_shared_values():
    assert build_strategy("constant_mix", {"weight": 1.5}, shared={"max_exposure": 2}).weight == 1.5

import math
from dataclasses import replace

import numpy as np
import pytest

from cppilab.analytics.continuous_options import continuous_call
from cppilab.analytics.fund import Fund
from cppilab.analytics.gap_price import guarantee_greeks
from cppilab.analytics.jumps import simulate_jump_cushions
from cppilab.analytics.options import Pricing, option_greeks
from cppilab.core.errors import InputError
from cppilab.measures.estimate import mean
from cppilab.models.spec import KouJumps, MertonJumps

FUND = Fund(multiple=4, guarantee=0.9, years=2, rate=0.03)
MERTON = MertonJumps(intensity=0.8, jump_mean=-0.15, jump_volatility=0.15)
KOU = KouJumps(intensity=1.5, down_probability=0.6, up_mean=0.06, down_mean=0.15)
NEVER = MertonJumps(intensity=0, jump_mean=0, jump_volatility=0)


@pytest.mark.parametrize(
    ("multiple", "volatility", "jumps"),
    [(4, 0.15, MERTON), (4, 0.15, KOU), (4, 0, MERTON), (4, 0.15, None), (1, 0.2, KOU), (0.5, 0.2, MERTON)],
)
def test_prices_against_simulated_puts(multiple, volatility, jumps):
    fund = replace(FUND, multiple=multiple)
    values = fund.guarantee + simulate_jump_cushions(fund, fund.rate, volatility, jumps or NEVER)
    discount = math.exp(-fund.rate * fund.years)
    for strike in (0, 0.85, 0.9, 1.0, 1.1, 1.5):
        put, error = mean(discount * np.maximum(strike - values, 0))
        exact = continuous_call(fund, volatility, strike, jumps) - 1 + strike * discount
        assert exact == pytest.approx(put, abs=4 * error + 1e-6)


def test_the_inversion_gives_black_and_scholes_when_no_jump_comes():
    assert continuous_call(FUND, 0.2, 1.1, NEVER) == pytest.approx(continuous_call(FUND, 0.2, 1.1), abs=1e-7)


def test_a_fund_in_cash_and_a_bad_strike():
    cash = replace(FUND, multiple=0)
    assert continuous_call(cash, 0.2, 1, MERTON) == pytest.approx(1 - math.exp(-0.06))
    with pytest.raises(InputError, match="strike"):
        continuous_call(FUND, 0.2, math.nan)


@pytest.mark.parametrize("jumps", [None, MERTON])
def test_sensitivities_at_the_guarantee_against_simulation(jumps):
    simulated = option_greeks(Pricing(FUND, 0.25, 4, jumps, paths=60_000), FUND.guarantee)._asdict()
    for name, exact in guarantee_greeks(FUND, 0.25, 4, jumps).items():
        assert exact == pytest.approx(simulated[name].value, abs=4 * simulated[name].error + 1e-9), name

"""Section 5.1: prices and sensitivities of options on CPPI, without and with Merton's jumps."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from cppilab.analytics.continuous_options import continuous_call
from cppilab.analytics.gap_price import guarantee_greeks
from cppilab.analytics.hedging import mean_variance_hedge
from cppilab.analytics.jumps import simulate_jump_cushions
from cppilab.analytics.options import Pricing, option_greeks, option_price
from cppilab.core.text import setting
from cppilab.measures.estimate import mean
from cppilab.papers.mancinelli_review.experiments.example import Case, Check, jumps_name
from cppilab.papers.mancinelli_review.settings import Options


def run(settings: Options, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`checks`, and `greeks`: each `quantity` of a call by `case` and `strike`."""
    example, checks, greeks = settings.example, [], []
    market = example.fund, example.volatility, example.steps
    for jumps in (None, settings.jumps):
        case = Case("at-guarantee", jumps_name(jumps))
        pricing = Pricing(*market, jumps, paths=settings.paths, seed=case.seed(seed))
        for strike in sorted({example.guarantee, *settings.strikes}):
            found = option_greeks(pricing, strike)._asdict()
            greeks += [(case.name, strike, name, *estimate) for name, estimate in found.items()]
            if strike == example.guarantee:
                exact = guarantee_greeks(*market, jumps)
                # Gamma is 0 on every path, so it has no sampling error to be judged by.
                checks += [
                    case.check(name.capitalize(), exact[name], found[name])
                    for name in exact
                    if name != "gamma"
                ]
        puts = Case("any-strike", f"{case.name}, {example.trades} trades a year")
        for strike in settings.strikes:
            induced = mean_variance_hedge(*market, strike, jumps, paths=10).price
            checks.append(puts.check(_put(strike), induced, option_price(pricing, strike, "put")))
    checks += _continuous(settings, seed)
    columns = ["case", "strike", "quantity", "value", "error"]
    return {"checks": pd.DataFrame(checks), "greeks": pd.DataFrame(greeks, columns=columns)}


def _put(strike: float) -> str:
    return f"Put struck at {setting(strike)}"


def _continuous(settings: Options, seed: int) -> Iterator[Check]:
    fund, volatility, jumps = settings.example.fund, settings.example.volatility, settings.jumps
    case = Case("any-strike", f"{jumps_name(jumps)}, continuous trading")
    cushions = simulate_jump_cushions(
        fund, fund.rate, volatility, jumps, paths=settings.paths, seed=case.seed(seed)
    )
    discount = math.exp(-fund.rate * fund.years)
    for strike in settings.strikes:
        exact = continuous_call(fund, volatility, strike, jumps) - 1 + strike * discount
        yield case.check(
            _put(strike), exact, mean(discount * np.maximum(strike - fund.guarantee - cushions, 0))
        )

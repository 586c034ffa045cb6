"""The payoffs of Figures 1 and 2, and the paths of Figures 3 and 4."""

import numpy as np
import pandas as pd

from cppilab.analytics.continuous import continuous_value
from cppilab.core.arrays import Floats
from cppilab.measures.estimate import mean
from cppilab.papers.lacoste_longin.experiments.market import Market
from cppilab.papers.lacoste_longin.funds import ASSET, UNLIMITED, variants
from cppilab.papers.lacoste_longin.settings import Illustrations

_PRICES = np.linspace(0.5, 2.5, 401)
_BRIDGED = _PRICES[::16]


def run(settings: Illustrations, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """By final price, `payoffs` that depend on it alone and `means` of those that do not; `bullish`, `bearish`."""
    market = Market(settings)
    increments = market.increments(np.random.Generator(np.random.SFC64(seed)), settings.paths)
    payoffs = {fund.key: market.option_payoffs(fund.limit, _PRICES) for fund in variants(settings, "option")}
    payoffs[UNLIMITED.key] = continuous_value(market.fund(), settings.volatility, _PRICES, settings.years)
    means = []
    for price in _BRIDGED:
        bridges = market.ending_at(increments, price)
        for fund in variants(settings, "cushion")[:-1]:
            means.append((fund.key, price, *mean(market.cushion_values(fund.limit, bridges))))
    ranked = np.argsort(market.final_prices(increments))
    return {
        "payoffs": pd.DataFrame({ASSET: _PRICES, **payoffs}),
        "means": pd.DataFrame(means, columns=["fund", ASSET, "value", "error"]),
        "bullish": _path(market, increments[:, ranked[int(settings.bullish * settings.paths)]]),
        "bearish": _path(market, increments[:, ranked[int(settings.bearish * settings.paths)]]),
    }


def _path(market: Market, path: Floats) -> pd.DataFrame:
    prices = market.prices(path)
    values = {
        fund.key: market.option_values(fund.limit, prices)
        if fund.method == "option"
        else market.cushion_values(fund.limit, path[:, None], trajectory=True)[:, 0]
        for fund in variants(market.settings)
    }
    return pd.DataFrame({"time": market.times, "floor": market.floors, ASSET: prices, **values})

"""The funds' final values, for Tables 1 and 2, Figures 5 to 8 and the paired tests."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.measures.distribution import stone_l
from cppilab.measures.estimate import Estimate, mean
from cppilab.papers.lacoste_longin.experiments.market import Market
from cppilab.papers.lacoste_longin.funds import (
    ASSET,
    MEASURES,
    METHODS,
    PAIRS,
    PRINTED,
    PRINTED_PATHS,
    UNLIMITED,
    Variant,
    variants,
)
from cppilab.papers.lacoste_longin.settings import FinalValues

_Named = Mapping[str, Floats]
_FRONTIER_CAPS = 30
_BIN = 0.02


def run(settings: FinalValues, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`gearing`, `measures`, `covariance`, `differences`, `histogram`, and each sample's `kurtosis` for b = ∞."""
    market, cash = Market(settings), math.exp(settings.rate * settings.years)
    finals = _simulate(market, settings, seed)
    main = finals[settings.multiple]
    found = {
        (key, multiple, name): MEASURES[name].compute(values.ravel())
        for multiple, funds in finals.items()
        for key, values in funds.items()
        for name in (MEASURES if funds is main else PRINTED[:2])
    }
    for key, values in main.items():
        found[key, settings.multiple, "below_cash"] = stone_l(values.ravel(), 0, cash, cash)
    found[UNLIMITED.key, settings.multiple, "excess_kurt"] = Estimate(market.unlimited_kurtosis(), 0.0)

    differences = list(_differences(market, main))
    for fund in variants(settings, "cushion"):
        # Small samples understate a kurtosis, so all paths are pooled. The sum of the errors bounds the difference's.
        own = found[fund.key, settings.multiple, "excess_kurt"]
        twin = found[Variant("option", fund.limit).key, settings.multiple, "excess_kurt"]
        differences.append(
            ("same_limit", fund.key, "excess_kurt", own.value - twin.value, own.error + twin.error)
        )
    # A value on a floor or a cap is in the bin above it.
    edges = settings.guarantee * np.arange(0.4, 3, _BIN)
    shares = {key: np.histogram(values, edges - 1e-9)[0] / values.size for key, values in main.items()}
    estimate = ["measure", "value", "error"]
    return {
        "gearing": pd.DataFrame(
            {fund.key: [market.gearing(fund.limit)] for fund in variants(settings, "option")}
        ),
        "measures": pd.DataFrame(
            [(*key, *each) for key, each in found.items()], columns=["fund", "multiple", *estimate]
        ),
        "covariance": pd.concat([_covariance(funds).assign(multiple=m) for m, funds in finals.items()]),
        "kurtosis": pd.DataFrame(
            {"value": [MEASURES["excess_kurt"].compute(row)[0] for row in main[UNLIMITED.key]]}
        ),
        "differences": pd.DataFrame(differences, columns=["comparison", "fund", *estimate]),
        "histogram": pd.DataFrame({"edge": edges[:-1], **shares}),
    }


def lead_at_equal_risk(fund: _Named, frontier: Sequence[_Named], performance: str, risk: str) -> Estimate:
    """The fund's performance above the line through the two frontier funds that bracket its risk.

    The error counts the noise in both coordinates. It is NaN where no two funds bracket the risk.
    """
    for low, high in pairwise(frontier):
        if low[risk].mean() <= fund[risk].mean() < high[risk].mean():
            slope = (high[performance] - low[performance]).mean() / (high[risk] - low[risk]).mean()
            return mean(fund[performance] - low[performance] - slope * (fund[risk] - low[risk]))
    return Estimate(math.nan, math.nan)


def _simulate(market: Market, settings: FinalValues, seed: int) -> dict[float, dict[str, Floats]]:
    """By multiple and fund, the final values as (repeats, paths)."""
    rng = np.random.Generator(np.random.SFC64(seed))
    multiples = {settings.multiple, *settings.other_multiples}
    prices, rows, cushions = [], defaultdict(list), variants(settings, "cushion")
    for _ in range(settings.repeats):
        increments = market.increments(rng, PRINTED_PATHS)
        prices.append(market.final_prices(increments))
        for multiple in multiples:
            for fund in cushions:
                rows[multiple, fund].append(market.cushion_values(fund.limit, increments, multiple))
    common = {ASSET: np.array(prices)}
    common |= {
        fund.key: market.option_payoffs(fund.limit, common[ASSET]) for fund in variants(settings, "option")
    }
    return {m: common | {fund.key: np.array(rows[m, fund]) for fund in cushions} for m in sorted(multiples)}


def _covariance(finals: _Named) -> pd.DataFrame:
    """That of the means and deviations, from each path's influence. The unlimited fund's tail is too heavy."""
    influences: dict[str, Floats] = {}
    for key in (key for key in finals if key != UNLIMITED.key):
        centred = finals[key].ravel() - finals[key].mean()
        influences |= {f"{key}/mean": centred, f"{key}/sd": centred**2 / (2 * centred.std())}
    return pd.DataFrame(np.cov(list(influences.values())) / finals[ASSET].size, columns=list(influences))


def _by_sample(finals: Floats) -> dict[str, Floats]:
    """The measures of `PAIRS`, on each row."""
    centred = finals - finals.mean(axis=1, keepdims=True)
    q95, q99 = np.quantile(finals, [0.95, 0.99], axis=1, method="inverted_cdf")
    risks = {"mad": np.abs(centred).mean(axis=1), "semi": np.sqrt((centred.clip(max=0) ** 2).mean(axis=1))}
    return {"mean": finals.mean(axis=1), "sd": finals.std(axis=1, ddof=1), "q95": q95, "q99": q99, **risks}


def _differences(market: Market, finals: _Named) -> Iterator[tuple[str, str, str, float, float]]:
    """Rows of the comparison, the fund, the measure, and the difference with its error.

    "looser" is a fund less the one with the next tighter limit. "same_limit" is a cushion fund less the
    option fund with K′ = b. A risk's name is a cushion fund less the option fund that has as much of it.
    """
    funds = {fund: _by_sample(finals[fund.key]) for fund in variants(market.settings)}
    # The lowest cap that can be bought pays just what cash does.
    caps = (1 + np.geomspace(0.005, 3, _FRONTIER_CAPS)) / market.floors[0] - 1
    frontier = [_by_sample(market.option_payoffs(cap, finals[ASSET])) for cap in (*caps, math.inf)]
    for method in METHODS:
        for tighter, looser in pairwise(variants(market.settings, method)):
            for name in ("mean", "sd"):
                yield "looser", looser.key, name, *mean(funds[looser][name] - funds[tighter][name])
    for fund in variants(market.settings, "cushion"):
        for name in ("mean", "sd", "q95", "q99"):
            twin = funds[Variant("option", fund.limit)]
            yield "same_limit", fund.key, name, *mean(funds[fund][name] - twin[name])
        for performance, risk in PAIRS:
            yield risk, fund.key, performance, *lead_at_equal_risk(funds[fund], frontier, performance, risk)

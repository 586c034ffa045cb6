"""The funds' final values, for Tables 1 and 2, Figures 5 to 8 and the paired tests."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.measures.distribution import stone_l
from cppilab.papers.lacoste_longin.comparisons import differences, measure_samples
from cppilab.papers.lacoste_longin.funds import ASSET, PRINTED_PATHS, variants
from cppilab.papers.lacoste_longin.market import Market
from cppilab.papers.lacoste_longin.measures import BELOW_CASH, MEASURES, PAIRS, PRINTED
from cppilab.papers.lacoste_longin.settings import FinalValues

_Finals = dict[tuple[str, float], Floats]
"""By fund and multiple, the values as (repeats, paths)."""

_COMPARED = sorted({name for pair in PAIRS for name in pair})
_FRONTIER_CAPS = 30
_BIN = 0.02


def run(settings: FinalValues, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`gearing`; `measures` on all paths; `repeats`, on each sample; `differences`; and `histogram`."""
    market, options = Market(settings), variants(settings, "option")
    finals = _simulate(market, settings, seed)
    main = {key: values for (key, multiple), values in finals.items() if multiple == settings.multiple}

    names = sorted({*PRINTED, *_COMPARED})
    repeats = {fund: measure_samples(main[fund.key], names) for fund in variants(settings)}
    # The lowest cap that can be bought pays just what cash does.
    caps = (1 + np.geomspace(0.005, 3, _FRONTIER_CAPS)) / market.floors[0] - 1
    frontier = [
        measure_samples(market.option_payoffs(cap, main[ASSET]), _COMPARED) for cap in (*caps, math.inf)
    ]
    estimate = ["measure", "value", "error"]
    return {
        "gearing": pd.DataFrame({fund.key: [market.gearing(fund.limit)] for fund in options}),
        "measures": pd.DataFrame(_measures(settings, finals), columns=["fund", "multiple", *estimate]),
        "repeats": pd.DataFrame(
            {f"{fund.key}/{name}": each[name] for fund, each in repeats.items() for name in PRINTED}
        ),
        "differences": pd.DataFrame(
            differences(settings, repeats, frontier), columns=["comparison", "fund", *estimate]
        ),
        "histogram": _histogram(main, settings.guarantee),
    }


def _simulate(market: Market, settings: FinalValues, seed: int) -> _Finals:
    rng = np.random.Generator(np.random.SFC64(seed))
    rows = defaultdict(list)
    for _ in range(settings.repeats):
        increments = market.increments(rng, PRINTED_PATHS)
        rows[ASSET, settings.multiple].append(market.final_prices(increments))
        for multiple in sorted({settings.multiple, *settings.other_multiples}):
            for fund in variants(settings, "cushion"):
                rows[fund.key, multiple].append(market.cushion_values(fund.limit, increments, multiple))
    finals = {key: np.array(values) for key, values in rows.items()}
    for fund in variants(settings, "option"):
        finals[fund.key, settings.multiple] = market.option_payoffs(
            fund.limit, finals[ASSET, settings.multiple]
        )
    return finals


def _measures(settings: FinalValues, finals: _Finals) -> Iterator[tuple[str, float, str, float, float]]:
    cash = math.exp(settings.rate * settings.years)
    for (key, multiple), values in finals.items():
        for name in MEASURES if multiple == settings.multiple else PRINTED:
            yield key, multiple, name, *MEASURES[name].compute(values.ravel())
        if multiple == settings.multiple:
            yield key, multiple, BELOW_CASH, *stone_l(values.ravel(), 0, cash, cash)


def _histogram(finals: dict[str, Floats], guarantee: float) -> pd.DataFrame:
    """The share of paths in each bin, by its lower edge. A value on a floor or a cap is in the bin above it."""
    edges = guarantee * np.arange(0.4, 3, _BIN)
    shares = {key: np.histogram(values, edges - 1e-9)[0] / values.size for key, values in finals.items()}
    return pd.DataFrame({"edge": edges[:-1], **shares})

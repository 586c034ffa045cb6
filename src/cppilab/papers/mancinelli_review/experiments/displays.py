"""What four of the review's displays give as they read, beside what we derive and what simulation finds."""

import math

import numpy as np
import pandas as pd

from cppilab.analytics.continuous import continuous_mean
from cppilab.analytics.discrete import discrete_risk
from cppilab.analytics.gap_price import guarantee_options
from cppilab.analytics.jumps import simulate_jump_cushions
from cppilab.analytics.options import Pricing, option_price
from cppilab.measures.estimate import mean
from cppilab.models.spec import MertonJumps
from cppilab.papers.mancinelli_review.experiments.example import draw, final_values
from cppilab.papers.mancinelli_review.settings import Example, Simulated
from cppilab.rules.options import normal_cdf

_NO_JUMPS = MertonJumps(intensity=0, jump_mean=0, jump_volatility=0)


def run(settings: Simulated, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`displays`: each quantity as it `reads`, as `derived`, and its simulated `value` and `error`."""
    example, paths = settings.example, settings.paths
    fund, drift, volatility = example.fund, example.drift, example.volatility
    expected, risk = continuous_mean(fund, drift), discrete_risk(fund, drift, volatility, example.steps)
    cushions = simulate_jump_cushions(fund, drift, volatility, _NO_JUMPS, paths=paths, seed=seed)
    losses = fund.guarantee - final_values(example, draw(example, paths, seed))
    prices = np.prod(1 + draw(example.but(drift=fund.rate), paths, seed + 1), axis=0)
    rows = {
        "Equation 5: mean final value": (
            fund.guarantee + (1 - fund.guarantee) * (expected - fund.guarantee) / fund.cushion,
            expected,
            *mean(fund.guarantee + cushions),
        ),
        "Equation 19: discounted mean price": (
            math.exp((volatility**2 - volatility) * fund.years / 2),
            1.0,
            *mean(prices * math.exp(-fund.rate * fund.years)),
        ),
        "Equation 25: call at the guarantee": (
            _call_as_it_reads(example),
            guarantee_options(fund, volatility, example.steps).call,
            *option_price(Pricing(fund, volatility, example.steps, paths=paths, seed=seed), fund.guarantee),
        ),
    }
    if np.sum(losses > 0) > 1:
        rows["Section 3.2: expected shortfall"] = (
            risk.mean,
            risk.expected_shortfall,
            *mean(losses[losses > 0]),
        )
    return {"displays": pd.DataFrame.from_dict(rows, "index", columns=["reads", "derived", "value", "error"])}


def _call_as_it_reads(example: Example) -> float:
    """With s₂ = s₁ − σΔt."""
    multiple, volatility, interval = example.multiple, example.volatility, 1 / example.trades
    first = (-math.log1p(-1 / multiple) + volatility**2 * interval / 2) / (volatility * math.sqrt(interval))
    bracket = multiple * normal_cdf(first) - (multiple - 1) * normal_cdf(first - volatility * interval)
    return example.fund.cushion * bracket**example.steps

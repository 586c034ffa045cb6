"""Sections 2 and 3.1: the option-based fund, and CPPI that trades continuously."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from cppilab.analytics.continuous import continuous_mean, continuous_value, continuous_variance
from cppilab.core.arrays import Floats
from cppilab.measures.distribution import probability, standard_deviation
from cppilab.measures.estimate import mean
from cppilab.papers.mancinelli_review.experiments.example import Case, Check, draw, final_values
from cppilab.papers.mancinelli_review.settings import Continuous, Example
from cppilab.rules.options import gearing, normal_cdf, option_fund


def run(settings: Continuous, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`checks`; `payoffs` by the asset's final price; and the `tracking` of them by funds that trade less."""
    example = settings.example
    calls = gearing(example.fund.floor, math.inf, _deviation(example))
    returns = draw(example, settings.paths, seed)
    checks = [*_option_checks(settings, calls, returns, seed), *_cushion_checks(settings, returns)]

    def option(prices: Floats) -> Floats:
        return np.maximum(calls * prices, example.guarantee)

    def cushion(prices: Floats, multiple: float = example.multiple) -> Floats:
        return continuous_value(
            example.but(multiple=multiple).fund, example.volatility, prices, example.years
        )

    grid = np.exp(np.linspace(-2, 2, 201) * _deviation(example))
    payoffs = {"option": option(grid), **{f"{each:g}": cushion(grid, each) for each in settings.multiples}}
    prices = np.prod(1 + returns, axis=0)
    funds = {
        "standard": (cushion(prices), {}),
        "synthetic_option": (option(prices), _option("synthetic_option", example)),
    }
    tracking = [
        (name, example.trades / interval, *mean(np.abs(values - ideal)))
        for name, (ideal, changes) in funds.items()
        for interval in settings.intervals
        for values in [final_values(example, returns, rebalance_every=interval, **changes)]
    ]
    return {
        "checks": pd.DataFrame(checks),
        "payoffs": pd.DataFrame(payoffs, index=grid),
        "tracking": pd.DataFrame(tracking, columns=["strategy", "trades", "value", "error"]),
    }


def _deviation(example: Example) -> float:
    return example.volatility * math.sqrt(example.years)


def _option(allocation: str, example: Example) -> dict[str, str | float]:
    return {"allocation": allocation, "option_volatility": example.volatility}


def _option_checks(settings: Continuous, calls: float, returns: Floats, seed: int) -> Iterator[Check]:
    example, case = settings.example, Case("option-based", "A bond and calls")
    forward, deviation = calls * math.exp(example.drift * example.years), _deviation(example)
    expected = option_fund(forward, example.guarantee, math.inf, deviation)[0]
    held = _option("option", example)
    values = final_values(example, returns, **held)
    yield case.check("Mean final value", expected, mean(values))
    unused = normal_cdf(math.log(example.guarantee / forward) / deviation + deviation / 2)
    yield case.check(
        "Probability of the guarantee alone", unused, probability(values < example.guarantee + 1e-12)
    )
    neutral = example.but(drift=example.rate, trades=1)
    values = final_values(neutral, draw(neutral, settings.paths, case.seed(seed)), **held)
    yield case.check("Price today", 1.0, mean(values * math.exp(-example.rate * example.years)))
    values = final_values(example, returns, **_option("synthetic_option", example))
    yield Case(case.topic, "The same by delta hedging").check("Mean final value", expected, mean(values))


def _cushion_checks(settings: Continuous, returns: Floats) -> Iterator[Check]:
    for multiple in settings.multiples:
        example, case = settings.example.but(multiple=multiple), Case("continuous", f"Multiple {multiple:g}")
        values = final_values(example, returns)
        deviation = math.sqrt(continuous_variance(example.fund, example.drift, example.volatility))
        yield case.check("Mean final value", continuous_mean(example.fund, example.drift), mean(values))
        yield case.check("Its standard deviation", deviation, standard_deviation(values))

"""The fair fee for the guarantee of a contract as it is run, on paths under the pricing measure."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cppilab.core.arrays import Floats, Integers
from cppilab.core.spec import Spec
from cppilab.engine.measures import ROUNDING
from cppilab.engine.run import Runner, prepared, run
from cppilab.engine.terms import Terms
from cppilab.forecasts.forecast import Forecast
from cppilab.measures.estimate import Estimate, mean
from cppilab.models.pareto_tail import ParetoTail
from cppilab.models.spec import BLOCK
from cppilab.strategies.strategy import Strategy
from cppilab.studies.blocks import Block
from cppilab.studies.simulation import Scenario

_FEW_FAILURES = 30
_RECORDED = 2_000_000
"""Path-steps that are recorded at once."""


class FairFee(Spec):
    """What it is worth today to make up every failure. Amounts are for a first capital of 1."""

    up_front: Estimate
    """Paid today, on top of the capital."""
    running: Estimate
    """The yearly share of the fund's value that is worth as much, leaving out its own effect on the cushion."""
    paid_in: float
    failures: int
    paths: int
    notes: list[str]


def guarantee_fee(scenario: Scenario, strategy: Strategy, model: str) -> FairFee:
    """The mean of what the guarantor pays, discounted by cash along each path. `model` names the paths."""
    runner, claims = Runner(strategy, ("failure_size", "final", "owed")), []
    for block in priced_blocks(scenario):
        forecast = block.forecast(strategy)
        found = runner(block.returns, block.terms, forecast).measures
        size, dates = np.nan_to_num(found["failure_size"]), np.full(block.returns.shape[1], block.life)
        # A promise that holds at all times is made good when it breaks, and not at maturity.
        early = np.flatnonzero((size > 0) & (np.abs(found["owed"] - found["final"] - size) > ROUNDING))
        for paths in np.array_split(early, 1 + len(early) * block.life // _RECORDED) if len(early) else ():
            dates[paths] = _breaking_dates(strategy, block, forecast, paths)
        discounts = np.broadcast_to(_discounts(block.terms), (block.life + 1, len(size)))
        claims.append(size * discounts[dates, np.arange(len(size))])
    paid = np.concatenate(claims)[: scenario.paths]
    up_front, failures = mean(paid), int(np.count_nonzero(paid))
    paid_in, annuity = _money(strategy, scenario.terms)
    notes = [
        f"{model}, with its drift replaced by the rate of cash: {scenario.paths:,} paths. Crashes keep the "
        "frequency and size that the model gives them. A bank would charge more, for risk that it cannot hedge."
    ]
    if 0 < failures < _FEW_FAILURES:
        notes.append("So few paths fail that the standard error is itself rough. More paths would mend that.")
    running = Estimate(up_front.value / annuity, up_front.error / annuity)
    return FairFee(
        up_front=up_front, running=running, paid_in=paid_in, failures=failures, paths=len(paid), notes=notes
    )


def priced_blocks(scenario: Scenario) -> Iterator[Block]:
    """Whole blocks on which the asset, and any safe asset, earn what cash earns on average over each step.

    This is Duan and Simonato's (1998) correction, taken a step at a time. Forecasters see the returns before it.
    """
    model = scenario.model
    priced = model.model_copy(update={"driftless": True}) if isinstance(model, ParetoTail) else model
    whole = -(-scenario.paths // BLOCK) * BLOCK
    for block in replace(scenario, model=priced, paths=whole, stored=None).blocks():
        cash = _cash(block.terms)
        safe = None if block.terms.safe is None else _earning(block.terms.safe, cash)
        terms = block.terms if safe is None else replace(block.terms, safe=safe)
        yield block._replace(returns=_earning(block.returns, cash), terms=terms)


def _earning(returns: Floats, cash: Floats) -> Floats:
    gross = 1 + returns
    return np.asarray(gross * (cash / gross.mean(axis=1, keepdims=True)) - 1)


def _cash(terms: Terms) -> Floats:
    """What 1 in cash becomes over each step."""
    return np.exp(terms.rates(terms.steps).reshape(terms.steps, -1) / terms.steps_per_year)


def _discounts(terms: Terms) -> Floats:
    cash = _cash(terms)
    return np.vstack([np.ones_like(cash[:1]), 1 / np.cumprod(cash, axis=0)])


def _breaking_dates(strategy: Strategy, block: Block, forecast: Forecast, paths: Integers) -> Integers:
    """The dates on which these paths lie furthest under their floor."""
    by_path = {
        name: values[:, paths]
        for name in ("rate", "bond", "safe")
        if np.ndim(values := getattr(block.terms, name)) == 2 and values.shape[1] > 1
    }
    ahead = {field: values[:, paths] for field, values in forecast.items()}
    terms = replace(block.terms, **by_path)
    course = run(strategy, block.returns[:, paths], terms, ahead, measures=(), record=True).trajectory
    return np.argmax(course["target_floor"] - course["value"], axis=0)


def _money(strategy: Strategy, terms: Terms) -> tuple[float, float]:
    """All that is paid in, and today's worth of a fee of 100% a year on the fund's value."""
    market = terms.market(terms.steps + 1)
    planned = prepared(strategy, market)
    added, left = np.ravel(planned["added"]), np.exp(-strategy.fee * market.time[:, 0])
    flows = added - np.ravel(planned["taken"]) + (market.time[:, 0] == 0)
    worth = np.cumsum(flows * _discounts(terms)[:, 0] / left) * left
    return float(1 + added.sum()), max(float(worth[:-1].clip(min=0).sum()), ROUNDING) / terms.steps_per_year

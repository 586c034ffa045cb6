"""Simulated paths: the one flow from a sample to outcomes, which the API and the jobs share."""

import os
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.engine.outcome import MEASURES, Outcome
from cppilab.engine.terms import Terms
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.forecaster import Forecaster
from cppilab.forecasts.spec import Field
from cppilab.models.fit import PathModel
from cppilab.models.fitting import fit_model
from cppilab.models.spec import BLOCK, ModelSpec
from cppilab.models.streams import draw_block
from cppilab.strategies.strategy import Strategy
from cppilab.studies.blocks import Block, run_blocks
from cppilab.studies.conventions import fed_returns
from cppilab.studies.needs import Need, needs_of
from cppilab.studies.prospect import Prospect
from cppilab.studies.spec import Study

T = TypeVar("T")

_MOST_THREADS = 4
"""About a third of the work holds Python's lock, so more would only take memory."""
_MOST_BLOCKS = 6


@dataclass(frozen=True)
class Scenario:
    """The paths that strategies are compared on. Each has `warmup` steps before the fund starts."""

    model: PathModel
    terms: Terms
    warmup: int
    paths: int
    seed: int
    stream: int = 0
    forecasters: Mapping[Need, Forecaster] = field(default_factory=dict)
    """Those that had to be fitted to the sample."""
    stored: Floats | None = None
    """The first paths, if they have been drawn already."""
    prospect: Prospect | None = None
    """What moves the terms from path to path."""

    def blocks(self, first: int = 0, last: int | None = None) -> Iterator[Block]:
        """The paths `first` to `last`, where `first` is a multiple of `BLOCK`."""
        last = self.paths if last is None else last
        moving = self.prospect if self.prospect and self.prospect.moves else None
        for start in range(first, last, BLOCK):
            block, paths = start // BLOCK, min(BLOCK, last - start)
            if self.stored is not None and start + (BLOCK if moving else paths) <= self.stored.shape[1]:
                returns = self.stored[:, start : start + BLOCK]
            else:
                returns = draw_block(
                    self.model, self.seed, block, self.warmup + self.terms.steps, self.stream
                )
            terms = self.terms
            if moving:
                rng = np.random.default_rng(
                    np.random.SeedSequence(self.seed, spawn_key=(self.stream, block, 0))
                )
                terms = moving.drawn(terms, rng, returns[self.warmup :], paths)
            outlook = partial(self._forecast, returns[:, :paths])
            yield Block(returns[self.warmup :, :paths], terms, outlook, terms.steps, terms.steps_per_year)

    def _forecast(self, returns: Floats, need: Need, fields: Collection[Field]) -> Forecast:
        known = (
            self.forecasters.get(need) or fit_forecaster(need.name, None, need.level, need.window).forecaster
        )
        return known.forecast(returns, self.warmup, fields)


def prepare(
    study: Study, closes: pd.Series | None, prospect: Prospect, model: ModelSpec, seed: int
) -> tuple[Scenario, list[str]]:
    """Fit a path model and the study's forecasters to its sampled `closes`. The notes tell of fallbacks."""
    returns = None if closes is None else fed_returns(closes.to_numpy(), study.returns)
    fit = fit_model(model, returns, study.steps_per_year, warmup=study.warmup_steps())
    fitted = {
        need: fit_forecaster(need.name, returns, need.level, need.window)
        for need in needs_of(study.at({}).values(), study.life, study.steps_per_year)
    }
    scenario = Scenario(
        fit.model,
        prospect.terms(study.life, study.steps_per_year),
        study.warmup_steps(),
        study.paths,
        seed,
        forecasters={need: each.forecaster for need, each in fitted.items()},
        prospect=prospect,
    )
    return scenario, [*fit.cautions, *fit.notes, *(note for each in fitted.values() for note in each.notes)]


def simulate_blocks(
    scenario: Scenario,
    strategies: Mapping[str, Strategy],
    first: int = 0,
    last: int | None = None,
    *,
    measures: Sequence[str] = MEASURES,
    record: bool = False,
) -> Iterator[dict[str, Outcome]]:
    """For each block of paths, every strategy's outcome."""
    return run_blocks(scenario.blocks(first, last), strategies, measures, record)


def in_parts(work: Callable[[int, int], T], paths: int) -> list[T]:
    """`work(first, last)` over all the paths in order, on a few cores. The first block compiles what is needed."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    threads = min(cores, _MOST_THREADS)
    size = BLOCK * min(max(-(-(paths - BLOCK) // (BLOCK * threads)), 1), _MOST_BLOCKS)
    edges = [*range(BLOCK, paths, size), paths]
    first = work(0, edges[0])
    with ThreadPoolExecutor(threads) as pool:
        return [first, *pool.map(work, edges[:-1], edges[1:])]

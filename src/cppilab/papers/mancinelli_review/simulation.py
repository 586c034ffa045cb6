"""A worked example's paths, and its fund on them by the engine, which knows none of the closed forms."""

from typing import Any

from cppilab.core.arrays import Floats
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.models.diffusion import Diffusion
from cppilab.models.spec import Jumps
from cppilab.models.streams import draw_paths
from cppilab.papers.mancinelli_review.settings import Example
from cppilab.strategies.strategy import Strategy


def draw(example: Example, paths: int, seed: int, jumps: Jumps | None = None) -> Floats:
    """The asset's simple returns between the example's trading dates."""
    model = Diffusion(
        drift=example.drift, volatility=example.volatility, jumps=jumps, steps_per_year=example.trades
    )
    return draw_paths(model, seed, example.steps, paths)


def measures(example: Example, returns: Floats, **changes: Any) -> dict[str, Floats]:
    """The engine's measures of each path. `changes` are parameters of the strategy."""
    strategy = Strategy(multiple=example.multiple, guarantee=example.guarantee, max_exposure=None, **changes)
    return run(strategy, returns, Terms(example.steps, example.trades, example.rate)).measures


def final_values(example: Example, returns: Floats, **changes: Any) -> Floats:
    """The fund's value at maturity, before any shortfall is made up."""
    return 1 + measures(example, returns, **changes)["total"]

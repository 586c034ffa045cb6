"""What the worked examples share: their paths, their fund by the engine, and a closed form beside its estimate."""

from typing import Any, NamedTuple

from cppilab.core.arrays import Floats
from cppilab.core.spec import digest
from cppilab.engine.run import run
from cppilab.engine.terms import Terms
from cppilab.measures.estimate import Estimate
from cppilab.models.diffusion import Diffusion
from cppilab.models.spec import Jumps
from cppilab.models.streams import draw_paths
from cppilab.papers.mancinelli_review.settings import Example
from cppilab.strategies.strategy import Strategy

Check = dict[str, str | float]


class Case(NamedTuple):
    """The topic, and the heading in it, that some checks stand under."""

    topic: str
    name: str

    def check(self, quantity: str, exact: float, estimate: Estimate) -> Check:
        """A row of an experiment's `checks`."""
        return {
            "topic": self.topic,
            "case": self.name,
            "quantity": quantity,
            "exact": exact,
            **estimate._asdict(),
        }

    def seed(self, seed: int) -> int:
        """The case's own seed, so that no two cases share their luck."""
        return int(digest([seed, *self]), 16)


def jumps_name(jumps: Jumps | None) -> str:
    """A heading for a law of jumps."""
    return f"{jumps.kind.capitalize()} jumps" if jumps else "No jumps"


def draw(example: Example, paths: int, seed: int, jumps: Jumps | None = None) -> Floats:
    """The asset's simple returns between the example's trading dates."""
    model = Diffusion(
        drift=example.drift, volatility=example.volatility, jumps=jumps, steps_per_year=example.trades
    )
    return draw_paths(model, seed, example.steps, paths)


def measure(name: str, example: Example, returns: Floats, **changes: Any) -> Floats:
    """One measure of each path by the engine, which knows no closed form. `changes` are strategy parameters."""
    strategy = Strategy(multiple=example.multiple, guarantee=example.guarantee, max_exposure=None, **changes)
    return run(
        strategy, returns, Terms(example.steps, example.trades, example.rate), measures=[name]
    ).measures[name]


def final_values(example: Example, returns: Floats, **changes: Any) -> Floats:
    """The fund's value at maturity, before any shortfall is made up."""
    return measure("final", example, returns, **changes)

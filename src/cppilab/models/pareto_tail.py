"""The tail model: volatility that rises most after falls, and falls with a Pareto tail.

It follows McNeil and Frey (2000), except that each path has parameters of its own, drawn from what the
sample leaves plausible. A chance of failure then allows for the error of the fit.
"""

import math
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from cppilab.core.arrays import Floats
from cppilab.core.compiled import compiled
from cppilab.core.spec import Spec
from cppilab.models.bootstrap import Sample
from cppilab.models.returns import to_simple

# The volatility stays under ten times the sample's. Heavy tails could otherwise feed it without end.
_HIGHEST_VARIANCE = 100.0


class Parameters(NamedTuple):
    """One plausible market. Variances are over the sample's.

    σ'² = intercept + (fall if z < 0 else rise)·σ²·z² + memory·σ² (Glosten, Jagannathan and Runkle, 1993).
    """

    intercept: float
    rise: float
    fall: float
    memory: float
    today: float
    """The variance of the first step."""
    shape: float
    """With `scale`, the generalised Pareto law of how far a shock lies under the threshold."""
    scale: float
    centre: float
    """With `size`, the mean and deviation of the shocks, which are then brought to 0 and 1."""
    size: float
    mean: float
    """That of a step's log return."""


class ParetoTail(Spec):
    """y = mean + deviation·σ·z. A share of the shocks lies under `threshold`; the rest are drawn from `body`."""

    kind: Literal["pareto_tail"] = "pareto_tail"
    deviation: float
    share: float
    threshold: float
    body: Sample
    markets: Annotated[tuple[Parameters, ...], Field(min_length=1, repr=False)]
    past: Annotated[tuple[float, ...], Field(repr=False)] = ()
    """Real returns that open every path, so that forecasters too start from today."""

    def draw(self, rng: np.random.Generator, steps: int, paths: int) -> Floats:
        markets = np.array(self.markets).T.take(rng.integers(len(self.markets), size=paths), axis=1)
        returns = np.empty((steps, paths))
        returns[: len(self.past)] = np.array(self.past[:steps])[:, None]
        future = rng.random(out=returns[len(self.past) :])
        _log_returns(future, markets, np.array(self.body), self.share, self.threshold, self.deviation)
        to_simple(future)
        return returns


@compiled
def _log_returns(
    uniforms: Floats, markets: Floats, body: Floats, share: float, threshold: float, unit: float
) -> None:
    """Replace uniforms by log returns. `markets` has a row for each field of `Parameters`."""
    intercept, rise, fall, memory, variance = markets[0], markets[1], markets[2], markets[3], markets[4]
    shape, scale, centre, size, mean = markets[5], markets[6], markets[7], markets[8], markets[9]
    for step in range(len(uniforms)):
        row = uniforms[step]
        for path in range(len(row)):
            rest = (1 - share - row[path]) / (1 - share)
            if rest > 0:
                row[path] = body[np.uint64(min(rest * len(body), len(body) - 1))]
            else:
                excess = ((1 - row[path]) / share) ** -shape[path] - 1
                row[path] = threshold - scale[path] / shape[path] * excess
        for path in range(len(row)):
            now = min(variance[path], _HIGHEST_VARIANCE)
            move = math.sqrt(now) * (row[path] - centre[path]) / size[path]
            reaction = rise[path] * max(move, 0.0) ** 2 + fall[path] * min(move, 0.0) ** 2
            variance[path] = intercept[path] + reaction + memory[path] * now
            row[path] = mean[path] + unit * move

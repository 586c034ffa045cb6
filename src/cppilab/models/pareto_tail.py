"""The tail model: volatility that rises most after falls, and falls with a Pareto tail.

It follows McNeil and Frey (2000), except that each path has parameters of its own, drawn from what the
sample leaves plausible. A chance of failure then allows for the error of the fit.
"""

from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from cppilab.core.arrays import Floats
from cppilab.core.spec import Spec
from cppilab.models.bootstrap import Sample
from cppilab.models.returns import to_simple

# The volatility stays under ten times the sample's. Heavy tails could otherwise feed it without end.
_HIGHEST_VARIANCE = 100.0
# So few stay in the processor's cache. NumPy is then fast enough that an answer need not wait for numba.
_STEPS_AT_ONCE = 15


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
    driftless: bool = False
    """For pricing: a step's mean is −σ²/2, which leaves its simple return a mean of about 0."""

    def draw(self, rng: np.random.Generator, steps: int, paths: int) -> Floats:
        markets = np.array(self.markets).T.take(rng.integers(len(self.markets), size=paths), axis=1)
        intercept, rise, fall, memory, variance, shape, scale, centre, size, mean = markets
        returns, body = np.empty((steps, paths)), np.array(self.body)
        returns[: len(self.past)] = np.array(self.past[:steps])[:, None]
        for first in range(len(self.past), steps, _STEPS_AT_ONCE):
            part = rng.random(out=returns[first : first + _STEPS_AT_ONCE])
            shocks = self._shocks(part, body, shape, scale)
            shocks -= centre
            shocks *= 1 / size
            growth = memory + rise * np.square(shocks) + (fall - rise) * np.square(np.minimum(shocks, 0))
            for row, factor in zip(part, growth, strict=True):
                np.minimum(variance, _HIGHEST_VARIANCE, out=row)
                variance = intercept + factor * row
            shocks *= np.sqrt(part, out=part)
            drift = -0.5 * np.square(self.deviation * part) if self.driftless else mean
            np.add(drift, np.multiply(shocks, self.deviation, out=shocks), out=part)
            to_simple(part)
        return returns

    def _shocks(self, uniforms: Floats, body: Floats, shape: Floats, scale: Floats) -> Floats:
        """Each path has its own tail."""
        ranks = (1 - self.share - uniforms) * (len(body) / (1 - self.share))
        shocks = body.take(ranks.astype(np.intp), mode="clip")
        cells = np.flatnonzero(ranks <= 0)
        path = cells % len(shape)
        excess = ((1 - uniforms.take(cells)) / self.share) ** -shape[path] - 1
        shocks.put(cells, self.threshold - scale[path] / shape[path] * excess)
        return shocks

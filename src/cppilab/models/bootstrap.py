"""Paths resampled from a history, which wraps round from its last return to its first."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from cppilab.core.arrays import Floats, Integers
from cppilab.core.compiled import compiled
from cppilab.core.spec import Spec

Sample = Annotated[tuple[float, ...], Field(min_length=1, repr=False)]


class CircularBootstrap(Spec):
    """Blocks of `block` consecutive returns (Politis and Romano, 1992). Blocks of 1 are independent."""

    kind: Literal["circular_bootstrap"] = "circular_bootstrap"
    sample: Sample
    block: Annotated[int, Field(ge=1)]

    def draw(self, rng: np.random.Generator, steps: int, paths: int) -> Floats:
        size = len(self.sample)
        starts = rng.integers(size, size=(-(-steps // self.block), paths))
        returns = np.empty((steps, paths))
        _gather_blocks(np.resize(np.array(self.sample), size + self.block), starts, self.block, returns)
        return returns


class StationaryBootstrap(Spec):
    """Blocks of geometric length with mean `block` (Politis and Romano, 1994)."""

    kind: Literal["stationary_bootstrap"] = "stationary_bootstrap"
    sample: Sample
    block: Annotated[float, Field(ge=1)]

    def draw(self, rng: np.random.Generator, steps: int, paths: int) -> Floats:
        returns = rng.random((steps, paths))
        _gather_runs(np.array(self.sample), self.block, returns)
        return returns


@compiled
def _gather_blocks(wrapped: Floats, starts: Integers, block: int, returns: Floats) -> None:
    for step in range(len(returns)):
        shifted, start, row = wrapped[step % block :], starts[step // block], returns[step]
        for path in range(len(row)):
            row[path] = shifted[np.uint64(start[path])]


@compiled
def _gather_runs(sample: Floats, block: float, uniforms: Floats) -> None:
    """Replace uniforms by returns. One below 1/block starts a block and, rescaled, also says where."""
    size = len(sample)
    positions = np.zeros(uniforms.shape[1], np.int64)
    for step in range(len(uniforms)):
        row, scale = uniforms[step], size * (block if step else 1.0)
        for path in range(len(row)):
            fresh, following = int(row[path] * scale), positions[path] + 1
            following = following if following < size else 0
            positions[path] = fresh if fresh < size else following
        for path in range(len(row)):
            row[path] = sample[np.uint64(positions[path])]

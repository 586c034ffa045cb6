"""Random streams under which a path depends only on the seed, the stream and its own number."""

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.models.fit import PathModel
from cppilab.models.spec import BLOCK


def draw_block(model: PathModel, seed: int, block: int, steps: int, stream: int = 0) -> Floats:
    """Simple returns of the `BLOCK` paths numbered from `block`·`BLOCK`. Streams are independent."""
    key = np.random.SeedSequence(seed, spawn_key=(stream, block))
    return model.draw(np.random.Generator(np.random.SFC64(key)), steps, BLOCK)


def draw_paths(model: PathModel, seed: int, steps: int, paths: int, stream: int = 0) -> Floats:
    """Simple returns of the first `paths` paths, of shape (steps, paths)."""
    returns = np.empty((steps, paths))
    for block, start in enumerate(range(0, paths, BLOCK)):
        returns[:, start : start + BLOCK] = draw_block(model, seed, block, steps, stream)[:, : paths - start]
    return returns

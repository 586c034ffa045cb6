"""Paths with a conditional variance."""

import math
from typing import Literal

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.spec import Spec
from cppilab.models.bootstrap import CircularBootstrap, Sample
from cppilab.models.dynamics import Dynamics
from cppilab.models.returns import to_simple


class Garch(Spec):
    """Normal shocks, or Student t shocks with `degrees` of freedom, scaled to unit variance."""

    kind: Literal["garch"] = "garch"
    dynamics: Dynamics
    degrees: float | None = None

    def draw(self, rng: np.random.Generator, steps: int, paths: int) -> Floats:
        if self.degrees is None:
            shocks = rng.standard_normal((steps, paths))
        else:
            shocks = rng.standard_t(self.degrees, (steps, paths))
            shocks *= math.sqrt(1 - 2 / self.degrees)
        return to_simple(self.dynamics.simulate(shocks))


class FilteredHistorical(Spec):
    """Shocks drawn from the fit's standardised residuals (Barone-Adesi, Giannopoulos and Vosper, 1999)."""

    kind: Literal["filtered_historical"] = "filtered_historical"
    dynamics: Dynamics
    residuals: Sample

    def draw(self, rng: np.random.Generator, steps: int, paths: int) -> Floats:
        shocks = CircularBootstrap(sample=self.residuals, block=1).draw(rng, steps, paths)
        return to_simple(self.dynamics.simulate(shocks))

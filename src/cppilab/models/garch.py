"""Paths with a conditional variance."""

from typing import Literal

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.spec import Spec
from cppilab.models.bootstrap import CircularBootstrap, Sample
from cppilab.models.dynamics import Dynamics
from cppilab.models.returns import to_simple
from cppilab.models.shocks import draw_shocks


class Garch(Spec):
    """Normal shocks, or Student t shocks with `degrees` of freedom, scaled to unit variance."""

    kind: Literal["garch"] = "garch"
    dynamics: Dynamics
    degrees: float | None = None

    def draw(self, rng: np.random.Generator, steps: int, paths: int) -> Floats:
        shocks = draw_shocks(rng, steps, paths, self.degrees)
        return to_simple(self.dynamics.simulate(shocks))


class FilteredHistorical(Spec):
    """Shocks drawn from the fit's standardised residuals (Barone-Adesi, Giannopoulos and Vosper, 1999)."""

    kind: Literal["filtered_historical"] = "filtered_historical"
    dynamics: Dynamics
    residuals: Sample

    def draw(self, rng: np.random.Generator, steps: int, paths: int) -> Floats:
        shocks = CircularBootstrap(sample=self.residuals, block=1).draw(rng, steps, paths)
        return to_simple(self.dynamics.simulate(shocks))

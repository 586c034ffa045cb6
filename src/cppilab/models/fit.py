"""A fitted path model, with what a report says about it."""

from typing import Annotated

from pydantic import Field

from cppilab.core.spec import Spec
from cppilab.models.bootstrap import CircularBootstrap, StationaryBootstrap
from cppilab.models.diffusion import Diffusion
from cppilab.models.garch import FilteredHistorical, Garch
from cppilab.models.heston import Heston
from cppilab.models.pareto_tail import ParetoTail

# Each has `draw(rng, steps, paths)`, which gives simple returns of shape (steps, paths).
PathModel = Annotated[
    CircularBootstrap | StationaryBootstrap | Diffusion | Heston | Garch | FilteredHistorical | ParetoTail,
    Field(discriminator="kind"),
]


class Parameter(Spec):
    """A parameter, with its standard error if it was estimated and has one."""

    name: str
    value: float
    error: float | None = None


class Diagnostic(Spec):
    """A statistic of the fit, with its p-value if it is a test."""

    name: str
    statistic: float
    p_value: float | None = None


class Fit(Spec):
    """`notes` tell of fallbacks and of anything else that the reader of a result should know."""

    model: PathModel
    estimates: list[Parameter] = []
    diagnostics: list[Diagnostic] = []
    notes: list[str] = []

    @property
    def cautions(self) -> list[str]:
        """For beside any chance of failure that rests on this model alone."""
        if not isinstance(self.model, CircularBootstrap | StationaryBootstrap):
            return []
        worst = min(self.model.sample)
        blind = f", so it sees no gap risk at any multiple under {-1 / worst:.1f}" if worst < 0 else ""
        return [
            f"A bootstrap alone understates the chance of failure. It never draws a step worse than the "
            f"sample's worst, {worst:.1%}{blind}. Use the model pareto_tail, or design, to judge a multiple."
        ]

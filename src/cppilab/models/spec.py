"""Settings of the path models.

Parameters are annual. `drift` is always the total expected return, E[S(t)] = S(0)·exp(drift·t), so a
drift equal to the interest rate makes the discounted price a martingale. `None` means "from the sample".
"""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from cppilab.core.spec import Spec

BLOCK = 1024
"""Paths are drawn this many at a time, each block from its own random stream."""

VolatilityKind = Literal["garch", "gjr", "egarch"]
Errors = Literal["normal", "t"]

Drift = Annotated[float, Field(ge=-5, le=5)]
Volatility = Annotated[float, Field(ge=0, le=5)]
Intensity = Annotated[float, Field(ge=0, le=1000)]
JumpMean = Annotated[float, Field(ge=-5, le=2)]
JumpVolatility = Annotated[float, Field(ge=0, le=2)]


class _Sampled(Spec):
    @property
    def needs_sample(self) -> bool:
        """Whether the model needs a history of returns."""
        return True


class BlockBootstrapSpec(_Sampled):
    """Blocks of consecutive returns: of fixed length (circular) or of geometric length (stationary)."""

    kind: Literal["circular_bootstrap", "stationary_bootstrap"]
    block: Annotated[int, Field(ge=1)] | None = None

    @property
    def label(self) -> str:
        name = self.kind.replace("_", " ").capitalize()
        return name if self.block is None else f"{name} (blocks of {self.block})"


class CircularBootstrapSpec(BlockBootstrapSpec):
    kind: Literal["circular_bootstrap"] = "circular_bootstrap"


class StationaryBootstrapSpec(BlockBootstrapSpec):
    kind: Literal["stationary_bootstrap"] = "stationary_bootstrap"


class IidBootstrapSpec(_Sampled):
    """Returns drawn one at a time, with replacement."""

    kind: Literal["iid_bootstrap"] = "iid_bootstrap"

    @property
    def label(self) -> str:
        return "Independent bootstrap"


class GbmSpec(Spec):
    """dS/S = drift·dt + volatility·dW."""

    kind: Literal["gbm"] = "gbm"
    drift: Drift | None = None
    volatility: Volatility | None = None

    @property
    def needs_sample(self) -> bool:
        return self.drift is None or self.volatility is None

    @property
    def label(self) -> str:
        return "Geometric Brownian motion"


class ConditionalSpec(_Sampled):
    """An AR(`lags`) mean and a (1,1) variance. `fallback` allows a simpler model after a failed fit."""

    kind: Literal["garch", "filtered_historical"]
    volatility: VolatilityKind = "garch"
    errors: Errors = "normal"
    lags: Annotated[int, Field(ge=0, le=20)] = 0
    fallback: bool = True

    @property
    def label(self) -> str:
        mean = f"AR({self.lags})-" if self.lags else ""
        variance = {"garch": "GARCH", "gjr": "GJR-GARCH", "egarch": "EGARCH"}[self.volatility]
        name = f"{mean}{variance}(1,1), {'Student t' if self.errors == 't' else 'normal'} errors"
        return name if self.kind == "garch" else f"Filtered historical simulation ({name})"


class GarchSpec(ConditionalSpec):
    kind: Literal["garch"] = "garch"


class FilteredHistoricalSpec(ConditionalSpec):
    kind: Literal["filtered_historical"] = "filtered_historical"


class ParetoTailSpec(_Sampled):
    """Asymmetric volatility and a Pareto tail, from today's volatility and with the fit's own uncertainty."""

    kind: Literal["pareto_tail"] = "pareto_tail"

    @property
    def label(self) -> str:
        return "Tail model"


class MertonJumps(Spec):
    """`intensity` jumps a year, each adding a normal amount to the log price (Merton, 1976)."""

    kind: Literal["merton"] = "merton"
    intensity: Intensity
    jump_mean: JumpMean
    jump_volatility: JumpVolatility


class KouJumps(Spec):
    """`intensity` jumps a year, each moving the log price by an exponential amount (Kou, 2002).

    `up_mean` and `down_mean` are the mean sizes, both positive: 1/η₁ and 1/η₂ in Kou's notation.
    """

    kind: Literal["kou"] = "kou"
    intensity: Intensity
    down_probability: Annotated[float, Field(ge=0, le=1)]
    up_mean: Annotated[float, Field(gt=0, lt=1)]
    down_mean: Annotated[float, Field(gt=0, le=5)]


Jumps = Annotated[MertonJumps | KouJumps, Field(discriminator="kind")]


class MertonSpec(Spec):
    """A diffusion with `MertonJumps`. Leave out the volatility and the jumps to fit them."""

    kind: Literal["merton"] = "merton"
    drift: Drift | None = None
    volatility: Volatility | None = None
    intensity: Intensity | None = None
    jump_mean: JumpMean | None = None
    jump_volatility: JumpVolatility | None = None

    @model_validator(mode="after")
    def _all_or_none(self) -> Self:
        keys = ("volatility", "intensity", "jump_mean", "jump_volatility")
        missing = [key for key in keys if getattr(self, key) is None]
        if 0 < len(missing) < len(keys):
            raise ValueError(
                f"give {', '.join(missing)} too, or leave out all of {', '.join(keys)} to fit them"
            )
        return self

    @property
    def needs_sample(self) -> bool:
        return self.drift is None or self.volatility is None

    @property
    def label(self) -> str:
        return "Merton jump diffusion"


class KouSpec(KouJumps):
    """A diffusion with `KouJumps`."""

    drift: Drift | None = None
    volatility: Volatility

    @property
    def needs_sample(self) -> bool:
        return self.drift is None

    @property
    def label(self) -> str:
        return "Kou jump diffusion"


class HestonSpec(Spec):
    """dv = reversion·(long_run_volatility² − v)·dt + volatility_of_variance·√v·dZ (Heston, 1993).

    `volatility` is √v at the start, by default the long-run value. `correlation` is between Z and the
    price's own shock. The variance moves `substeps` times in each step.
    """

    kind: Literal["heston"] = "heston"
    drift: Drift | None = None
    volatility: Volatility | None = None
    long_run_volatility: Annotated[float, Field(ge=1e-4, le=5)]
    reversion: Annotated[float, Field(ge=1e-4, le=100)]
    volatility_of_variance: Annotated[float, Field(ge=1e-4, le=10)]
    correlation: Annotated[float, Field(ge=-1, le=1)]
    jumps: Jumps | None = None
    substeps: Annotated[int, Field(ge=1, le=1000)] = 2

    @property
    def needs_sample(self) -> bool:
        return self.drift is None

    @property
    def label(self) -> str:
        jumps = f" with {self.jumps.kind.capitalize()} jumps" if self.jumps else ""
        return f"Heston stochastic volatility{jumps}"


ModelSpec = Annotated[
    CircularBootstrapSpec
    | StationaryBootstrapSpec
    | IidBootstrapSpec
    | GbmSpec
    | GarchSpec
    | FilteredHistoricalSpec
    | ParetoTailSpec
    | MertonSpec
    | KouSpec
    | HestonSpec,
    Field(discriminator="kind"),
]

"""From the settings of a path model and a history to a model that draws paths."""

import math

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.models.block_length import BlockLengths
from cppilab.models.block_length import block_lengths as estimate_block_lengths
from cppilab.models.bootstrap import CircularBootstrap, StationaryBootstrap
from cppilab.models.diffusion import Diffusion
from cppilab.models.fit import Fit, Parameter
from cppilab.models.heston import Heston
from cppilab.models.pareto_fitting import fit_pareto_tail
from cppilab.models.returns import checked_sample
from cppilab.models.spec import (
    BlockBootstrapSpec,
    ConditionalSpec,
    GbmSpec,
    HestonSpec,
    IidBootstrapSpec,
    KouJumps,
    KouSpec,
    MertonJumps,
    MertonSpec,
    ModelSpec,
    ParetoTailSpec,
)


def fit_model(
    spec: ModelSpec,
    returns: Floats | None,
    steps_per_year: int,
    block_lengths: BlockLengths | None = None,
    warmup: int = 0,
) -> Fit:
    """Fit to simple returns, which may be `None` unless `spec.needs_sample`.

    A fit that fails, or whose values are absurd, raises `InputError` or falls back and says so in `notes`.
    `warmup` is the steps that will be drawn before a fund starts. The tail model takes them from the history.
    """
    sample = checked_sample(returns, 2, f"the {spec.kind} model") if spec.needs_sample else np.empty(0)
    if isinstance(spec, IidBootstrapSpec):
        return Fit(model=CircularBootstrap(sample=tuple(sample.tolist()), block=1))
    if isinstance(spec, BlockBootstrapSpec):
        return _block_bootstrap(spec, sample, block_lengths)
    if isinstance(spec, ParetoTailSpec):
        return fit_pareto_tail(sample, steps_per_year, warmup)
    if isinstance(spec, ConditionalSpec):
        from cppilab.models.garch_fitting import fit_garch

        return fit_garch(spec, sample)
    if isinstance(spec, MertonSpec) and spec.volatility is None:
        from cppilab.models.merton_fitting import fit_merton

        return fit_merton(sample, steps_per_year, spec.drift)
    drift = _drift(spec.drift, sample, steps_per_year)
    if isinstance(spec, HestonSpec):
        return _heston(spec, drift, steps_per_year)
    return _diffusion(spec, drift, sample, steps_per_year)


def _block_bootstrap(spec: BlockBootstrapSpec, sample: Floats, lengths: BlockLengths | None) -> Fit:
    circular = spec.kind == "circular_bootstrap"
    block: float
    if spec.block is None:
        lengths = lengths or estimate_block_lengths(sample)
        block = min(max(round(lengths.circular) if circular else lengths.stationary, 1), len(sample))
    elif spec.block > len(sample):
        raise InputError(f"block: {spec.block} is longer than the sample of {len(sample)} returns")
    else:
        block = spec.block
    values = tuple(sample.tolist())
    return Fit(
        model=CircularBootstrap(sample=values, block=int(block))
        if circular
        else StationaryBootstrap(sample=values, block=block),
        estimates=[Parameter(name="block", value=block)],
    )


def _drift(given: float | None, sample: Floats, steps_per_year: int) -> Parameter:
    """The given drift, or the one under which a step's expected return is the sample's mean."""
    if given is not None:
        return Parameter(name="drift", value=given)
    error = sample.std(ddof=1) / math.sqrt(len(sample)) / (1 + sample.mean())
    return Parameter(
        name="drift", value=math.log1p(sample.mean()) * steps_per_year, error=error * steps_per_year
    )


def _diffusion(
    spec: GbmSpec | MertonSpec | KouSpec, drift: Parameter, sample: Floats, steps_per_year: int
) -> Fit:
    if spec.volatility is None:
        value = np.log1p(sample).std(ddof=1) * math.sqrt(steps_per_year)
        volatility = Parameter(name="volatility", value=value, error=value / math.sqrt(2 * (len(sample) - 1)))
    else:
        volatility = Parameter(name="volatility", value=spec.volatility)
    terms = spec.model_dump(exclude={"kind", "drift", "volatility"})
    jumps = None if spec.kind == "gbm" else (MertonJumps if spec.kind == "merton" else KouJumps)(**terms)
    model = Diffusion(
        drift=drift.value, volatility=volatility.value, jumps=jumps, steps_per_year=steps_per_year
    )
    return Fit(model=model, estimates=[drift, volatility, *_given(terms)])


def _heston(spec: HestonSpec, drift: Parameter, steps_per_year: int) -> Fit:
    # The scheme is accurate, and its martingale correction exists, only for steps this short.
    needed = math.ceil(4 * max(spec.reversion, spec.volatility_of_variance) / steps_per_year)
    terms = spec.model_dump(exclude={"kind", "drift", "jumps", "substeps"})
    if spec.volatility is None:
        terms["volatility"] = spec.long_run_volatility
    model = Heston(
        drift=drift.value,
        jumps=spec.jumps,
        substeps=max(spec.substeps, needed),
        steps_per_year=steps_per_year,
        **terms,
    )
    jumps = spec.jumps.model_dump(exclude={"kind"}) if spec.jumps else {}
    note = f"The variance moves too fast for {spec.substeps} substeps, so {needed} are used."
    return Fit(
        model=model, estimates=[drift, *_given(terms | jumps)], notes=[note] if needed > spec.substeps else []
    )


def _given(values: dict[str, float]) -> list[Parameter]:
    return [Parameter(name=name, value=value) for name, value in values.items()]

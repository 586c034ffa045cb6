"""Simulated paths: the gaps of Proposition 2, the ratio L/θ of Figure 1, and the floors of Figure 2."""

from statistics import NormalDist

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEPS_PER_YEAR
from cppilab.engine.run import run as run_fund
from cppilab.engine.terms import Terms
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.parametric import Conditional
from cppilab.models.garch import Garch
from cppilab.models.spec import BLOCK
from cppilab.models.streams import draw_paths
from cppilab.papers.benameur_prigent_2011.funds import discount, named
from cppilab.papers.benameur_prigent_2011.settings import BASELINE, GAP_PATHS, YEAR, Illustrations
from cppilab.rules.tails import gap_quantile
from cppilab.studies.conventions import fed_returns
from cppilab.studies.needs import need_of, needs_of

_DAYS = STEPS_PER_YEAR["daily"]


def run(settings: Illustrations, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`days` and `ratios` from the daily sample, and `floors` and `survival` from the weekly one."""
    frames: dict[str, pd.DataFrame] = {}
    if "daily" in samples:
        frames |= _ratios(settings, _model(samples, "daily"), seed)
    if "weekly" in samples:
        model = _model(samples, "weekly")
        frames["floors"] = _floors(settings, fed_returns(samples["weekly"].to_numpy()), model, seed)
        frames["survival"] = _survival(settings, model, seed)
    return frames


def _model(samples: dict[str, pd.Series], name: str) -> Garch:
    # Only the dynamics are kept, so the level and the window play no part.
    fitted = fit_forecaster("egarch", fed_returns(samples[name].to_numpy()), level=0.5, window=1)
    if not isinstance(fitted.forecaster, Conditional):
        raise InputError(f"samples.{name}: no EGARCH model fits it; choose a longer period")
    return Garch(dynamics=fitted.forecaster.dynamics)


def _ratios(settings: Illustrations, model: Garch, seed: int) -> dict[str, pd.DataFrame]:
    fund = settings.built()[BASELINE]
    returns = draw_paths(model, seed, _DAYS, 1)
    means, volatilities = (each[:-1, 0] for each in model.dynamics.filter(np.log1p(returns)))
    cushion = 1 - fund.guarantee * discount(settings)
    cases = [("multiple", m, m, fund.threshold) for m in settings.multiples]
    cases += [("threshold", share, fund.multiple, share) for share in settings.thresholds]
    ratios = []
    for parameter, value, multiple, share in cases:
        theta = np.array(
            [gap_quantile(multiple, a, b, fund.quantile) for a, b in zip(means, volatilities, strict=True)]
        )
        labels = {"parameter": parameter, "value": float(value), "day": range(_DAYS)}
        ratios.append(pd.DataFrame({**labels, "theta": theta, "ratio": share * cushion / theta}))
    return {
        "days": pd.DataFrame({"return": returns[:, 0], "volatility": volatilities}),
        "ratios": pd.concat(ratios, ignore_index=True),
    }


def _survival(settings: Illustrations, model: Garch, seed: int) -> pd.DataFrame:
    """By week, the share of paths with no gap yet: at the highest multiple that A⁰ allows, and at constant ones."""
    returns = draw_paths(model, seed, settings.steps, GAP_PATHS, stream=1)
    means, volatilities = (each[:-1] for each in model.dynamics.filter(np.log1p(returns)))
    highest = -1 / np.expm1(means + volatilities * NormalDist().inv_cdf(settings.local_level))
    multiples: dict[str, Floats | float] = {"local": highest}
    multiples |= {f"{m:g}": m for m in settings.gap_multiples}
    shares = {
        name: np.logical_and.accumulate(1 + multiple * returns > 0).mean(axis=1)
        for name, multiple in multiples.items()
    }
    weeks = np.arange(1, settings.steps + 1)
    return pd.DataFrame({"time": weeks / YEAR, "bound": (1 - settings.local_level) ** weeks, **shares})


def _floors(settings: Illustrations, history: Floats, model: Garch, seed: int) -> pd.DataFrame:
    built = settings.built()
    strategies = {name: built[name] for name in named(settings)}
    needs = needs_of(strategies.values(), settings.steps, YEAR)
    forecasters = {
        need: fit_forecaster(need.name, history, need.level, need.window).forecaster for need in needs
    }
    warmup = max((need.window for need in needs), default=0)
    returns = draw_paths(model, seed, warmup + settings.steps, BLOCK)
    path = np.argsort(np.prod(1 + returns[warmup:], axis=0))[int(settings.path_quantile * BLOCK)]
    returns, terms = returns[:, [path]], Terms(settings.steps, YEAR, settings.rate)
    asset = np.r_[1, np.cumprod(1 + returns[warmup:])]
    frames = []
    for name, strategy in strategies.items():
        need = need_of(strategy, settings.steps, YEAR)
        forecast = forecasters[need].forecast(returns, warmup, needs[need]) if need else None
        trajectory = run_fund(
            strategy, returns[warmup:], terms, forecast, measures=(), record=True
        ).trajectory
        columns = {key: trajectory[key][:, 0] for key in ("value", "target_floor", "margin")}
        frames.append(
            pd.DataFrame({"strategy": name, "time": np.arange(len(asset)) / YEAR, "asset": asset, **columns})
        )
    return pd.concat(frames, ignore_index=True)

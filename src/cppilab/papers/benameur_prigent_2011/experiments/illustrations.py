"""Single simulated paths: the ratio L/θ of Figure 1, and the floors of Figure 2."""

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEPS_PER_YEAR
from cppilab.engine.terms import Terms
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.parametric import Conditional
from cppilab.models.garch import Garch
from cppilab.models.spec import BLOCK
from cppilab.models.streams import draw_paths
from cppilab.papers.benameur_prigent_2011.funds import discount, named
from cppilab.papers.benameur_prigent_2011.settings import BASELINE, YEAR, Illustrations
from cppilab.rules.tails import gap_quantile
from cppilab.studies.conventions import fed_returns
from cppilab.studies.needs import needs_of
from cppilab.studies.simulation import Scenario, simulate_blocks

_DAYS = STEPS_PER_YEAR["daily"]


def run(settings: Illustrations, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`days` and `ratios` from the daily sample, and `floors` from the weekly one."""
    frames: dict[str, pd.DataFrame] = {}
    if "daily" in samples:
        frames |= _ratios(settings, _model(samples, "daily"), seed)
    if "weekly" in samples:
        frames["floors"] = _floors(
            settings, fed_returns(samples["weekly"].to_numpy()), _model(samples, "weekly"), seed
        )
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


def _floors(settings: Illustrations, history: Floats, model: Garch, seed: int) -> pd.DataFrame:
    built = settings.built()
    strategies = {name: built[name] for name in named(settings)}
    needs = needs_of(strategies.values(), settings.steps, YEAR)
    forecasters = {
        need: fit_forecaster(need.name, history, need.level, need.window).forecaster for need in needs
    }
    warmup = max((need.window for need in needs), default=0)
    scenario = Scenario(
        model, Terms(settings.steps, YEAR, settings.rate), warmup, BLOCK, seed, forecasters=forecasters
    )
    outcomes = next(simulate_blocks(scenario, strategies, record=True))
    path = np.argsort(outcomes[BASELINE].measures["asset_total"])[int(settings.path_quantile * BLOCK)]
    asset = np.r_[1, np.cumprod(1 + next(scenario.blocks())[warmup:, path])]
    frames = []
    for name, outcome in outcomes.items():
        columns = {key: outcome.trajectory[key][:, path] for key in ("value", "target_floor", "margin")}
        frames.append(
            pd.DataFrame({"strategy": name, "time": np.arange(len(asset)) / YEAR, "asset": asset, **columns})
        )
    return pd.concat(frames, ignore_index=True)

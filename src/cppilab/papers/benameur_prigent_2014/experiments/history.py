"""The model along the sample, the multiples that it gives, and the backtests."""

from collections import defaultdict

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEPS_PER_YEAR
from cppilab.engine.run import run as run_fund
from cppilab.engine.terms import Terms
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.parametric import Conditional
from cppilab.markets.sampling import cut
from cppilab.models.garch import Garch
from cppilab.models.streams import draw_paths
from cppilab.papers.benameur_prigent_2014.settings import History
from cppilab.papers.readings import Reading
from cppilab.studies.backtest import backtest
from cppilab.studies.conventions import fed_returns

_YEAR = STEPS_PER_YEAR["weekly"]
_GRID_POINTS = 200


def run(settings: History, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`weeks`, `multiples`, `distribution`, `funds`, `measures` and `notes`, each by `reading`."""
    if settings.sample not in samples:
        return {}
    frames = defaultdict(list)
    for reading in settings.readings:
        for name, frame in _read(settings, reading, samples[settings.sample], seed).items():
            frames[name].append(frame.assign(reading=reading))
    return {name: pd.concat(parts, ignore_index=True) for name, parts in frames.items()}


def _read(settings: History, reading: Reading, closes: pd.Series, seed: int) -> dict[str, pd.DataFrame]:
    estimation = settings.readings[reading]
    returns = fed_returns(closes.to_numpy(), estimation.returns)
    first, known = (len(cut(closes, None, day)) - 1 for day in (settings.start, estimation.fit_end))
    if not 0 < first < len(returns):
        raise InputError(f"experiments.history.settings.start: {settings.start} is not inside the sample")
    rule = settings.build({"quantile_multiple": {}}, reading)["quantile_multiple"]
    level = rule.level(len(returns) - first)
    fitted = fit_forecaster(rule.forecaster, returns[: max(known, 0)], level, rule.window_steps(_YEAR))
    warm = fitted.forecaster.warm_up
    ahead = fitted.forecaster.forecast(returns[:, None], warm, ("quantile", "mean", "volatility"))
    forecast = {field: values[:, 0] for field, values in ahead.items()}

    # A week's row holds its return, beside what was forecast for it a week earlier.
    weeks = pd.DataFrame({field: values[:-1] for field, values in forecast.items()})
    weeks = weeks.assign(date=closes.index[warm + 1 :], realised=np.log1p(returns[warm:]), level=level)
    weeks["quantile"] = np.log1p(weeks["quantile"])
    weeks["shock"] = (weeks["realised"] - weeks["mean"]) / weeks["volatility"]
    weeks["tested"] = np.arange(warm, len(returns)) >= first
    frames = {
        "weeks": weeks,
        "multiples": _multiples(settings, reading, ahead).assign(date=closes.index[warm:]),
        "notes": pd.DataFrame({"note": pd.Series(fitted.notes, dtype=str)}),
        **_backtests(
            settings, reading, closes, {field: values[first - warm :] for field, values in forecast.items()}
        ),
    }
    if reading == "published" and isinstance(fitted.forecaster, Conditional):
        model = Garch(dynamics=fitted.forecaster.dynamics, degrees=fitted.forecaster.degrees)
        drawn = draw_paths(model, seed, len(returns), settings.paths)
        frames["distribution"] = _distribution(np.log1p(returns), np.log1p(drawn))
    return frames


def _multiples(settings: History, reading: Reading, forecast: Forecast) -> pd.DataFrame:
    """What each traced rule chooses at a rate of 0, where the engine's formulas are the paper's."""
    steps = len(forecast["mean"]) - 1
    still, terms = np.zeros((steps, 1)), Terms(steps, _YEAR, 0.0)
    chosen = {
        name: run_fund(strategy, still, terms, forecast, measures=(), record=True).trajectory["multiple"][
            :, 0
        ]
        for name, strategy in settings.build(settings.traced, reading).items()
    }
    return pd.DataFrame(chosen)


def _backtests(
    settings: History, reading: Reading, closes: pd.Series, forecast: Forecast
) -> dict[str, pd.DataFrame]:
    funds, measures = [], []
    for guarantee in settings.guarantees:
        for name, strategy in settings.build(settings.strategies, reading, guarantee=guarantee).items():
            fund = backtest(closes, strategy, settings.rate, settings.start, forecast=forecast).history
            value = fund["value"]
            labels: dict[str, float | str] = {"guarantee": guarantee, "strategy": name}
            cushion = value - fund["floor"]
            funds.append(
                fund[["value", "floor", "multiple"]].rename_axis("date").reset_index().assign(**labels)
            )
            found = {"final": value.iloc[-1], "peak": value.max(), "least_cushion": cushion.min()}
            measures.append({**labels, **found, "breach_date": cushion[cushion < 0].index.min()})
    return {"funds": pd.concat(funds, ignore_index=True), "measures": pd.DataFrame(measures)}


def _distribution(observed: Floats, drawn: Floats) -> pd.DataFrame:
    """The share of log returns at or below each point. Paths are independent, so they give the error."""
    points = np.linspace(observed.min(), observed.max(), _GRID_POINTS)
    shares = np.array(
        [np.searchsorted(np.sort(path), points, "right") for path in (observed, *drawn.T)]
    ) / len(observed)
    return pd.DataFrame(
        {
            "point": points,
            "observed": shares[0],
            "simulated": shares[1:].mean(axis=0),
            "error": shares[1:].std(axis=0, ddof=1) / np.sqrt(drawn.shape[1]),
        }
    )

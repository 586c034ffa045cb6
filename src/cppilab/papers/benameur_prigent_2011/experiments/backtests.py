"""The strategies on history, for Figure 4 and its table."""

from collections.abc import Collection

import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.spec import Field
from cppilab.forecasts.walk_forward import WalkForward, walk_forward
from cppilab.papers.benameur_prigent_2011.funds import named, original_floor
from cppilab.papers.benameur_prigent_2011.settings import YEAR, Backtests, Estimation
from cppilab.studies.backtest import backtest, first_date, history_needed
from cppilab.studies.conventions import fed_returns
from cppilab.studies.needs import Need, need_of, needs_of


def run(settings: Backtests, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`history` and `measures`, by `reading` and `strategy`, and the forecasters' `notes`."""
    if "history" not in samples:
        return {}
    strategies = {name: each for name, each in settings.built().items() if name in named(settings)}
    needed = max(history_needed(strategy, YEAR) for strategy in strategies.values())
    first, _ = first_date(samples["history"], settings.start, needed, "weekly")
    closes = samples["history"].iloc[: first + settings.steps + 1]
    histories, measures, notes = [], [], []
    for reading, estimation in settings.readings.items():
        outlooks = {
            need: _outlook(closes.to_numpy(), first, estimation, need, fields)
            for need, fields in needs_of(strategies.values(), settings.steps, YEAR).items()
        }
        notes += [(reading, note) for outlook in outlooks.values() for note in outlook.notes]
        for name, strategy in strategies.items():
            need = need_of(strategy, settings.steps, YEAR)
            forecast = outlooks[need].forecast if need else None
            result = backtest(
                closes, strategy, settings.rate, settings.start, life=settings.steps, forecast=forecast
            )
            history, labels = result.history, {"reading": reading, "strategy": name}
            original = history["target_floor"] * original_floor(settings) / strategy.guarantee
            histories.append(
                history.assign(original_floor=original, **labels).rename_axis("date").reset_index()
            )
            at_peak = history["value"].iloc[int(history["asset"].argmax())]
            below = int((history["value"] < original).sum())
            measures.append({**labels, **result.measures, "at_peak": at_peak - 1, "weeks_below": below})
    return {
        "history": pd.concat(histories, ignore_index=True),
        "measures": pd.DataFrame(measures),
        "notes": pd.DataFrame(notes, columns=["reading", "note"], dtype=str).drop_duplicates(
            ignore_index=True
        ),
    }


def _outlook(
    closes: Floats, first: int, estimation: Estimation, need: Need, fields: Collection[Field]
) -> WalkForward:
    returns = fed_returns(closes, estimation.returns)
    if estimation.fit == "past":
        return walk_forward(need.name, returns, first, need.level, need.window, fields, YEAR)
    fitted = fit_forecaster(need.name, returns, need.level, need.window)
    forecast = fitted.forecaster.forecast(returns[:, None], first, fields)
    return WalkForward({field: values[:, 0] for field, values in forecast.items()}, fitted.notes)

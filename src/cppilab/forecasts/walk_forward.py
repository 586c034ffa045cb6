"""Forecasts along one history, from fits that see only the past."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.spec import FITTED, Field, ForecasterName, minimum_history
from cppilab.models.returns import checked_sample


@dataclass(frozen=True)
class WalkForward:
    """Element k of each array forecasts return number first + k. The last looks beyond the data."""

    forecast: Forecast
    notes: list[str]


def walk_forward(
    name: ForecasterName,
    returns: Floats,
    first: int,
    level: float,
    window: int,
    fields: Collection[Field],
    refit_every: int | None,
) -> WalkForward:
    """Fit on `returns[:first]`, then every `refit_every` steps on all the returns known by then."""
    needed = minimum_history(name, window)
    if first < needed:
        raise InputError(
            f"the {name} forecaster needs {needed} returns before the start, and the history has {first}; "
            "start later or give a longer history"
        )
    if refit_every is not None and refit_every < 1:
        raise InputError(f"refit_every: must be at least 1, not {refit_every}")
    history = checked_sample(returns, first, f"the {name} forecaster")
    end = len(history) + 1
    origins = range(first, end, refit_every if refit_every and name in FITTED else end)

    pieces: list[Forecast] = []
    notes: Counter[str] = Counter()
    forecaster = None
    for origin in origins:
        fitted = fit_forecaster(name, history[:origin], level, window, forecaster)
        forecaster = fitted.forecaster
        notes.update(fitted.notes)
        pieces.append(forecaster.forecast(history[: origin + origins.step - 1, None], origin, fields))
    return WalkForward(
        forecast={field: np.concatenate([piece[field][:, 0] for piece in pieces]) for field in fields},
        notes=[
            note if len(origins) == 1 else f"In {count} of {len(origins)} fits: {note}"
            for note, count in notes.items()
        ],
    )

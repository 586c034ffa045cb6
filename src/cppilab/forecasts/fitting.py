"""From a forecaster's name and a history to a forecaster that is ready to run."""

from typing import cast

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.core.spec import suggest
from cppilab.forecasts.autoregressive import Autoregressive, Form
from cppilab.forecasts.forecaster import FittedForecaster, Forecaster
from cppilab.forecasts.historical import Historical
from cppilab.forecasts.parametric import Conditional, Normal, RiskMetrics
from cppilab.forecasts.spec import FITTED, LABELS, ForecasterName, minimum_history
from cppilab.forecasts.tail import normal_tail
from cppilab.models.plausibility import FitError
from cppilab.models.returns import checked_sample

_LOWEST_LEVEL = 1e-12


def fit_forecaster(
    name: ForecasterName,
    returns: Floats | None,
    level: float,
    window: int,
    previous: Forecaster | None = None,
) -> FittedForecaster:
    """Fit to simple returns, which only the names in `FITTED` need.

    `previous` is the same forecaster from an earlier fit. The search starts there, and a failed or absurd
    fit falls back to it, or else to RiskMetrics, with a note.
    """
    if name not in LABELS:
        raise InputError(f"forecaster: {name!r} is unknown; {suggest(name, LABELS)}")
    if not _LOWEST_LEVEL <= level <= 0.5:
        raise InputError(f"level: must lie between {_LOWEST_LEVEL} and 0.5, not {level}")
    if name not in FITTED:
        return _windowed(name, level, window)
    sample = checked_sample(returns, minimum_history(name, window), f"the {name} forecaster", varying=True)
    earlier = previous if isinstance(previous, Conditional | Autoregressive) else None
    try:
        return _estimate(name, np.log1p(sample), level, earlier)
    except FitError as error:
        remedy = "Kept the previous parameters" if earlier else "Fell back to RiskMetrics"
        note = f"{LABELS[name]} could not be fitted: {error}. {remedy}."
        return FittedForecaster(forecaster=earlier or RiskMetrics(tail=normal_tail(level)), notes=[note])


def _windowed(name: ForecasterName, level: float, window: int) -> FittedForecaster:
    shortest = 2 if name == "normal" else 1
    if window < shortest:
        raise InputError(f"window: the {name} forecaster needs at least {shortest}, not {window}")
    if name == "normal":
        return FittedForecaster(forecaster=Normal(window=window, tail=normal_tail(level)))
    if name == "riskmetrics":
        return FittedForecaster(forecaster=RiskMetrics(tail=normal_tail(level)))
    note = (
        f"A window of {window} returns cannot show a level of {level:.3g}. The quantile is the window's "
        f"worst return, which even independent returns breach once in {window + 1} steps."
    )
    return FittedForecaster(
        forecaster=Historical(level=level, window=window), notes=[note] if level * window < 0.5 else []
    )


def _estimate(
    name: ForecasterName, log_returns: Floats, level: float, previous: Conditional | Autoregressive | None
) -> FittedForecaster:
    # These load scipy's optimisers, which the windowed forecasters do without.
    from cppilab.forecasts.autoregressive_fitting import fit_caviar, fit_dare
    from cppilab.forecasts.conditional_fitting import fit_egarch, fit_garch_t

    if name in ("garch_t", "egarch"):
        fit = fit_garch_t if name == "garch_t" else fit_egarch
        return fit(log_returns, level, previous if isinstance(previous, Conditional) else None)
    earlier = previous if isinstance(previous, Autoregressive) else None
    if name == "dare":
        return fit_dare(log_returns, level, earlier)
    return fit_caviar(cast(Form, name.removeprefix("caviar_")), log_returns, level, earlier)

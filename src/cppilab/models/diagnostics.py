"""Tests of standardised residuals. A small p-value means that the model has missed something."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import special, stats

from cppilab.core.arrays import Floats
from cppilab.models.fit import Diagnostic

_LAGS = 10


def residual_diagnostics(residuals: Floats, fitted_lags: int) -> list[Diagnostic]:
    """Ljung and Box (1978), Engle (1982), and Jarque and Bera (1980)."""
    lags = max(_LAGS, 2 * fitted_lags)
    tests = [
        (f"Ljung-Box, residuals, {lags} lags", _ljung_box(residuals, lags), lags - fitted_lags),
        (f"Ljung-Box, squared residuals, {_LAGS} lags", _ljung_box(residuals**2, _LAGS), _LAGS),
        (f"ARCH-LM, {_LAGS} lags", _arch_lm(residuals**2), _LAGS),
        ("Jarque-Bera", stats.jarque_bera(residuals).statistic, 2),
    ]
    return [
        *(
            Diagnostic(name=name, statistic=value, p_value=special.chdtrc(df, value))
            for name, value, df in tests
        ),
        Diagnostic(name="Skewness of residuals", statistic=stats.skew(residuals)),
        Diagnostic(name="Kurtosis of residuals", statistic=stats.kurtosis(residuals, fisher=False)),
    ]


def _ljung_box(values: Floats, lags: int) -> float:
    size, centred = len(values), values - values.mean()
    terms = [(centred[lag:] @ centred[:-lag]) ** 2 / (size - lag) for lag in range(1, lags + 1)]
    return size * (size + 2) * sum(terms) / (centred @ centred) ** 2


def _arch_lm(squares: Floats) -> float:
    """The sample size times the R² of the squares on their own past."""
    rows = sliding_window_view(squares, _LAGS + 1)
    centred = rows - rows.mean(axis=0)
    past, present = centred[:, :-1], centred[:, -1]
    explained = past @ np.linalg.lstsq(past, present)[0]
    return len(rows) * (explained @ explained) / (present @ present)

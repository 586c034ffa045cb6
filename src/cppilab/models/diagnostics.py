"""Tests of standardised residuals. A small p-value means that the model has missed something."""

from statsmodels.stats.diagnostic import acorr_ljungbox, het_arch
from statsmodels.stats.stattools import jarque_bera

from cppilab.core.arrays import Floats
from cppilab.models.fit import Diagnostic

_LAGS = 10


def residual_diagnostics(residuals: Floats, fitted_lags: int) -> list[Diagnostic]:
    """Ljung and Box (1978), Engle (1982), and Jarque and Bera (1980)."""
    lags = max(_LAGS, 2 * fitted_lags)
    *normality, skewness, kurtosis = jarque_bera(residuals)
    tests = {
        f"Ljung-Box, residuals, {lags} lags": acorr_ljungbox(residuals, [lags], model_df=fitted_lags).iloc[0],
        f"Ljung-Box, squared residuals, {_LAGS} lags": acorr_ljungbox(residuals**2, [_LAGS]).iloc[0],
        f"ARCH-LM, {_LAGS} lags": het_arch(residuals, nlags=_LAGS, result_object=True)[:2],
        "Jarque-Bera": normality,
    }
    return [
        *(Diagnostic(name=name, statistic=value, p_value=p) for name, (value, p) in tests.items()),
        Diagnostic(name="Skewness of residuals", statistic=skewness),
        Diagnostic(name="Kurtosis of residuals", statistic=kurtosis),
    ]

"""A yield curve that moves with the asset: Hull and White's (1990) one-factor model on today's curve."""

from typing import Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from cppilab.core.arrays import Floats
from cppilab.core.spec import Spec, parse
from cppilab.markets.curve import zero_rates

_FEWEST_CHANGES = 20
_REVERSIONS = np.geomspace(0.01, 2, 1000)
"""Those that a fit chooses from. Under the lowest, rates would spread without bound over a long life."""
_FITTED_MATURITIES = (1, 10)
"""Shorter rates follow the central bank's steps, and longer ones matter to few funds."""


class HullWhite(Spec):
    """The short rate is a curve that prices today's bonds, plus x, where dx = −a·x dt + σ dW.

    There is no term premium: over a step, every bond is expected to earn what cash earns.
    """

    maturities: list[float] = Field(min_length=1)
    zeros: list[float]
    """Today's continuous zero rates, linear in maturity and flat beyond the ends."""
    volatility: float = Field(0.0, ge=0, le=0.2)
    reversion: float = Field(0.05, gt=0)
    correlation: float = Field(0.0, ge=-1, le=1)
    """Of the rate's shocks with the asset's log returns."""

    @model_validator(mode="after")
    def _one_rate_each(self) -> Self:
        if len(self.zeros) != len(self.maturities):
            raise ValueError("zeros: give one rate for each maturity")
        return self

    def log_price(self, now: Floats, maturity: Floats | float, x: Floats | float) -> Floats:
        """The logarithm of the price, `now` years from today, of 1 paid `maturity` years from today."""
        a, variance = self.reversion, self.volatility**2
        duration = _duration(a, maturity - now)
        convexity = variance / 2 * duration * (_duration(a, now) ** 2 + duration * _duration(2 * a, now))
        return (self._log_discount(maturity) - self._log_discount(now) - convexity) - duration * x

    def draw(self, rng: np.random.Generator, returns: Floats, step: float) -> tuple[Floats, Floats]:
        """On each date and path: the price of 1 on the last date, and the rate of cash over the next step.

        The asset's simple `returns` are standardised by their own mean and deviation, so that the
        correlation holds under any path model. Pass a whole block of paths.
        """
        steps, paths = returns.shape
        x = np.zeros((steps + 1, paths))
        if self.volatility:
            x[1:] = self._shocks(rng, returns)
            x *= self.volatility * np.sqrt(_duration(2 * self.reversion, step))
            decay = np.exp(-self.reversion * step)
            for date in range(1, steps):
                x[date + 1] += decay * x[date]
        now = step * np.arange(steps + 1.0)[:, None]
        return np.exp(self.log_price(now, step * steps, x)), self.log_price(now, now + step, x) / -step

    def _shocks(self, rng: np.random.Generator, returns: Floats) -> Floats:
        shocks = rng.standard_normal(returns.shape)
        logs = np.log1p(returns)
        if self.correlation and (deviation := logs.std()) > 1e-12:
            shocks *= np.sqrt(1 - self.correlation**2)
            shocks += (logs - logs.mean()) * (self.correlation / deviation)
        return shocks

    def _log_discount(self, years: Floats | float) -> Floats:
        return -np.interp(years, self.maturities, self.zeros) * np.asarray(years)


def fit_rates(
    curve: pd.DataFrame, closes: pd.Series | None, steps_per_year: float, volatility: float | None = None
) -> tuple[HullWhite, list[str]]:
    """The model on the curve known at the last of the sampled `closes`, and notes on it.

    Its parameters come from the curves known on those dates. `volatility` replaces the fitted one.
    """
    maturities = curve.columns.to_numpy(dtype=np.float64)
    today = curve.index[-1:] if closes is None or len(curve) == 1 else closes.index[-1:]
    zeros = zero_rates(curve, today, maturities[None, :])[0]
    fitted = None if closes is None else _estimates(curve, closes, steps_per_year)
    values = {"maturities": maturities.tolist(), "zeros": zeros.tolist(), **(fitted or {})}
    if volatility is not None:
        values["volatility"] = volatility
    model = parse(HullWhite, values, "rates")
    return model, [_note(model, fitted is not None, volatility is not None)]


def _duration(reversion: Floats | float, years: Floats | float) -> Floats:
    """(1 − exp(−a·τ))/a: by how much a bond's log price falls for each unit of x."""
    return -np.expm1(-reversion * np.asarray(years)) / reversion


def _estimates(curve: pd.DataFrame, closes: pd.Series, steps_per_year: float) -> dict[str, float] | None:
    """Match σ·(1 − exp(−a·τ))/(a·τ) to the volatility of each zero rate. None if they never moved."""
    rows = curve.index.searchsorted(closes.index, "right") - 1
    fresh = np.flatnonzero(np.diff(rows, prepend=-1) > 0)  # The curve may be published less often.
    if len(fresh) <= _FEWEST_CHANGES:
        return None
    levels, maturities = curve.to_numpy()[rows[fresh]], curve.columns.to_numpy(dtype=np.float64)
    changes, spans = np.diff(levels, axis=0), np.diff(fresh)[:, None] / steps_per_year
    known = np.isfinite(changes)
    changes, counts = np.where(known, changes, 0.0), known.sum(axis=0)
    # A maturity that was quoted in another era only would tilt the fit.
    used = (counts >= max(0.9 * counts.max(), _FEWEST_CHANGES)) & (np.abs(changes).max(axis=0) > 1e-12)
    central = used & (maturities >= _FITTED_MATURITIES[0]) & (maturities <= _FITTED_MATURITIES[1])
    used = central if central.sum() > 1 else used
    if not used.any():
        return None
    changes, known, maturities = changes[:, used], known[:, used], np.maximum(maturities[used], 1e-6)
    observed = np.sqrt((changes**2).sum(axis=0) / (known * spans).sum(axis=0))
    if len(maturities) > 1:
        choices = _REVERSIONS[:, None]
    else:  # One rate has no term structure, so its own pull towards its mean must serve.
        before = levels[:-1, used][known]
        pull = -np.polyfit(before, changes[known], 1)[0] / spans.mean() if before.std() else 0.0
        choices = np.clip([[pull]], _REVERSIONS[0], _REVERSIONS[-1])
    implied = np.log(observed * maturities / _duration(choices, maturities))
    best = int(implied.var(axis=1).argmin())
    returns = np.diff(np.log(closes.to_numpy()[fresh]))
    return {
        "volatility": float(np.exp(implied[best].mean())),
        "reversion": float(choices[best, 0]),
        "correlation": float(np.corrcoef(changes.mean(axis=1), returns)[0, 1]) if returns.std() else 0.0,
    }


def _note(model: HullWhite, fitted: bool, given: bool) -> str:
    if not model.volatility:
        if given:
            return "Rates follow today's forward rates, with a volatility of 0."
        return (
            "The curve has no history of moves to fit, so the rate's volatility is 0 and rates follow today's "
            "forward rates. To see what moving rates do, give rate_volatility (--rate-volatility), such as 0.8%."
        )
    values = (
        f"a reversion of {model.reversion:.2g} a year and a correlation with the asset of "
        f"{model.correlation:z.2f}".replace("-", "−")
    )
    moves = f"Rates move by Hull and White's model, with a volatility of {model.volatility:.2%} a year"
    if not given:
        return f"{moves}, {values}, all fitted to the curve's history."
    return f"{moves}, as set; {values} are {'fitted' if fitted else 'assumed'}."

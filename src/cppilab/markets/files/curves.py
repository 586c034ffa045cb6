"""Files of yield curves."""

from pathlib import Path

import numpy as np
import pandas as pd

from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.markets.advice import option
from cppilab.markets.curve import checked_curve
from cppilab.markets.files.quotes import Quotes, read_quotes
from cppilab.markets.files.rates import in_plain_units, stated_unit
from cppilab.markets.files.series import naming, only_layout
from cppilab.markets.files.terms import PARAMETERS
from cppilab.markets.spec import Quote, ReadOptions
from cppilab.markets.zero_rates import SVENSSON_MATURITIES, from_par, from_svensson

_MISSING = (-99.99, -999, -999.99, -9999)
_COUPONS = {1: "yearly", 2: "half-yearly", 4: "quarterly"}


def read_curve(path: str | Path, options: ReadOptions | None = None) -> pd.DataFrame:
    """Continuous zero rates in plain units, by date and maturity.

    `attrs` has `notes`, `warnings`, and as `assumed` the note on what the values were taken to be.
    """
    options = options or ReadOptions()
    with naming(path):
        quotes = read_quotes(only_layout(Path(path), options), options)
        quote, said = _quote(quotes, options)
        frame = quotes.frame.mask(quotes.frame.isin(_MISSING))
        frame = _evaluated(frame) if quote == "svensson" else _in_years(frame)
        stated = stated_unit(quotes.rows.layout, quotes.column, quotes.per_cent, frame)
        if stated[0] is None and all(each.is_published for each in quotes.terms):
            stated = "percent", "as their provider writes them"
        elif stated[0] is None and frame.abs().max().max() > 1:
            stated = "percent", "since they would otherwise pass 100%"
        frame, unit = in_plain_units(frame, options, stated, "the rates")
    curve = checked_curve(frame, str(path))
    if quote == "par":
        curve = _bootstrapped(curve, options.coupons, str(path))
    first, last, years = curve.index[0], curve.index[-1], curve.columns
    found = (
        f"{counted(len(curve), 'curve')} from {first:%Y-%m-%d} to {last:%Y-%m-%d}, with "
        f"{counted(len(years), 'maturity', 'maturities')} from {years[0]:.3g} to {years[-1]:.3g} years."
    )
    notes = [*quotes.notes, said, unit, found]
    curve.attrs = {"source": str(path), "notes": notes, "assumed": [said], "warnings": quotes.warnings}
    return curve


def _quote(quotes: Quotes, options: ReadOptions) -> tuple[Quote, str]:
    """How the curve is quoted, and the sentence that says so."""
    stated = next((each.quote for each in quotes.terms if each.quote), None)
    if stated == "svensson":
        return stated, "The values are Svensson's parameters, and are evaluated as continuous zero rates."
    if options.quote == "svensson":
        raise InputError(f"there are none of Svensson's parameters, {', '.join(PARAMETERS)}.")
    quote = options.quote or stated or "zero"
    if quote == "par":
        what = f"par yields, and bootstrapped with {_COUPONS[options.coupons]} coupons"
    else:
        what = "continuously compounded zero rates"
    if options.quote:
        return quote, f"As set, the values are read as {what}."
    other = "zero" if quote == "par" else "par"
    if stated:
        return (
            quote,
            f"By their labels, the values are read as {what}; {option('quote', other)} overrides it.",
        )
    return (
        quote,
        f"The values are assumed to be {what}. If they are par yields, set {option('quote', other)}.",
    )


def _in_years(frame: pd.DataFrame) -> pd.DataFrame:
    years = set(map(float, frame.columns))
    if ({12, 24, 36} <= years and not {10, 11} & years) or max(years) > 100:
        raise InputError(
            f"the maturities run to {max(years):g} and seem not to be years. Add their unit, as in 6M or 90D."
        )
    return frame


def _evaluated(frame: pd.DataFrame) -> pd.DataFrame:
    """With neither beta3 nor tau2, the curve is Nelson and Siegel's."""
    needed = PARAMETERS if {"beta3", "tau2"} & set(frame.columns) else (*PARAMETERS[:3], "tau1")
    if lacking := [name for name in needed if name not in frame.columns]:
        raise InputError(f"Svensson's parameters lack {' and '.join(lacking)}.")
    values = frame.reindex(columns=PARAMETERS, fill_value=0.0).to_numpy()
    betas, taus = values[:, :4], values[:, 4:]
    if (bad := (taus[:, 0] <= 0) | ((taus[:, 1] <= 0) & (betas[:, 3] != 0))).any():
        raise InputError(f"a tau of {frame.index[bad][0]:%Y-%m-%d} is not positive. Correct it.")
    return pd.DataFrame(from_svensson(betas, taus, SVENSSON_MATURITIES), frame.index, SVENSSON_MATURITIES)


def _bootstrapped(curve: pd.DataFrame, coupons: int, name: str) -> pd.DataFrame:
    yields = curve.to_numpy()
    zeros = from_par(yields, curve.columns.to_numpy(dtype=np.float64), coupons)
    if (failed := (~(np.abs(zeros) <= 1) & ~np.isnan(yields)).any(axis=1)).any():
        raise InputError(f"{name}: no zero rates match the par yields of {curve.index[failed][0]:%Y-%m-%d}.")
    return pd.DataFrame(zeros, curve.index, curve.columns)

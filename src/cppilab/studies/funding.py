"""What surrounds a fund on history: the rate or the yield curve, a safe asset's prices, and dated payments."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats, Integers, shared
from cppilab.core.errors import InputError
from cppilab.core.frequency import Frequency
from cppilab.core.text import counted, setting
from cppilab.engine.terms import Terms
from cppilab.markets.calendar import usual_gap
from cppilab.markets.curve import ALWAYS, curve_notes, is_typed_in, zero_rates
from cppilab.markets.sampling import last_known, rates_on, step_numbers
from cppilab.markets.timeline import DAYS_A_YEAR, Timeline, rows_a_year
from cppilab.models.companion import fit_companion
from cppilab.models.rates import fit_rates
from cppilab.studies.conventions import fed_returns
from cppilab.studies.prospect import Prospect

_UNUSUAL_RATE = 0.2


@dataclass(frozen=True, eq=False)
class Funding:
    """It needs a `rate` or a `curve`. With both, cash earns the rate and the curve prices the guarantee."""

    rate: float | pd.Series | None = None
    """What cash earns: annual, and continuously compounded."""
    curve: pd.DataFrame | None = None
    """From `checked_curve`."""
    safe: pd.Series | None = None
    """The closes of what is held in place of the bond or cash."""
    payments: pd.Series | None = None
    """By date, over the first capital. A withdrawal is negative."""
    rate_volatility: float | None = None
    """For simulation, in place of the one fitted to the curve's history."""

    def __post_init__(self) -> None:
        if self.rate is None and self.curve is None:
            raise InputError("rate: give an annual rate, such as 0.03 or 3%, or a yield curve as `curve`")
        if self.rate_volatility and self.curve is None:
            raise InputError("rate_volatility: needs a curve. For a flat one, write it as curve: {1: 3%}")

    def terms(self, timeline: Timeline, rows: Integers, due: Integers, steps: int, pace: int) -> Terms:
        """For a fund in each column of `rows`, which matures after `steps` steps, on its tick of `due`."""
        first, last, funds = int(rows.min()), int(rows.max()), np.arange(rows.shape[1])
        dates, places, ticks = timeline.dates[first : last + 1], rows - first, timeline.ticks[rows]
        times, remaining = (each / timeline.ticks_a_year for each in (ticks - ticks[0], due - ticks))
        bond = safe = None
        if self.curve is not None:
            maturities = np.zeros((len(dates), len(funds)))
            maturities[places, funds] = remaining
            bond = np.exp(-zero_rates(self.curve, dates, maturities)[places, funds] * remaining)
        if self.safe is not None:
            safe = fed_returns(self._safe_closes(dates)[places])
        return Terms(
            steps,
            timeline.rows_a_year(first, last),
            shared(self.cash_rates(dates)[places]),
            times=shared(times),
            maturity=shared(remaining[:1])[0],
            bond=bond,
            safe=safe,
            months=timeline.months(rows),
            pace=pace,
        )

    def cash_rates(self, dates: pd.Index) -> Floats:
        """What cash earns from each date: the rate, or else the short end of the curve."""
        if isinstance(self.rate, pd.Series):
            try:
                return rates_on(self.rate, dates)
            except InputError as error:
                raise InputError(f"{self.rate.attrs.get('source', 'rate')}: {error}") from None
        if self.rate is None:
            return self.zero_rates(dates, np.zeros(len(dates)))
        return np.full(len(dates), float(self.rate))

    def zero_rates(self, dates: pd.Index, years: Floats) -> Floats:
        """The rates that discount a guarantee due so many years after each date."""
        return self.cash_rates(dates) if self.curve is None else zero_rates(self.curve, dates, years)

    def paid(self, dates: pd.Index, matures: bool) -> tuple[Floats | None, list[str]]:
        """The payments of a fund with these closes, each at the first close on or after its date, and notes."""
        if self.payments is None:
            return None, []
        days = self.payments.index
        early, late = days < dates[0], days >= dates[-1] if matures else days > dates[-1]
        inside = self.payments[~early & ~late]
        notes = _left_out(int(early.sum()), f"before the launch on {dates[0]:%Y-%m-%d}")
        notes += _left_out(int(late.sum()) * matures, f"at or after maturity on {dates[-1]:%Y-%m-%d}")
        return np.bincount(dates.searchsorted(inside.index), inside.to_numpy(), len(dates)).astype(
            float
        ), notes

    def covered(self, dates: pd.Index) -> slice:
        """The rows from the first date on which all is known to the last on which nothing has run out."""
        first, stop = 0, len(dates)
        for known in (each.index for each in (self.rate, self.curve, self.safe) if isinstance(each, _DATED)):
            if known[-1] != ALWAYS:
                first = max(first, int(dates.searchsorted(known[0])))
                grace = pd.Timedelta(days=max(45, 2 * usual_gap(known)))
                stop = min(stop, int(dates.searchsorted(known[-1] + grace, "right")))
        return slice(first, max(first, stop))

    def frozen(self) -> "Funding":
        """The same with the last curve on every date."""
        return self if self.curve is None else replace(self, curve=self.curve[-1:].set_axis([ALWAYS]))

    def prospect(self, closes: pd.Series | None, frequency: Frequency) -> Prospect:
        """What a simulation needs, for a fund launched at the last of the sampled `closes`."""
        dates = pd.DatetimeIndex([]) if closes is None else closes.index
        year = round(rows_a_year(dates, frequency))
        rate, rates, companion, notes = self.rate, None, None, self.warnings()
        if isinstance(rate, pd.Series):
            rate = float(self.cash_rates(dates[-1:] if len(dates) else rate.index[-1:])[0])
            if self.curve is None:
                notes.append(
                    f"In simulation the rate stays at its last value, {rate:.2%}, so the chance of failure "
                    "leaves out the risk that it falls."
                )
        if self.curve is not None:
            rates, fitted = fit_rates(self.curve, closes, year, self.rate_volatility)
            notes += fitted
        if self.safe is not None:
            if closes is None:
                raise InputError("safe_asset: its prices are drawn with the market's, so a market is needed")
            both = closes.iloc[Funding(0.0, safe=self.safe).covered(dates)]
            companion = fit_companion(*map(fed_returns, (both.to_numpy(), self._safe_closes(both.index))))
        payments, left_out = self.planned(dates, frequency, year)
        return Prospect(
            rate=rate, rates=rates, companion=companion, payments=payments, notes=notes + left_out
        )

    def planned(self, dates: pd.Index, frequency: Frequency, year: int) -> tuple[dict[int, float], list[str]]:
        """The payments by step, for a fund launched on the last date or, with none, at the first payment."""
        if self.payments is None:
            return {}, []
        launch = dates[-1] if len(dates) else self.payments.index[0]
        ahead = self.payments[launch:]
        if ahead.empty:
            raise InputError(
                f"{self.payments.attrs.get('source', 'payments')}: a simulated fund starts at the last close, "
                f"{launch:%Y-%m-%d}, and every payment is earlier. Date them from then on, or use `contribution`."
            )
        days = (ahead.index - launch).days.to_numpy()
        steps = np.ceil(days / 7 if frequency == "weekly" else days * year / DAYS_A_YEAR)
        if frequency == "monthly":
            months = step_numbers(ahead.index.insert(0, launch), frequency)
            steps = np.maximum(months[1:] - months[0], days > 0)
        notes = _left_out(len(self.payments) - len(ahead), f"before the launch on {launch:%Y-%m-%d}")
        return {int(step): float(paid) for step, paid in ahead.groupby(steps).sum().items()}, notes  # type: ignore[call-overload]

    def warnings(self) -> list[str]:
        """On choices that are allowed, but probably not meant."""
        if isinstance(self.rate, pd.Series) and self.curve is None:
            return [
                "The rates are taken as overnight rates, so the floor is unhedged: when they fall, a fund in "
                "cash can miss its guarantee. Give a yield curve to hold the bond instead."
            ]
        if isinstance(self.rate, float) and self.rate > _UNUSUAL_RATE:
            return [f"The rate is {setting(self.rate)} a year. If {self.rate:g}% was meant, write it so."]
        return []

    def notes(self, dates: pd.Index, years: float) -> list[str]:
        """On the curve, for a fund with these closes that was launched with so many years to go."""
        return [] if self.curve is None else curve_notes(self.curve, dates, years)

    def described(self, dates: pd.Index, years: float) -> str:
        """The rates that such a fund met, in words."""
        cash = self.cash_rates(dates)
        earns = (
            f"{cash[0]:.2%} a year"
            if math.isclose(*cash[[cash.argmin(), cash.argmax()]])
            else (f"from {cash.min():.2%} to {cash.max():.2%} a year, and {cash[-1]:.2%} at the last close")
        )
        if self.curve is None:
            return f"Cash earns {earns}."
        source = self.curve.attrs.get("source", "curve")
        name = "The curve" if source == "curve" or is_typed_in(self.curve) else f"The curve ({source})"
        zero = self.zero_rates(dates[:1], np.array([years]))[0]
        return f"{name} gives {zero:.2%} a year from the launch to maturity. Cash earns {earns}."

    def _safe_closes(self, dates: pd.Index) -> Floats:
        assert self.safe is not None
        try:
            return self.safe.to_numpy(dtype=np.float64)[last_known(self.safe.index, dates, "price")]
        except InputError as error:
            raise InputError(f"{self.safe.attrs.get('source', 'safe_asset')}: {error}") from None


_DATED = pd.Series | pd.DataFrame


def as_funding(rate: "float | pd.Series | Funding") -> Funding:
    return rate if isinstance(rate, Funding) else Funding(rate)


def _left_out(count: int, when: str) -> list[str]:
    return [f"Left out: {counted(count, 'payment')} dated {when}."] if count else []

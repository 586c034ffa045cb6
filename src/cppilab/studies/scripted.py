"""One fund from today along a path that is written out for it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.frequency import Frequency
from cppilab.engine.run import prepared, run
from cppilab.engine.terms import Terms
from cppilab.forecasts.fitting import fit_forecaster
from cppilab.forecasts.forecast import Forecast
from cppilab.forecasts.forecaster import Forecaster
from cppilab.markets.bundled import bundled_closes
from cppilab.markets.sampling import sample_closes
from cppilab.models.rates import HullWhite
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import forecast_fields
from cppilab.studies.conventions import fed_returns
from cppilab.studies.needs import need_of
from cppilab.studies.prospect import Prospect
from cppilab.studies.shocks import Shock

_INSTANT = 1e-9


class Course(NamedTuple):
    """By date, after any payment and trade."""

    value: Floats
    floor: Floats
    exposure: Floats
    """A share of the value."""
    flows: Floats
    """Paid in, less withdrawn."""
    broken: float
    """The most that a promise which holds at all times ever lacked."""

    def since(self, date: int) -> "Course":
        return Course(
            self.value[date:], self.floor[date:], self.exposure[date:], self.flows[date:], self.broken
        )


@dataclass(frozen=True)
class ScriptedFund:
    """Rates follow today's forward rates. `past` has the returns, at the fund's pace, before its launch."""

    strategy: Strategy
    life: int
    steps_per_year: int
    frequency: Frequency
    prospect: Prospect
    past: Floats
    fitted: Forecaster | None = None
    """The strategy's forecaster, if that has been fitted already."""

    def follow(self, *shocks: Shock) -> Course:
        """Through one shock after another, up to the last date before maturity."""
        times = np.cumsum(np.concatenate([[0.0], *(shock.lengths for shock in shocks)]))
        times = times[times < self._years - _INSTANT]
        returns = np.concatenate([shock.returns for shock in shocks])[: len(times) - 1]
        reviews = np.concatenate([[1.0], *(shock.reviews for shock in shocks)])[: len(times)]
        shifts = np.concatenate([[0.0], *(np.full(len(each.returns), each.rate_shift) for each in shocks)])
        terms = self._terms(times, reviews, shifts[: len(times)])
        # The engine counts a lag in dates, and there may be several to a step.
        strategy = self.strategy.model_copy(update={"lag": self.strategy.lag * shocks[-1].pace})
        forecast = self._forecast(returns, reviews)
        outcome = run(strategy, returns[:, None], terms, forecast, measures=["failure_size"], record=True)
        path = {name: values[:, 0] for name, values in outcome.trajectory.items()}
        money, value = prepared(strategy, terms.market(len(times))), path["value"]
        return Course(
            value,
            path["target_floor"],
            np.divide(path["invested"], value, out=np.zeros(len(value)), where=value > 0),
            np.ravel(money["added"] - money["taken"]),
            float(np.nan_to_num(outcome.measures["failure_size"][0])),
        )

    @property
    def notes(self) -> list[str]:
        if self._forecaster and len(self._past) > len(self.past):
            return ["The sample cannot fill the forecaster's window, so the S&P 500's returns open it."]
        return []

    @property
    def _years(self) -> float:
        return self.life / self.steps_per_year

    def _terms(self, times: Floats, reviews: Floats, shifts: Floats) -> Terms:
        prospect, years, year = self.prospect, self._years, self.steps_per_year
        curve = prospect.rates or HullWhite(maturities=[1], zeros=[prospect.zero_rate(years)])
        curve = curve.model_copy(update={"volatility": 0.0})
        ahead = np.append(np.diff(times), 0.0)
        ahead[ahead < _INSTANT] = 1 / year
        bond = np.exp(curve.log_price(times, years, 0.0) - shifts * (years - times))
        forward = -curve.log_price(times, times + ahead, 0.0) / ahead
        rate = shifts + (forward if prospect.rate is None else prospect.rate)
        due = np.cumsum([prospect.payments.get(step, 0.0) for step in range(self.life + 1)])
        paid = due[(times * year + _INSTANT).astype(int)]
        return Terms(
            len(times),
            year,
            rate,
            times=times,
            maturity=years,
            bond=bond if prospect.rates else None,
            safe=np.expm1(rate[:-1] * np.diff(times)) if prospect.companion else None,
            payments=np.diff(paid, prepend=0.0),
            reviews=reviews,
            pace=year,
        )

    def _forecast(self, returns: Floats, reviews: Floats) -> Forecast:
        """The forecaster sees whole steps, and each date has its latest forecast."""
        if not self._forecaster:
            return {}
        prices = np.cumprod(np.r_[1.0, 1 + returns], dtype=np.float64)[reviews > 0]
        seen, fields = np.r_[self._past, fed_returns(prices)], forecast_fields(self.strategy)
        forecast = self._forecaster.forecast(seen[:, None], len(self._past), fields)
        return {field: values[np.cumsum(reviews > 0) - 1] for field, values in forecast.items()}

    @cached_property
    def _forecaster(self) -> Forecaster | None:
        if not (need := need_of(self.strategy, self.life, self.steps_per_year)):
            return None
        return self.fitted or fit_forecaster(need.name, self._past, need.level, need.window).forecaster

    @cached_property
    def _past(self) -> Floats:
        lacking = self.strategy.window_steps(self.steps_per_year) - len(self.past)
        if lacking <= 0:
            return self.past
        index = fed_returns(sample_closes(bundled_closes(), self.frequency).to_numpy())
        return np.r_[np.resize(index[::-1], lacking)[::-1], self.past]

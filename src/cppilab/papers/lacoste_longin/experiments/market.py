"""The paper's asset and funds, on common Brownian increments."""

import math

import numpy as np

from cppilab.analytics.fund import Fund
from cppilab.analytics.milstein import milstein_values
from cppilab.core.arrays import Floats
from cppilab.models.shocks import draw_shocks
from cppilab.papers.lacoste_longin.settings import Funds
from cppilab.rules.options import gearing, option_fund


class Market:
    """Increments have the shape (steps, paths)."""

    def __init__(self, settings: Funds) -> None:
        self.settings = settings
        self.times = np.linspace(0, settings.years, settings.steps + 1)
        self.floors = settings.guarantee * np.exp(-settings.rate * (settings.years - self.times))
        self._deviations = settings.volatility * np.sqrt(settings.years - self.times)
        self._trend = (settings.drift - settings.volatility**2 / 2) * self.times

    def increments(self, rng: np.random.Generator, paths: int) -> Floats:
        return draw_shocks(rng, self.settings.steps, paths) * math.sqrt(self.times[1])

    def ending_at(self, increments: Floats, price: float) -> Floats:
        """The increments of Brownian bridges on which the asset ends at `price`."""
        total = (math.log(price) - self._trend[-1]) / self.settings.volatility
        return increments + (total / self.settings.steps - increments.mean(axis=0))

    def final_prices(self, increments: Floats) -> Floats:
        return np.exp(self._trend[-1] + self.settings.volatility * increments.sum(axis=0))

    def prices(self, path: Floats) -> Floats:
        """The asset on every date of one path of increments."""
        return np.exp(self._trend + self.settings.volatility * np.r_[0, path.cumsum()])

    def gearing(self, cap: float) -> float:
        return gearing(float(self.floors[0]), cap, float(self._deviations[0]))

    def option_payoffs(self, cap: float, final_prices: Floats) -> Floats:
        guarantee = self.settings.guarantee
        return np.clip(self.gearing(cap) * final_prices, guarantee, guarantee * (1 + cap))

    def option_values(self, cap: float, prices: Floats) -> Floats:
        """The option fund on every date of one path of prices."""
        dates = zip(self.gearing(cap) * prices, self.floors, self._deviations, strict=True)
        return np.array([option_fund(asset, floor, cap, deviation)[0] for asset, floor, deviation in dates])

    def fund(self, multiple: float | None = None) -> Fund:
        settings = self.settings
        return Fund(multiple or settings.multiple, settings.guarantee, settings.years, settings.rate)

    def unlimited_kurtosis(self) -> float:
        """The excess kurtosis of the cushion fund with no limit, whose cushion is lognormal."""
        spread = math.exp(min((self.settings.multiple * self._deviations[0]) ** 2, 150))
        return spread**4 + 2 * spread**3 + 3 * spread**2 - 6

    def cushion_values(
        self, limit: float, increments: Floats, multiple: float | None = None, *, trajectory: bool = False
    ) -> Floats:
        drift, volatility = self.settings.drift, self.settings.volatility
        return milstein_values(
            self.fund(multiple), drift, volatility, increments, limit, trajectory=trajectory
        )

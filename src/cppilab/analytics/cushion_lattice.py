"""The log growth of a continuously traded cushion under jumps, on a lattice made for the FFT."""

import math

import numpy as np
from numpy.typing import NDArray

from cppilab.analytics.fund import Fund
from cppilab.analytics.jumps import breach_intensity, drift_between_jumps, log_jump_distribution
from cppilab.core.arrays import Floats
from cppilab.core.errors import InputError
from cppilab.models.spec import Jumps

Spectrum = NDArray[np.complex128]

SPACING = 0.002
_REACH = 15_000  # lattice points on each side of 0 for one jump: factors from e⁻³⁰ to e³⁰
_MOST_POINTS = 2**21


class CushionLattice:
    """The law of X, the logarithm of the discounted cushion's growth while the floor holds.

    A jump multiplies the cushion by Y. Its laws are laid on the lattice by their distribution functions.
    """

    logs: Floats
    """The lattice's points, ascending."""
    exponent: Spectrum
    """(Ψ − λ*)T, whose exponential is the transform of X at maturity on the paths with no breach."""

    def __init__(self, fund: Fund, drift: float, volatility: float, jumps: Jumps) -> None:
        self._multiple, self._jumps = fund.multiple, jumps
        slope = drift_between_jumps(fund, drift, volatility, jumps) * fund.years
        variance = (fund.multiple * volatility) ** 2 * fund.years
        survivable = jumps.intensity * fund.years * np.diff(np.exp(self._log_distribution(1)))

        sizes = SPACING * np.arange(-_REACH, _REACH + 1)
        shift = slope + float(survivable @ sizes)
        margin = _REACH * SPACING + 8 * math.sqrt(variance + survivable @ sizes**2)
        self._first = math.floor((min(shift, 0) - margin) / SPACING)
        points = 2 ** math.ceil(math.log2((abs(shift) + 2 * margin) / SPACING + 2))
        if points > _MOST_POINTS:
            raise InputError(
                "multiple, volatility, jumps: together they spread the cushion too widely to invert"
            )
        self.logs = SPACING * (self._first + np.arange(points, dtype=float))

        u = -2 * math.pi * np.fft.rfftfreq(points, SPACING)
        leaving = survivable.sum() + breach_intensity(fund.multiple, jumps) * fund.years
        self.exponent = 1j * u * slope - variance * u**2 / 2 + self._transform(survivable) - leaving

    def breach(self) -> Spectrum:
        """The transform of ln(−Y), given that Y ≤ 0."""
        below = self._log_distribution(-1)
        return self._transform(-np.diff(np.exp(below - below[0])))

    def invert(self, transform: Spectrum) -> Floats:
        """The mass at each of `logs`."""
        return np.roll(np.fft.irfft(transform), -self._first)

    def _transform(self, masses: Floats) -> Spectrum:
        return np.fft.rfft(np.roll(np.pad(masses, (0, self.logs.size - masses.size)), -_REACH))

    def _log_distribution(self, sign: int) -> Floats:
        """ln P(Y ≤ sign·y) at the edges y of the cells, from 0 to infinity."""
        edges = np.concatenate([[0], np.exp(SPACING * (np.arange(-_REACH, _REACH) + 0.5)), [np.inf]])
        with np.errstate(divide="ignore"):
            levels = np.log(np.maximum(self._multiple - 1 + sign * edges, 0) / self._multiple)
        return log_jump_distribution(self._jumps, levels)

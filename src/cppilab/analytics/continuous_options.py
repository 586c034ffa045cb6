"""Options at any strike on CPPI that trades continuously, with no simulation (after Wang and Tsoi, 2013).

Without jumps the cushion is lognormal, and the price is Black and Scholes's at the volatility mσ. With
jumps it is a sum over the cushion's law, which comes from one Fourier inversion.
"""

import math

import numpy as np

from cppilab.analytics.cushion_lattice import CushionLattice
from cppilab.analytics.fund import Fund, check_not_negative, growth
from cppilab.analytics.gap_price import guarantee_options
from cppilab.analytics.jump_losses import loss_distribution
from cppilab.models.spec import Jumps
from cppilab.rules.options import call


def continuous_call(fund: Fund, volatility: float, strike: float, jumps: Jumps | None = None) -> float:
    """Today's price of a call on the fund's final value. The put is the call less 1, plus Ke^(−rT)."""
    check_not_negative(strike=strike)
    discount = growth(-fund.rate * fund.years)
    at_guarantee = guarantee_options(fund, volatility, None, jumps).call
    bar = (strike - fund.guarantee) * discount  # the strike of a call on the discounted cushion
    if jumps is None or not fund.multiple:
        deviation = fund.multiple * volatility * math.sqrt(fund.years)
        return call(fund.cushion, bar, deviation)[0] if bar > 0 else fund.cushion - bar
    # The call spread between the strike and the guarantee is bounded, so the far tails do not matter.
    if bar > 0:
        lattice = CushionLattice(fund, fund.rate, volatility, jumps)
        spread = np.exp(np.minimum(math.log(fund.cushion) + lattice.logs, math.log(bar)))
        return max(at_guarantee - float(lattice.invert(np.exp(lattice.exponent)) @ spread), 0.0)
    losses = (fund.guarantee - strike) * np.linspace(0, 1, 2001) ** 3
    exceeded = loss_distribution(fund, fund.rate, volatility, jumps).exceedance(losses)
    return at_guarantee + discount * float(np.trapezoid(1 - exceeded, losses))

"""The internal rate of return of a fund that takes payments."""

import numpy as np

from cppilab.core.arrays import Floats


def internal_rate(final: Floats, payments: Floats, years: Floats) -> Floats:
    """The annual rate at which signed `payments`, each made `years` before the end, grow to `final`.

    Those two have a row for each payment, and one column or one for each path. A total loss is −1.
    """
    if len(payments) == 1 and (payments > 0).all():
        return (np.maximum(final, 0.0) / payments[0]) ** (1.0 / years[0]) - 1.0
    paid, taken = payments.clip(min=0), -payments.clip(max=0)
    left = np.maximum(final, 1e-300)
    rate = np.zeros(1)
    # Newton's method on ln(paid in) − ln(got back), both carried to the end: that is nearly linear in the rate.
    for _ in range(40):
        carried = np.exp(years * rate)
        into, out = paid * carried, taken * carried if taken.any() else np.zeros((1, 1))
        inflow, outflow = into.sum(axis=0), left + out.sum(axis=0)
        slope = (into * years).sum(axis=0) / inflow - (out * years[: len(out)]).sum(axis=0) / outflow
        step = np.log(outflow / inflow) / np.maximum(slope, 1e-3 * years[0])
        rate, before = np.clip(rate + step, -40.0, 600.0 / years[0]), rate
        if not (np.abs(rate - before) > 1e-8).any():
            break
    return np.where((final > 0) | taken.any(axis=0), np.expm1(rate), -1.0)

"""Time-invariant portfolio protection."""

from cppilab.rules.floors._locking import Locking, Peaked
from cppilab.rules.rule import Fund, Now


class Tipp(Peaked, Locking):
    """Promises `lock_in` times the highest value at all times, and the guarantee at maturity.

    Mancinelli, section 4.
    """

    def mark(self, fund: Fund, now: Now) -> None:
        fund.peak = max(fund.peak, fund.value)
        fund.promised = self.lock_in * fund.peak

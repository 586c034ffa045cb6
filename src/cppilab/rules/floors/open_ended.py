"""The floor of an open-ended protected fund."""

from cppilab.rules.floors._locking import NO_MATURITY, Locking, Peaked
from cppilab.rules.rule import Fund, Now


class OpenEnded(Peaked, Locking):
    """Never under a share of the highest value, with no maturity.

    F = `lock_in`·peak. A value under it on any date breaks the promise.
    """

    fixes = NO_MATURITY

    def mark(self, fund: Fund, now: Now) -> None:
        fund.peak = max(fund.peak, fund.value)
        fund.promised = fund.guaranteed = self.lock_in * fund.peak

    def opening(self, guarantee: float, discount: float) -> float:
        return self.lock_in

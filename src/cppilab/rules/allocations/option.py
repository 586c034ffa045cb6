"""The fund that buys its option."""

from cppilab.rules.allocations._call import Call
from cppilab.rules.rule import Fund, Now


class Option(Call):
    """Pays min(max(λS, K), K·(1 + `cap`)) for the guarantee K. Black-Scholes values it on the way.

    It never trades, and its exposure is the option's delta.
    """

    trades = False

    def trade(self, fund: Fund, now: Now) -> None:
        fund.exposure = fund.held = fund.target

    def earn(self, fund: Fund, now: Now, then: Now) -> None:
        Call.earn(self, fund, now, then)
        fund.value = self.replica(fund, fund.owed * then.discount, then)[0] + fund.surplus * then.discount
        fund.costs += fund.value * (1.0 / now._after_fee - 1.0)

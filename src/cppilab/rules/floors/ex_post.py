"""The ex-post conditional floor."""

from cppilab.rules.floors._margin import Releasing
from cppilab.rules.rule import Fund, Now


class ExPost(Releasing):
    """Releases margin when the exposure is low: m·C/V ≤ `trigger`.

    Pluzanski and Prigent (2023), Proposition 9; with the `gap` control, Ben Ameur and Prigent (2011),
    Proposition 4.
    """

    def decide(self, fund: Fund, now: Now) -> None:
        if fund.value > fund.floor and self.is_low(fund):
            self.release(fund)

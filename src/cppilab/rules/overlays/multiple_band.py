"""The band on the multiple."""

from pydantic import Field

from cppilab.rules.rule import Fund, Now, Rule


class MultipleBand(Rule):
    """Makes no trade while the exposure over the cushion is within m ± `multiple_band`.

    The first purchase, a move to the safe asset, and a holding outside the limits on the exposure still trade.
    """

    multiple_band: float | None = Field(
        None, gt=0, description="No trade while exposure over cushion is this close to the multiple"
    )

    def decide(self, fund: Fund, now: Now) -> None:
        cushion = fund.value - fund.floor - fund.margin
        inside = abs(fund.held - fund.multiple * cushion) <= (self.multiple_band or 0.0) * cushion
        if inside and fund.target > 0.0 and fund.least <= fund.held <= fund.most and not now.first:
            fund.ordered = False

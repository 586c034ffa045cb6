"""A strategy: floor rule × multiple rule × exposure limits × rebalancing × costs."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from cppilab.core.spec import Spec
from cppilab.forecasts.spec import ForecasterName

Allocation = Literal["cushion", "option", "synthetic_option", "buy_and_hold", "constant_mix", "stop_loss"]
FloorRule = Literal[
    "fixed", "ex_ante", "ex_post", "conditional", "var_floor", "fixed_margin", "ratchet", "tipp"
]
RiskControl = Literal["none", "level", "variation", "gap"]
MultipleRule = Literal[
    "constant", "quantile", "expected_shortfall", "min_shortfall", "volatility_scaled", "eppi"
]
Base = Literal["current", "initial"]

WINDOW_YEARS = 2


class Strategy(Spec):
    """Every choice that defines a fund. Shares are plain numbers: 5% is 0.05."""

    allocation: Allocation = Field("cushion", description="How the exposure is set")
    guarantee: float = Field(0.85, ge=0, description="Share of the initial capital owed at maturity")

    floor_rule: FloorRule = Field("fixed", description="How the floor is revised")
    margin: float = Field(0.0, ge=0, lt=1, description="Reserve above the guarantee, valued at maturity")
    trigger: float = Field(0.05, ge=0, description="Exposure at or below which margin is released")
    risk_control: RiskControl = Field("none", description="The quantile condition that sets the new floor")
    threshold: float = Field(
        0.05, ge=0, le=1, description="Loss that the risk control accepts, over the cushion"
    )
    threshold_base: Base = Field("current", description="Which cushion `threshold` is a share of")
    margin_share: float | None = Field(
        None, ge=0, lt=1, description="Share of the cushion left as margin once the floor is crossed"
    )
    release: float = Field(0.5, gt=0, le=1, description="Share of the margin released at each trigger")
    ratchet_level: float = Field(1.0, gt=0, description="Exposure above which gains move into the floor")
    lock_in: float = Field(0.85, gt=0, lt=1, description="Share of the highest value that TIPP protects")

    multiple_rule: MultipleRule = Field("constant", description="How the multiple is set")
    multiple: float = Field(6.0, gt=0, description="Exposure for each unit of cushion")
    min_multiple: float = Field(1.0, gt=0, description="Lowest multiple that a rule may choose freely")
    max_multiple: float = Field(20.0, gt=0, description="Highest multiple of a varying rule")
    keep: float = Field(0.0, ge=0, description="Cushion to be kept over the next step, over the cushion")
    keep_base: Base = Field("current", description="Which cushion `keep` is a share of")
    target_volatility: float = Field(0.15, gt=0, description="Annual volatility at which `multiple` applies")
    exponent: float = Field(2.0, ge=0, le=100, description="EPPI's power of the price ratio")
    reference_price: Literal["previous", "initial"] = Field(
        "previous", description="EPPI's reference: the previous rebalancing date or the start"
    )

    forecaster: ForecasterName = Field("historical", description="What forecasts the next step's risk")
    window: int | None = Field(
        None, ge=2, description="Returns in the forecaster's window; two years if unset"
    )
    quantile: float = Field(0.01, gt=0, lt=0.5, description="Probability ε of the quantile condition")
    quantile_scope: Literal["step", "horizon"] = Field(
        "step", description="Whether `quantile` holds for each step or over the whole horizon"
    )

    weight: float = Field(1.0, ge=0, description="Exposure of buy-and-hold, constant mix and stop-loss")
    cap: float | None = Field(None, gt=0, description="Highest gain of an option fund, over the guarantee")
    option_volatility: float = Field(0.2, ge=0, description="Annual volatility at which options are priced")

    min_exposure: float = Field(0.0, ge=0, description="Lowest exposure, even under the floor")
    max_exposure: float | None = Field(1.0, gt=0, description="Highest exposure; null for no limit")

    rebalance_every: int = Field(1, ge=1, description="Steps between rebalancing dates")
    band: float = Field(
        0.0, ge=0, lt=1, description="No trade while the exposure is this close to its target"
    )
    lag: int = Field(0, ge=0, le=30, description="Steps between a decision and its trade")

    trading_cost: float = Field(0.0, ge=0, le=0.05, description="Cost of a trade, over the amount traded")
    fee: float = Field(0.0, ge=0, le=0.2, description="Annual management fee, over the value")
    borrowing_spread: float = Field(
        0.0, ge=0, le=0.5, description="Annual rate paid on debt above the cash rate"
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.min_multiple > self.max_multiple:
            raise ValueError(
                f"min_multiple {self.min_multiple:g} is above max_multiple {self.max_multiple:g}"
            )
        if self.max_exposure is not None and self.min_exposure > self.max_exposure:
            raise ValueError(
                f"min_exposure {self.min_exposure:g} is above max_exposure {self.max_exposure:g}"
            )
        if self.max_exposure is not None and self.weight > self.max_exposure and self.allocation in WEIGHTED:
            raise ValueError(f"weight {self.weight:g} is above max_exposure {self.max_exposure:g}")
        if self.floor_rule in ("conditional", "var_floor") and self.risk_control == "none":
            raise ValueError(f"floor_rule {self.floor_rule} needs a risk_control: level, variation or gap")
        if self.allocation != "cushion" and (self.floor_rule, self.multiple_rule) != ("fixed", "constant"):
            raise ValueError(f"allocation {self.allocation} takes no floor_rule and no multiple_rule")
        if self.allocation in OPTIONS and (self.guarantee == 0 or self.margin > 0):
            raise ValueError(f"allocation {self.allocation} needs a guarantee above 0 and no margin")
        return self

    def window_steps(self, steps_per_year: int) -> int:
        """The length of the forecaster's window."""
        return self.window or max(WINDOW_YEARS * steps_per_year, 2)

    def level(self, steps: int) -> float:
        """The probability of the quantile condition for one step: ε, or 1 − (1 − ε)^(1/steps)."""
        if self.quantile_scope == "step":
            return self.quantile
        return -math.expm1(math.log1p(-self.quantile) / steps)

    def check_affordable(self, rate: float, years: float) -> None:
        """Raise `ValueError` if the bond that pays the guarantee and the fees takes all the capital."""
        cost = self.guarantee * math.exp(-(rate - self.fee) * years)
        if cost >= 1:
            fees = f" and a fee of {self.fee:.2%}" if self.fee else ""
            raise ValueError(
                f"guarantee {self.guarantee:g} costs {cost:.2%} of the capital at a rate of {rate:.2%}{fees} "
                f"over {years:.3g} years; it must be below {self.guarantee / cost:.4f}"
            )
        if self.allocation in OPTIONS and self.cap is not None and cost * (1 + self.cap) <= 1:
            raise ValueError(
                f"cap {self.cap:g} pays less than cash does; it must be above {1 / cost - 1:.4f}"
            )


OPTIONS = ("option", "synthetic_option")
WEIGHTED = ("buy_and_hold", "constant_mix", "stop_loss")
RULES = ("allocation", "floor_rule", "risk_control", "multiple_rule")

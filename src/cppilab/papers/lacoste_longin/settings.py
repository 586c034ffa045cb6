"""The settings of the paper's experiments."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from cppilab.core.spec import Spec
from cppilab.strategies.strategy import Strategy
from cppilab.studies.spec import ConstantRate

Positive = Annotated[float, Field(gt=0)]
Multiple = Annotated[float, Field(gt=0, le=20)]
Level = Annotated[float, Field(gt=0, lt=1)]


class Funds(Spec):
    """The market, and the terms that all funds share. The capital and the asset start at 1."""

    guarantee: Positive
    years: float = Field(gt=0, le=30)
    rate: ConstantRate
    drift: float = Field(ge=-1, le=1)
    volatility: float = Field(gt=0, le=1)
    multiple: Multiple
    limits: list[Positive] = Field(min_length=1)
    steps: int = Field(ge=2, le=5000)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.limits != sorted(set(self.limits)):
            raise ValueError("limits: must rise from each to the next")
        tightest = Strategy(allocation="option", guarantee=self.guarantee, cap=self.limits[0])
        tightest.check_affordable(self.rate, self.years)
        return self


class FinalValues(Funds):
    """The paper's simulation, run many times over."""

    repeats: int = Field(ge=2, le=250)
    other_multiples: list[Multiple]


class Illustrations(Funds):
    """Payoffs, and single paths."""

    paths: int = Field(ge=2, le=10_000)
    bullish: Level
    bearish: Level


SETTINGS = {"final_values": FinalValues, "illustrations": Illustrations}

"""The paper's four samples and its measures, and the settings of its experiments."""

from datetime import date
from typing import Any, NamedTuple, Self

from pydantic import Field, model_validator

from cppilab.core.spec import Spec
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import essential
from cppilab.studies.spec import Entries, Point, Study, build_strategies

PAPER = "pluzanski-prigent-2023"
PRINTED_PATHS = 5000
MARKETS = {"spx": "S&P 500", "sx5e": "EURO STOXX 50"}
PERIODS = {"2007-2011": "early", "2017-2022": "late"}
MEASURES = ("total", "mean", "vol", "skew", "kurt", "sharpe", "omega_rf", "omega_0", "omega_5", "omega_10")
MARGIN_MEASURES = ("margin", "triggers", "no_rc", "rc")


class Case(NamedTuple):
    """A market over a period."""

    market: str
    period: str

    @property
    def name(self) -> str:
        """Of its sample and its backtest. With a reading, of its study."""
        return f"{self.market}-{self.period}"

    @property
    def history(self) -> str:
        """The longer sample around it."""
        return f"{self.market}-{PERIODS[self.period]}"

    @property
    def years(self) -> str:
        return self.period.replace("-", " to ")

    @property
    def label(self) -> str:
        return f"{MARKETS[self.market]}, {self.years}"

    @property
    def phrase(self) -> str:
        return f"the {MARKETS[self.market]} of {self.years}"


CASES = [Case(market, period) for market in MARKETS for period in PERIODS]
TABLES = dict(enumerate((Case(market, period) for period in PERIODS for market in MARKETS), start=7))
"""The sample of each of Tables 7 to 10."""


def printed_measures(strategy: str) -> tuple[str, ...]:
    """The standard strategy has no margin to report on."""
    return MEASURES if strategy == "standard" else MEASURES + MARGIN_MEASURES


def first_columns(study: Study) -> dict[str, tuple[str, Point, str]]:
    """For each column of a sensitivity table, the first that shows the same fund, with its point and strategy."""
    funds: dict[tuple[str, Strategy], tuple[str, Point, str]] = {}
    columns = {}
    for point in study.points()[1:]:
        for name, fund in study.at(point).items():
            column = ",".join(f"{key}={value}" for key, value in point.items()) + f"/{name}"
            columns[column] = funds.setdefault((name, essential(fund)), (column, point, name))
    return columns


class Run(Spec):
    """One market over one period."""

    sample: str
    start: date
    end: date
    rate: float


class Backtests(Spec):
    """Every strategy on every run."""

    strategies: Entries
    fund: Point
    runs: dict[str, Run]
    readings: Any = Field(None, exclude=True)
    """Not read. Earlier copies of the configuration have it."""

    @model_validator(mode="after")
    def _buildable(self) -> Self:
        build_strategies(self.strategies, self.fund)
        return self


class JointTests(Spec):
    """The studies whose tables are tested whole, by the name of their sample."""

    studies: dict[str, dict[str, Any]]


SETTINGS = {"backtests": Backtests, "old_prices": Backtests, "joint_tests": JointTests}

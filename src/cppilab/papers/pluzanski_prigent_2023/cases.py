"""The paper's four samples, and the names that its exhibits share."""

from typing import NamedTuple

from cppilab.papers.readings import Reading
from cppilab.strategies.presets import PRESETS

PAPER = "pluzanski-prigent-2023"
PRINTED_PATHS = 5000
MARKETS = {"spx": "S&P 500", "sx5e": "EURO STOXX 50"}
PERIODS = ("2007-2011", "2017-2022")
MEASURES = ("total", "mean", "vol", "skew", "kurt", "sharpe", "omega_rf", "omega_0", "omega_5", "omega_10")
MARGIN_MEASURES = ("margin", "triggers", "no_rc", "rc")
PARAMETERS = {
    "quantile": ("Quantile ε", ".0%"),
    "multiple": ("Multiple m", "g"),
    "threshold": ("Threshold β", ".0%"),
    "trigger": ("Trigger w", ".0%"),
}


class Case(NamedTuple):
    """A market over a period, and the number of its sensitivity table."""

    market: str
    period: str
    table: int

    @property
    def sample(self) -> str:
        """The name of its sample and of its backtest."""
        return f"{self.market}-{self.period}"

    @property
    def cell(self) -> str:
        """How its printed values are keyed."""
        return f"{self.market}/{self.period}"

    @property
    def label(self) -> str:
        return f"{MARKETS[self.market]}, {years(self.period)}"

    def study(self, reading: Reading) -> str:
        """The name of its study."""
        return f"{self.sample}-{reading}"


CASES = (
    Case("spx", PERIODS[0], 7),
    Case("sx5e", PERIODS[0], 8),
    Case("spx", PERIODS[1], 9),
    Case("sx5e", PERIODS[1], 10),
)
BY_MARKET = tuple(sorted(CASES))


def years(period: str) -> str:
    """A period's key as text."""
    return period.replace("-", " to ")


def strategy_label(name: str) -> str:
    """The paper's own heading for a strategy."""
    return "Standard" if name == "standard" else PRESETS[name].label if name in PRESETS else name

"""Portfolio insurance: design, test and run CPPI and option-based funds. docs/api.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cppilab.api.accounts import allocate_accounts, read_accounts
    from cppilab.api.allocation import Allocation, allocate
    from cppilab.api.catalogue import list_strategies
    from cppilab.api.design import Design, design
    from cppilab.api.history import backtest
    from cppilab.api.prices import bundled_prices, read_curve, read_payments, read_prices, read_rates
    from cppilab.api.risks import fair_fee, stress
    from cppilab.api.simulation import Simulation, simulate
    from cppilab.core.errors import InputError
    from cppilab.rules.rule import AllocationRule, FloorRule, MultipleRule
    from cppilab.studies.backtest import Backtest

__all__ = [
    "Allocation",
    "AllocationRule",
    "Backtest",
    "Design",
    "FloorRule",
    "InputError",
    "MultipleRule",
    "Simulation",
    "allocate",
    "allocate_accounts",
    "backtest",
    "bundled_prices",
    "design",
    "fair_fee",
    "list_strategies",
    "read_accounts",
    "read_curve",
    "read_payments",
    "read_prices",
    "read_rates",
    "simulate",
    "stress",
]

# Each name is imported on first use: every job and command imports this package, and most need none of them.
_HOMES = {
    "api.accounts": ("allocate_accounts", "read_accounts"),
    "api.allocation": ("Allocation", "allocate"),
    "api.catalogue": ("list_strategies",),
    "api.design": ("Design", "design"),
    "api.history": ("backtest",),
    "api.prices": ("bundled_prices", "read_curve", "read_payments", "read_prices", "read_rates"),
    "api.risks": ("fair_fee", "stress"),
    "api.simulation": ("Simulation", "simulate"),
    "core.errors": ("InputError",),
    "rules.rule": ("AllocationRule", "FloorRule", "MultipleRule"),
    "studies.backtest": ("Backtest",),
}

if not TYPE_CHECKING:  # A type checker that saw `__getattr__` would accept any misspelt name.

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"cppilab.{module}"), name)
        raise AttributeError(f"module 'cppilab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

"""The arguments and options that several commands take."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Argument, Option

from cppilab.cli.reading import twins

Command = Callable[..., None]

EXAMPLES = ("guaranteed", "open-ended", "savings-plan")

Source = Annotated[
    str,
    Argument(
        metavar="FILE",
        help="A price file, a Yahoo ticker in capitals such as ^GSPC, or spx for the bundled S&P 500.",
    ),
]
Maturity = Annotated[str | None, Option(metavar="DATE", help="When it matures, in place of --horizon.")]


def _option(
    flag: str, metavar: str, text: str, panel: str, default: str | None = None, kind: Any = str
) -> inspect.Parameter:
    option = Option(f"--{flag}", metavar=metavar, help=text, rich_help_panel=panel)
    return inspect.Parameter(
        flag.replace("-", "_"),
        inspect.Parameter.KEYWORD_ONLY,
        default=default,
        annotation=Annotated[kind | None, option],
    )


_FUND = "The fund"
FUND = (
    _option("strategy", "NAME", "A preset; `cppilab strategies` lists them.", _FUND, "standard"),
    _option("horizon", "YEARS", "The fund's life.", _FUND, kind=float),
    _option("guarantee", "SHARE", "Share of the capital owed at maturity, such as 0.9 or 90%.", _FUND),
    _option("multiple", "M", "Exposure for each unit of cushion.", _FUND),
    _option("set", "NAME=VALUE", "Any other parameter, such as fee=1%. Repeatable.", _FUND, kind=list[str]),
    _option("frequency", "STEP", "How often it is valued: daily, weekly or monthly.", _FUND, "weekly"),
)
_HELD = "What it holds and is paid"
HOLDINGS = (
    _option("capital", "AMOUNT", "The fund's value at its launch; by default 1.", _HELD, kind=float),
    _option("contribution", "SHARE", "Paid in each month, as a share of the capital.", _HELD),
    _option("payments", "FILE", "Dated payments, and withdrawals as negative amounts.", _HELD),
    _option("weights", "A=60%,B=40%", "A basket of FILE's columns, or of FILE and other files.", _HELD),
    _option("dividend-yield", "SHARE", "Annual and reinvested, for a price index.", _HELD),
    _option("safe-asset", "WHAT", "bond (the default, given a curve), cash, or a price file.", _HELD),
    *twins("payments", shown=False),
    *twins("safe", prices=True, shown=False),
)
MOVING_RATES = (
    _option("rate-volatility", "SHARE", "Of the short rate a year; by default fitted to --curve.", _HELD),
)
_ACTUAL = "Its actual position"
POSITION = (
    _option("value", "AMOUNT", "The fund's value today, after any payment.", _ACTUAL, kind=float),
    _option("held", "AMOUNT", "The amount in the risky asset, before today's trade.", _ACTUAL, kind=float),
    _option("state", "NAME=AMOUNT", "Such as peak, margin or owed. Repeatable.", _ACTUAL, kind=list[str]),
    _option("accounts", "FILE", "A CSV file or workbook with the positions of many accounts.", _ACTUAL),
    _option("orders", "FILE", "Write their orders to a .csv or .xlsx, not to the screen.", _ACTUAL),
    *twins("accounts", shown=False),
)


def taking(*groups: tuple[inspect.Parameter, ...]) -> Callable[[Command], Command]:
    """Give a command further options, whose values it finds in its context's `params`."""

    def decorate(command: Command) -> Command:
        own = inspect.signature(command).parameters

        @wraps(command)
        def wrapper(**values: Any) -> None:
            command(**{name: values[name] for name in own})

        parameters = [*own.values(), *(each for group in groups for each in group)]
        wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
        return wrapper

    return decorate

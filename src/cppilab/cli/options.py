"""The arguments and options that several commands take."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Argument, Option

Command = Callable[..., None]

Source = Annotated[
    str,
    Argument(
        metavar="FILE",
        help="A price file, a Yahoo ticker in capitals such as ^GSPC, or spx for the bundled S&P 500.",
    ),
]
RATE = Option(
    "--rate", metavar="RATE", help="The annual rate on cash, such as 0.03 or 3%, or a file of rates."
)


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


_FUND, _FILE = "The fund", "If a file leaves it open"
FUND = (
    _option("strategy", "NAME", "A preset; `cppilab strategies` lists them.", _FUND, "standard"),
    _option("horizon", "YEARS", "The fund's life.", _FUND, kind=float),
    _option("guarantee", "SHARE", "Share of the capital owed at maturity, such as 0.9 or 90%.", _FUND),
    _option("multiple", "M", "Exposure for each unit of cushion.", _FUND),
    _option("set", "NAME=VALUE", "Any other parameter, such as fee=1%. Repeatable.", _FUND, kind=list[str]),
    _option("frequency", "STEP", "How often it is valued: daily, weekly or monthly.", _FUND, "weekly"),
    _option("rate-unit", "UNIT", "Of a file of rates: percent or plain.", _FILE),
)
READING = (
    _option("column", "NAME", "The prices' heading or position, or a ticker.", _FILE),
    _option("date-column", "NAME", "The dates' heading or position.", _FILE),
    _option("date-order", "ORDER", "dmy, mdy or ymd.", _FILE),
    _option("decimal", "MARK", "The decimal mark: . or ,", _FILE),
    _option("sheet", "NAME", "The workbook's sheet.", _FILE),
    _option("encoding", "NAME", "Such as cp1252.", _FILE),
    _option("timezone", "ZONE", "The exchange's, such as Europe/Paris.", _FILE),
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

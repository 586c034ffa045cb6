"""The options that settle how a file is read. Each further file of a command has a twin of each."""

import inspect
from typing import Annotated

from typer import Option

from cppilab.markets.advice import flag

Group = tuple[inspect.Parameter, ...]
_PANEL = "If a file leaves it open"
_ANY_FILE = {
    "column": ("NAME", "The values' heading or position."),
    "series": ("NAME", "A ticker or identifier, in a file of several series."),
    "date_column": ("NAME", "The dates' heading or position."),
    "date_order": ("ORDER", "dmy, mdy or ymd."),
    "decimal": ("MARK", "The decimal mark: . or ,"),
    "sheet": ("NAME", "The workbook's sheet."),
    "encoding": ("NAME", "Such as cp1252."),
    "timezone": ("ZONE", "The exchange's, such as Europe/Paris, for stamps in UTC."),
}
_RETURNS = ("UNIT", "The column holds returns: percent, plain, gross, log or log_percent.")


def _option(
    name: str, metavar: str, text: str = "", *aliases: str, panel: str | None = _PANEL
) -> inspect.Parameter:
    """An option with no text is left out of the help."""
    option = Option(name, *aliases, metavar=metavar, help=text, rich_help_panel=panel, hidden=not text)
    return inspect.Parameter(
        parameter_name(name),
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[str | None, option],
    )


def parameter_name(option: str) -> str:
    """Where a command finds an option's value."""
    return option.removeprefix("--").replace("-", "_")


def twins(role: str, *, prices: bool = False, shown: bool = True) -> Group:
    """The options for the file in a role: `--ROLE-column` and the rest. The help shows at most the first."""
    text = f"Each option above has such a twin: {flag('date_order', role)}, ..."
    keys = [*_ANY_FILE, *(["returns"] if prices else [])]
    return tuple(_option(flag(key, role), "NAME", text if shown and key == "column" else "") for key in keys)


PRICES: Group = tuple(_option(flag(key), *each) for key, each in (_ANY_FILE | {"returns": _RETURNS}).items())
RATES: Group = (
    _option(
        "--rate",
        "RATE",
        "The annual rate on cash, such as 0.03 or 3%, a file of rates, eur_overnight or usd_overnight.",
        panel=None,
    ),
    _option(
        "--curve",
        "FILE",
        "A file of yield curves, eur, usd, or one typed in, such as 1=2.1%,5=2.6%.",
        panel=None,
    ),
    *twins("rate"),
    _option("--rate-unit", "UNIT", "Of a file of rates or curves: percent or plain."),
    _option("--rate-day-count", "BASIS", "Convert simple overnight rates: actual/360 or actual/365."),
    *twins("curve"),
    _option("--curve-unit", "UNIT", "", "--curve-rate-unit"),
    _option("--curve-quote", "KIND", "What the curve's values are: zero, par or svensson.", "--quote"),
    _option("--curve-coupons", "N", "Coupons a year behind par yields: 1, 2 (the default) or 4."),
)

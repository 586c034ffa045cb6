"""The arguments and options that several commands take."""

from typing import Annotated

from typer import Argument, Option

_FILE = "If the file leaves it open"

Source = Annotated[
    str,
    Argument(
        metavar="FILE",
        help="A price file, a Yahoo ticker in capitals such as ^GSPC, or spx for the bundled S&P 500.",
    ),
]
Column = Annotated[
    str | None,
    Option(metavar="NAME", help="The prices' heading or position, or a ticker.", rich_help_panel=_FILE),
]
DateColumn = Annotated[
    str | None, Option(metavar="NAME", help="The dates' heading or position.", rich_help_panel=_FILE)
]
DateOrder = Annotated[str | None, Option(metavar="ORDER", help="dmy, mdy or ymd.", rich_help_panel=_FILE)]
Decimal = Annotated[
    str | None, Option(metavar="MARK", help="The decimal mark: . or ,", rich_help_panel=_FILE)
]
Sheet = Annotated[str | None, Option(metavar="NAME", help="The workbook's sheet.", rich_help_panel=_FILE)]
Encoding = Annotated[str | None, Option(metavar="NAME", help="Such as cp1252.", rich_help_panel=_FILE)]
Timezone = Annotated[
    str | None, Option(metavar="ZONE", help="The exchange's, such as Europe/Paris.", rich_help_panel=_FILE)
]
RateUnit = Annotated[
    str | None, Option(metavar="UNIT", help="Of a rate file: percent or plain.", rich_help_panel=_FILE)
]

Preset = Annotated[str, Option(metavar="NAME", help="A preset; `cppilab strategies` lists them.")]
Multiple = Annotated[str | None, Option(metavar="M", help="Exposure for each unit of cushion.")]
Guarantee = Annotated[
    str | None, Option(metavar="SHARE", help="Share of the capital owed at maturity, such as 0.9 or 90%.")
]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="NAME=VALUE", help="Any other parameter, such as fee=1%. Repeatable."),
]
Frequency = Annotated[
    str, Option(metavar="STEP", help="How often the fund is valued: daily, weekly or monthly.")
]
Horizon = Annotated[float | None, Option(metavar="YEARS", help="The fund's life.")]
RATE = Option(
    "--rate", metavar="RATE", help="The annual rate on cash, such as 0.03 or 3%, or a file of rates."
)

"""From what was typed to prices, rates and parameters."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd

from cppilab.cli.terminal import tell, working
from cppilab.core.errors import InputError
from cppilab.core.spec import parse
from cppilab.markets.bundled import LABELS, bundled_closes
from cppilab.markets.checks import oddities
from cppilab.markets.files.prices import read_prices
from cppilab.markets.files.rates import read_rates
from cppilab.markets.spec import BUNDLED, ENDINGS, ReadOptions

_TICKER = re.compile(r"\^?[A-Z0-9][A-Z0-9.=&-]{0,19}")
Typed = Mapping[str, Any]
"""A command's arguments and options, by name."""


def load_prices(typed: Typed, *, warn: bool = False) -> pd.Series:
    """The closes of a file, the bundled series or a ticker. Says what was understood.

    A backtest warns of oddities in its own period, so those of the whole series are told only on `warn`.
    """
    source = typed["source"]
    is_file = os.path.isfile(source)  # noqa: PTH113 (Path raises on a name that is too long)
    if not is_file and source in BUNDLED:
        closes, notes, warnings = bundled_closes(source), [f"Using the {LABELS[source]}."], list[str]()
    elif not is_file and _TICKER.fullmatch(source) and not source.lower().endswith(ENDINGS):
        closes, notes = _download(source)
        warnings = oddities(closes)
    else:
        options = {name: value for name, value in typed.items() if name in ReadOptions.model_fields}
        read = read_prices(source, parse(ReadOptions, options))
        closes, notes, warnings = read.closes, read.notes, read.warnings
    tell(notes)
    later = [] if warn else oddities(closes)
    tell((warning for warning in warnings if warning not in later), "warning: ")
    closes.attrs["source"] = source
    return closes


def load_rate(typed: Typed) -> float | pd.Series:
    """A constant, or the rates in a file."""
    text = typed["rate"]
    if text is None:
        tell(["No --rate was given, so cash earns nothing."], "warning: ")
        return 0.0
    if isinstance(rate := _value(text), int | float):
        return rate
    if not os.path.isfile(text):  # noqa: PTH113
        raise InputError(f"--rate: {text!r} is neither a number, such as 0.03 or 3%, nor a file")
    read = read_rates(text, parse(ReadOptions, {"rate_unit": typed["rate_unit"]}))
    tell(read.notes, f"{text}: ")
    read.rates.attrs["source"] = text
    return read.rates


def parameters(typed: Typed) -> dict[str, Any]:
    """The strategy's parameters, from --set and from the options that have their own name."""
    pairs = [(name, typed[name]) for name in ("multiple", "guarantee") if typed[name] is not None]
    for setting in typed["set"] or ():
        name, equals, text = setting.partition("=")
        if not equals:
            raise InputError(f"--set {setting}: write NAME=VALUE, such as --set fee=0.01")
        pairs.append((name.strip().replace("-", "_"), text))
    values: dict[str, Any] = {}
    for name, text in pairs:
        if name in values:
            raise InputError(f"{name}: is given twice")
        values[name] = None if text in ("null", "none") and name != "risk_control" else _value(text)
    return values


def _value(text: str) -> int | float | str:
    text = text.strip()
    if re.fullmatch(r"-?\d{1,9}", text):
        return int(text)
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        return text


def _download(ticker: str) -> tuple[pd.Series, list[str]]:
    """Bring the ticker's download in the user's cache up to date. An older one serves if that fails."""
    from cppilab.markets.store import read_download
    from cppilab.markets.yahoo import update

    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    store = cache / "cppilab" / f"{quote(ticker, safe='')}.parquet"
    with working(f"Downloading {ticker}"):
        report = update(ticker, store)
    if (download := read_download(store)) is None:
        raise InputError(
            f"there is no file {ticker}, and the ticker {report.message} "
            "Give a price file, or spx for the bundled S&P 500."
        )
    if report.status == "failed":
        tell([f"{report.message} Using the download of {download.downloaded}."], "warning: ")
        return download.closes, []
    return download.closes, [report.message]

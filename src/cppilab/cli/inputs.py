"""From what was typed to prices, rates and parameters."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import pandas as pd

from cppilab.cli.reading import parameter_name
from cppilab.cli.terminal import tell
from cppilab.core.errors import InputError
from cppilab.core.spec import parse, per_cent
from cppilab.markets.advice import as_flags, flag, option, spelled
from cppilab.markets.bundled import LABELS, bundled_closes
from cppilab.markets.checks import oddities
from cppilab.markets.files.payments import read_payments
from cppilab.markets.files.prices import read_prices
from cppilab.markets.files.rates import continuous, read_rates
from cppilab.markets.spec import BUNDLED, ENDINGS, RateKind, RatePeriod, ReadOptions, published_names

_TICKER = re.compile(r"\^?[A-Z0-9][A-Z0-9.=&-]{0,19}")
Typed = Mapping[str, Any]
"""A command's arguments and options, by name."""


def load_prices(typed: Typed, source: str | None = None, role: str = "", *, warn: bool = False) -> pd.Series:
    """The closes of a file, the bundled series or a ticker. Says what was understood.

    A backtest warns of oddities in its own period, so those of the whole series are told only on `warn`.
    """
    prefix, source = f"{source}: " if source else "", source or typed["source"]
    with _reading(typed, role) as options:
        if not _is_file(source) and source in BUNDLED:
            closes, notes, warnings = (
                bundled_closes(source),
                [f"Using the {LABELS[source]}."],
                _unused(options),
            )
        elif not _is_file(source) and _TICKER.fullmatch(source) and not source.lower().endswith(ENDINGS):
            from cppilab.cli.downloads import ticker_closes

            notes, (closes, warnings) = [], ticker_closes(source, options)
            warnings += oddities(closes) + _unused(options.model_copy(update={"column": None}))
        else:
            read = read_prices(source, options)
            closes, notes, warnings = read.closes, read.notes, read.warnings
    tell(notes, prefix)
    later = [] if warn else oddities(closes)
    tell((warning for warning in warnings if warning not in later), f"warning: {prefix}")
    closes.attrs["source"] = source
    return closes


def load_rates(typed: Typed, *, required: bool = False) -> dict[str, Any]:
    """The keywords `rate` and `curve`, as far as they were given. With neither, the rate is 0."""
    found = {
        name: load(typed) for name, load in (("rate", _rate), ("curve", _curve)) if typed[name] is not None
    }
    if not found and required:
        raise InputError("give --rate, such as 3%, or --curve.")
    if not found:
        tell(["No --rate or --curve was given, so cash earns nothing."], "warning: ")
    return found or {"rate": 0.0}


def load_payments(typed: Typed, path: str) -> pd.Series:
    """The dated payments in a file."""
    with _reading(typed, "payments") as options:
        payments = read_payments(path, options)
    tell(payments.attrs["notes"], f"{path}: ")
    return payments


def load_accounts(typed: Typed) -> pd.DataFrame:
    """The accounts in a file."""
    from cppilab.api.accounts import read_accounts

    with _reading(typed, "accounts") as options:
        return read_accounts(typed["accounts"], **options.model_dump(exclude_unset=True))


def parameters(typed: Typed) -> dict[str, Any]:
    """The strategy's parameters, from --set and from the options that have their own name."""
    named = ("multiple", "guarantee", "contribution")
    pairs = [(name, typed[name]) for name in named if typed.get(name) is not None]
    pairs += [("safe_asset", "cash")] if typed.get("safe_asset") == "cash" else []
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


def _rate(typed: Typed) -> float | pd.Series:
    text = typed["rate"]
    with _reading(typed, "rate") as options:
        if isinstance(rate := per_cent(_value(text)), int | float):
            used = ("day_count", "rate_unit") if typed["curve"] else ("day_count",)
            tell(_unused(options.model_copy(update=dict.fromkeys(used))), "warning: ")
            return float(continuous(rate, options.day_count)) if options.day_count and rate > -1 else rate
        if (published := _published(text, "rate", options)) is not None:
            return published["rate"]
        if not _is_file(text):
            raise InputError(
                f"--rate: {text!r} is neither a number, such as 0.03 or 3%, nor a file, nor {_names('rate')}"
            )
        read = read_rates(text, options)
    tell(read.notes, f"{text}: ")
    read.rates.attrs["source"] = text
    return read.rates


def _curve(typed: Typed) -> pd.DataFrame:
    from cppilab.markets.curve import checked_curve
    from cppilab.markets.files.curves import read_curve

    text = typed["curve"]
    pairs = [re.split("[=:]", each) for each in text.strip("{} ").split(",")]
    if not _is_file(text) and all(len(each) == 2 and each[0].strip()[:1].isdigit() for each in pairs):
        return checked_curve({years.strip(): rate for years, rate in pairs}, "--curve")
    with _reading({**typed, "curve_unit": typed["curve_unit"] or typed["rate_unit"]}, "curve") as options:
        if (published := _published(text, "curve", options)) is not None:
            return published
        if not _is_file(text):
            raise InputError(
                f"--curve: {text!r} is neither a file, nor a curve such as 1=2.1%,5=2.6%, nor {_names('curve')}"
            )
        curve = read_curve(text, options)
    tell(curve.attrs["notes"], f"{text}: ")
    tell(curve.attrs["warnings"], f"warning: {text}: ")
    return curve


def _published(name: str, kind: RateKind, options: ReadOptions) -> pd.DataFrame | None:
    if _is_file(name) or not RatePeriod(name=name, kind=kind).is_published:
        return None
    from cppilab.cli.downloads import published_rates

    values = published_rates(name, options)
    values.attrs["source"] = name
    return values


def _names(kind: RateKind) -> str:
    return " or ".join(published_names(kind))


@contextmanager
def _reading(typed: Typed, role: str) -> Iterator[ReadOptions]:
    """The options of the file in a role. Advice in the block names that file's own options."""
    given = {}
    for key in ReadOptions.model_fields:
        # `--rate-unit` is the rate file's, though its name is also a key.
        value = typed.get(parameter_name(flag(key, role))) if role or key != "rate_unit" else None
        if value is not None:
            try:
                parse(ReadOptions, {key: value})
            except InputError as error:
                raise InputError(flag(key, role) + str(error).removeprefix(key)) from None
            given[key] = value
    with spelled(as_flags(role)):
        yield parse(ReadOptions, given)


def _unused(options: ReadOptions) -> list[str]:
    given = options.model_dump(exclude_defaults=True)
    return [
        f"{option(key, str(value))} has no effect, since no file is read." for key, value in given.items()
    ]


def _is_file(name: str) -> bool:
    return os.path.isfile(name)  # noqa: PTH113 (Path raises on a name that is too long)


def _value(text: str) -> int | float | str:
    text = text.strip()
    if re.fullmatch(r"-?\d{1,9}", text):
        return int(text)
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        return text

"""From what was typed to what a fund holds, earns and is paid."""

from pathlib import Path
from typing import Any

import pandas as pd

from cppilab.cli.inputs import Typed, load_payments, load_prices, load_rates
from cppilab.cli.terminal import tell
from cppilab.core.errors import InputError
from cppilab.core.spec import parse, per_cent
from cppilab.studies.funding import Funding


def load_terms(typed: Typed, *, rate_required: bool = False) -> tuple[Any, dict[str, Any]]:
    """The prices and the keywords of a public function, for `options.HOLDINGS` and the rates."""
    own = ("capital", "dividend_yield", "rate_volatility")
    keywords = {key: typed[key] for key in own if typed.get(key) is not None}
    if typed["weights"] is None:
        prices: Any = load_prices(typed)
    else:
        prices, keywords["weights"] = _basket(typed)
    keywords |= load_rates(typed, required=rate_required)
    if (safe := typed["safe_asset"]) not in (None, "bond", "cash"):
        keywords["safe_asset"] = load_prices(typed, safe, "safe")
    if typed["payments"] is not None:
        if typed["capital"] is None:
            raise InputError("--payments: give the first capital too, in the same money, with --capital")
        keywords["payments"] = load_payments(typed, typed["payments"])
    return prices, keywords


def tell_notes(notes: list[str], keywords: dict[str, Any]) -> None:
    """Print a result's notes, with those on a doubtful rate as warnings."""
    doubts = Funding(keywords.get("rate"), keywords.get("curve")).warnings()
    tell((note for note in notes if note in doubts), "warning: ")
    tell((note for note in notes if note not in doubts), "note: ")


def _basket(typed: Typed) -> tuple[dict[str, pd.Series], dict[str, float]]:
    """Either all are columns of the command's file, or they are other files or tickers, and it has the rest."""
    source, weights = typed["source"], dict[str, float]()
    for pair in typed["weights"].split(","):
        name, equals, share = (part.strip() for part in pair.rpartition("="))
        if not equals or not name or name in weights:
            raise InputError(f"--weights {pair}: name each market once, as in --weights A=60%,B=40%")
        weights[name] = parse(float, per_cent(share), f"--weights {name}")
    in_one = Path(source).is_file() and not any(Path(name).is_file() for name in weights)
    if in_one and sum(weights.values()) > 0.998:
        return {name: load_prices({**typed, "column": name}) for name in weights}, weights
    if source not in weights and (rest := 1 - sum(weights.values())) > 1e-9:
        weights = {source: rest, **weights}
    if source not in weights:
        raise InputError(f"--weights: they leave nothing for {source}")
    return {name: load_prices(typed, name) for name in weights}, weights

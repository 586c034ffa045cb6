"""What `cppilab stress` and `cppilab fee` print."""

from collections.abc import Callable
from typing import Any, TypeVar

from cppilab.api.risks import fair_fee, stress
from cppilab.cli.funding import load_terms, tell_notes
from cppilab.cli.inputs import Typed, parameters
from cppilab.cli.terminal import show_rows, working
from cppilab.core.errors import InputError
from cppilab.core.text import counted
from cppilab.strategies.presets import build_strategy
from cppilab.studies.fee import FairFee
from cppilab.studies.stress import StressTests
from cppilab.study_chapter.words import description, rarity, stress_summary

Found = TypeVar("Found", StressTests, FairFee)

_HEADINGS = ("", "Asset", "Fund", "Cushion", "The floor")


def show_stress(typed: Typed) -> None:
    tests, fund = _ask(stress, typed, "gap")
    if not typed["json"]:
        print(stress_summary(tests), fund, "The changes and the cushion are each at their lowest.", sep="\n")
        for moment, title in tests.moments.items():
            rows = [
                (each.scenario, *(f"{x:z6.1%}" for x in (each.asset, each.fund, each.cushion)), each.outcome)
                for each in tests.results
                if each.moment == moment
            ]
            if rows:
                show_rows(f"\n{title}", rows, _HEADINGS)


def show_fee(typed: Typed) -> None:
    fee, fund = _ask(fair_fee, typed, "model", "paths", "seed")
    if typed["json"]:
        return
    base = "the capital" if fee.paid_in == 1 else "all the money paid in"
    once = " ± ".join(rarity(each / fee.paid_in) for each in fee.up_front)
    rows = [
        ("Paid once", f"{once} of {base}"),
        ("Or each year", f"{' ± '.join(map(rarity, fee.running))} of the value"),
    ]
    failed = ("Priced paths that fail", f"{fee.failures:,} of {fee.paths:,}")
    title = (
        "The fair fee, with its standard error" if fee.failures else "The fair fee is too small to measure"
    )
    show_rows(f"{title}\n{fund}", [*(rows if fee.failures else []), failed])


def horizon(typed: Typed) -> float:
    if typed["horizon"] is None:
        raise InputError("give --horizon, the fund's life in years, such as --horizon 5")
    return typed["horizon"]


def _ask(function: Callable[..., Found], typed: Typed, *own: str) -> tuple[Found, str]:
    """The function's answer, whose notes and JSON it prints, and the fund in words."""
    preset, values, years = typed["strategy"], parameters(typed), horizon(typed)
    strategy = build_strategy(preset, values)
    prices, keywords = load_terms(typed, rate_required=True)
    terms: dict[str, Any] = {key: typed[key] for key in ("start", "end", "frequency", *own)}
    with working("Running the fund"):
        found = function(prices, preset, horizon=years, **keywords, **terms, **values)
    tell_notes(found.notes, keywords)
    if typed["json"]:
        print(found.model_dump_json(indent=2))
    life = f"{counted(years, 'year')}, traded {typed['frequency']}"
    return found, f"{description(preset, strategy, {'guarantee': None})}; {life}"

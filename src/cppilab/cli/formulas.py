"""What `cppilab option` and `cppilab bounds` print."""

import math
from typing import Any

from pydantic import Field

from cppilab.analytics.bounds import multiple_bounds
from cppilab.analytics.fund import Fund
from cppilab.analytics.options import Kind, Pricing, option_greeks, protected_note
from cppilab.api.outset import Outset, outset
from cppilab.cli.inputs import Typed, load_prices, load_rates, parameters
from cppilab.cli.risks import horizon
from cppilab.cli.terminal import show_rows, tell, working
from cppilab.core.errors import InputError
from cppilab.core.frequency import STEP_NAME
from cppilab.core.spec import Spec, parse
from cppilab.core.text import counted, listed, setting
from cppilab.measures.estimate import Estimate
from cppilab.models.diffusion import Diffusion
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_values
from cppilab.studies.conventions import fed_returns
from cppilab.study_chapter.words import description

_PRICED = ("multiple", "guarantee", "min_exposure", "max_exposure")
_METHODS = {
    "worst_loss": "The sample's worst loss",
    "empirical": "Its own quantile",
    "normal": "A normal law",
    "student": "Student's t",
    "gev": "Block maxima (GEV)",
    "gpd": "A Pareto tail",
}


class _Shares(Spec):
    strike: float = Field(1.0, ge=0, le=100)
    protection: float | None = Field(None, ge=0, le=10)
    volatility: float | None = Field(None, ge=0, le=5)
    limit: float = Field(0.01, gt=0, lt=1)


def show_option(typed: Typed) -> None:
    kind: Kind = "put" if typed["put"] else "call"
    shares = _shares(typed)
    given = {"kind": "gbm", "drift": 0, "volatility": shares.volatility}
    model = "merton" if shares.volatility is None else given
    keywords = load_rates(typed, required=True) | parameters(typed)
    today = _outset(typed, typed["strategy"], keywords, models=[model], paths=typed["paths"])
    strategy, years, usual = today.fund(), today.years, Strategy()
    if other := [
        key for key, x in used_values(strategy).items() if key not in _PRICED and x != getattr(usual, key)
    ]:
        raise InputError(
            f"{listed(other)}: options are priced on standard CPPI, with only {listed(_PRICED)}. "
            "`cppilab fee` prices the guarantee of any fund."
        )
    with working("Pricing"):
        scenario, notes = today.scenario(typed["seed"])
        market = scenario.model
        assert isinstance(market, Diffusion)
        fund = Fund(strategy.multiple, strategy.guarantee, years, today.prospect.zero_rate(years))
        limits = strategy.min_exposure, strategy.max_exposure
        pricing = Pricing(
            fund, market.volatility, today.study.life, market.jumps, *limits, scenario.paths, scenario.seed
        )
        note = (
            None if shares.protection is None else protected_note(pricing, shares.protection, shares.strike)
        )
        greeks = option_greeks(pricing, shares.strike, kind)
    jumps = f"{market.jumps.intensity:.3g} jumps a year, fitted to the prices" if market.jumps else "no jumps"
    basis = f"The rate stays at {fund.rate:.2%}. The volatility is {market.volatility:.1%}, with {jumps}."
    tell([basis, *(each for each in notes if each not in today.prospect.notes)], "note: ")
    show_rows(
        f"A {kind} at {setting(shares.strike)} in {counted(round(years, 2), 'year')}, on a fund of 1, with standard "
        f"errors\n{description(typed['strategy'], strategy, {'guarantee': None})}",
        [(name.capitalize(), _shown(each, ".4f")) for name, each in greeks._asdict().items()],
    )
    if note and shares.protection is not None:
        rows = [("Its bond", f"{note.bond: .4f}"), ("Left for calls", f"{1 - note.bond: .4f}")]
        title = f"\nA note that costs 1 and repays at least {setting(shares.protection)}"
        show_rows(title, [*rows, ("Share of the gains above the strike", _shown(note.participation, ".2%"))])


def show_bounds(typed: Typed) -> None:
    limit, today = _shares(typed).limit, _outset(typed, "standard", load_rates(typed), guarantee=0, paths=2)
    study, returns = today.study, fed_returns(today.sample.to_numpy())
    cash = math.exp(today.prospect.zero_rate(today.years) / study.steps_per_year)
    with working("Fitting"):
        found = multiple_bounds(returns, study.life, limit, cash_growth=cash)
    caveat = "The bounds take steps as independent and the fits as exact. `cppilab design` does neither."
    tell([*today.notes, caveat], "note: ")
    rows = [
        (
            _METHODS[name],
            *((f"{each.multiple:.1f}", f"{each.loss:.1%}") if each.multiple else "––"),
            each.note,
        )
        for name, each in found.items()
    ]
    title = (
        f"The highest multiple for a chance of {setting(limit)} of a breach in {counted(today.years, 'year')}, "
        f"from {len(returns):,} {study.frequency} returns"
    )
    show_rows(title, rows, ("By", "Multiple", f"Fall in a {STEP_NAME[study.frequency]}", ""))


def _shares(typed: Typed) -> _Shares:
    return parse(_Shares, {key: typed[key] for key in _Shares.model_fields if key in typed})


def _outset(typed: Typed, preset: str, keywords: dict[str, Any], **settings: Any) -> Outset:
    when = {key: typed[key] for key in ("start", "end", "frequency")}
    settings |= {"guarantee": keywords.pop("guarantee")} if "guarantee" in keywords else {}
    return outset(load_prices(typed), preset, keywords, horizon=horizon(typed), **when, **settings)


def _shown(estimate: Estimate, style: str) -> str:
    return f"{estimate.value: z{style}} ± {estimate.error:{style}}"

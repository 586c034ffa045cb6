"""The paper's conclusions, tested on paired differences."""

import math
from itertools import groupby
from typing import NamedTuple

from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import judge_claim, judged, untested
from cppilab.papers.lacoste_longin.funds import ASSET, Variant, variants
from cppilab.papers.lacoste_longin.measures import MEASURES, estimates
from cppilab.papers.lacoste_longin.settings import FinalValues
from cppilab.papers.lacoste_longin.weekly import STUDY, TRADED, traded
from cppilab.report.model import Finding
from cppilab.studies.results import Results


class _Claim(NamedTuple):
    text: str
    comparison: str
    measures: tuple[str, ...]
    scope: str
    sign: int = 1
    above: float = 0.0
    """The claim is made only for limits above this."""


_CLAIMS = (
    _Claim(
        "By mean and standard deviation the option method is the more efficient, unless b is under about 30%.",
        "sd",
        ("mean",),
        "Option less cushion, at equal standard deviation.",
        sign=-1,
        above=0.3,
    ),
    _Claim(
        "By top quantile and standard deviation the cushion method is the more efficient.",
        "sd",
        ("q95", "q99"),
        "Cushion less option, at equal standard deviation.",
    ),
    _Claim(
        "By mean and mean absolute deviation the cushion method is the more efficient.",
        "mad",
        ("mean",),
        "Cushion less option, at equal mean absolute deviation.",
    ),
    _Claim(
        "The cushion method has the fatter tails.",
        "same_limit",
        ("excess_kurt",),
        "Cushion less option, with K′ = b.",
    ),
    _Claim(
        "The option method has the higher top 5% quantile.",
        "same_limit",
        ("q95",),
        "Option less cushion, with K′ = b.",
        -1,
    ),
    _Claim(
        "The cushion method has the higher top 1% quantile.",
        "same_limit",
        ("q99",),
        "Cushion less option, with K′ = b.",
    ),
    _Claim(
        "A looser limit raises both the mean and the standard deviation.",
        "looser",
        ("mean", "sd"),
        "Each fund less the one with the next tighter limit.",
    ),
)


def findings(results: Results) -> list[Finding]:
    """The conclusions of sections 3 to 5."""
    return [*(_test(results, claim) for claim in _CLAIMS), _ranking(results), _guarantee(results)]


def _test(results: Results, claim: _Claim) -> Finding:
    found = estimates(results.experiment("final_values")["differences"])
    differences = {
        f"{fund.label} ({MEASURES[name].label.lower()})": Estimate(claim.sign * each.value, each.error)
        for fund in variants(results.settings("final_values", FinalValues))
        for name in claim.measures
        if fund.limit > claim.above
        and (each := found.get((claim.comparison, fund.key, name)))
        and math.isfinite(each.value)
    }
    form = ".2f" if "excess_kurt" in claim.measures else ".2%"
    return judge_claim(claim.text, differences, form, claim.scope)


def _ranking(results: Results) -> Finding:
    payoffs = results.experiment("illustrations")["payoffs"].set_index(ASSET)
    ahead = payoffs[Variant("cushion", math.inf).key] > payoffs[Variant("option", math.inf).key]
    stretches = [
        ("cushion" if leads else "option", list(prices))
        for leads, prices in groupby(ahead.index, key=ahead.__getitem__)
    ]
    spans = "; ".join(
        f"the {name} fund from {prices[0]:.0%} to {prices[-1]:.0%}" for name, prices in stretches
    )
    return Finding(
        claim="The cushion method does better in poor and in very good markets, and the option method in between.",
        verdict="holds" if [name for name, _ in stretches] == ["cushion", "option", "cushion"] else "fails",
        evidence=f"Exact payoffs with no limits. By the asset's final price, the higher is: {spans}.",
    )


def _guarantee(results: Results) -> Finding:
    claim = "Both methods meet the guarantee, also when they are traded at intervals."
    if (found := results.study(STUDY)) is None:
        return untested(claim)
    worst = {
        label: max(found.estimate(name, "shortfall").value for name, _ in funds)
        for allocation, label in TRADED.items()
        if (funds := traded(found, allocation))
    }
    counts = "; ".join(f"{label.lower()}, {share * found.study.paths:,.0f}" for label, share in worst.items())
    return judged(
        claim,
        [not share for share in worst.values()],
        (
            "Our own test: the paper assumes continuous trading or a bought option, and then both do. With "
            f"{found.study.frequency} trading, the most of {found.study.paths:,} simulated paths on which a fund "
            f"ends under the guarantee is: {counts}."
        ),
    )

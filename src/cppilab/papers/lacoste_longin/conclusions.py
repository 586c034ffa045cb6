"""The paper's conclusions, tested on paired differences."""

import math
from collections.abc import Callable
from itertools import groupby, product

from cppilab.core.text import listed
from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import Claim, Test, all_above
from cppilab.papers.contents import simulated
from cppilab.papers.lacoste_longin.funds import ASSET, MEASURES, UNLIMITED, Variant, estimates, variants
from cppilab.papers.lacoste_longin.settings import FinalValues
from cppilab.papers.lacoste_longin.trading import STUDY, TRADED, traded
from cppilab.studies.results import Results


def _leads(
    clause: str, comparison: str, *names: str, sign: int = 1, above: float = 0
) -> Callable[[Results], Test]:
    """A test of one of the experiment's comparisons in some measures, for the funds with a limit `above` a level."""

    def test(results: Results) -> Test:
        found, leads = estimates(results.experiment("final_values")["differences"]), {}
        for fund, name in product(variants(results.settings("final_values", FinalValues)), names):
            each = found.get((comparison, fund.key, name))
            if each and math.isfinite(each.value) and fund.limit > above:
                measure = f"in the {MEASURES[name].label.lower()} " * (len(names) > 1)
                leads[f"{measure}for {fund.label}"] = Estimate(sign * each.value, each.error)
        return all_above(clause, leads, MEASURES[names[0]].format)

    return test


def _ranking(results: Results) -> Test:
    payoffs = results.experiment("illustrations")["payoffs"].set_index(ASSET)
    ahead = payoffs[UNLIMITED.key] > payoffs[Variant("option", math.inf).key]
    spans = [
        ("cushion" if leads else "option", next(prices))
        for leads, prices in groupby(ahead.index, ahead.__getitem__)
    ]
    words = [f"the {name} fund from {price:.0%}" for name, price in spans[1:]]
    return [[name for name, _ in spans] == ["cushion", "option", "cushion"]], (
        f"With no limits, the {spans[0][0]} fund pays more at low final prices, {listed(words)} of the first price."
    )


def _guarantee(results: Results) -> Test:
    found = simulated(results, STUDY)
    worst = {
        label: max(found.estimate(name, "shortfall").value for name in names) * found.study.paths
        for allocation, label in TRADED.items()
        if (names := traded(found, allocation).values())
    }
    counts = listed([f"{count:,.0f} with the {label.lower()}" for label, count in worst.items()])
    return [not count for count in worst.values()], (
        f"Of {found.study.paths:,} paths with {found.study.frequency} trading, the worst fund ends short on {counts}."
    )


CLAIMS = [
    Claim(
        "The cushion method does better in poor and in very good markets, and the option method in between.",
        "section 3.1",
        _ranking,
    ),
    Claim(
        "A looser limit raises both the mean and the standard deviation.",
        "section 3.3",
        _leads("Going to the next looser limit raises them", "looser", "mean", "sd"),
    ),
    Claim(
        "The cushion method has the fatter tails.",
        "sections 3.3 and 5",
        _leads(
            "With K′ = b, and the closed form for b = ∞, its kurtosis is higher", "same_limit", "excess_kurt"
        ),
        main="the cushion's fatter tail",
    ),
    Claim(
        "The option method has the higher top 5% quantile.",
        "section 3.3",
        _leads("With K′ = b, it is higher", "same_limit", "q95", sign=-1),
    ),
    Claim(
        "The cushion method has the higher top 1% quantile.",
        "section 3.3",
        _leads("With K′ = b, it is higher", "same_limit", "q99"),
    ),
    Claim(
        "By mean and standard deviation the option method is the more efficient, unless b is under about 30%.",
        "section 4.1",
        _leads("At equal risk, the option fund's mean is higher", "sd", "mean", sign=-1, above=0.3),
        main="the option's lead by mean and variance",
    ),
    Claim(
        "By top quantile and standard deviation the cushion method is the more efficient.",
        "section 4.2",
        _leads("At equal risk, the cushion fund is ahead", "sd", "q95", "q99"),
    ),
    Claim(
        "By mean and mean absolute deviation the cushion method is the more efficient.",
        "section 4.3",
        _leads("At equal risk, the cushion fund's mean is higher", "mad", "mean"),
    ),
    Claim("Both methods still meet the guarantee when they are traded at intervals.", "", _guarantee),
]

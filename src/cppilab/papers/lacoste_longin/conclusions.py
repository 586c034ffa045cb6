"""The paper's conclusions, tested on paired differences."""

import math
from itertools import groupby

from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import judge_claim, judged, listed, untested
from cppilab.papers.lacoste_longin.funds import ASSET, MEASURES, UNLIMITED, Variant, estimates, variants
from cppilab.papers.lacoste_longin.settings import FinalValues
from cppilab.papers.lacoste_longin.trading import STUDY, TRADED, traded
from cppilab.report.model import Finding
from cppilab.studies.results import Results


def findings(results: Results) -> dict[str, Finding]:
    """In the paper's order, then our own question."""
    found = estimates(results.experiment("final_values")["differences"])
    funds = variants(results.settings("final_values", FinalValues))

    def leads(comparison: str, *names: str, sign: int = 1, above: float = 0) -> dict[str, Estimate]:
        return {
            f"in the {MEASURES[name].label.lower()} " * (len(names) > 1) + f"for {fund.label}": Estimate(
                sign * each.value, each.error
            )
            for fund in funds
            for name in names
            if (each := found.get((comparison, fund.key, name)))
            and math.isfinite(each.value)
            and fund.limit > above
        }

    return {
        "the ranking by market": _ranking(results),
        "the effect of the limits": judge_claim(
            "A looser limit raises both the mean and the standard deviation.",
            leads("looser", "mean", "sd"),
            ".2%",
            "Going to the next looser limit raises them",
            "section 3.3",
        ),
        "the cushion's fatter tails": judge_claim(
            "The cushion method has the fatter tails.",
            leads("same_limit", "excess_kurt"),
            ",.1f",
            "With K′ = b, and the closed form for b = ∞, its kurtosis is higher",
            "sections 3.3 and 5",
        ),
        "the option's higher top 5%": judge_claim(
            "The option method has the higher top 5% quantile.",
            leads("same_limit", "q95", sign=-1),
            ".1%",
            "With K′ = b, it is higher",
            "section 3.3",
        ),
        "the cushion's higher top 1%": judge_claim(
            "The cushion method has the higher top 1% quantile.",
            leads("same_limit", "q99"),
            ".1%",
            "With K′ = b, it is higher",
            "section 3.3",
        ),
        "the option's lead by mean and variance": judge_claim(
            "By mean and standard deviation the option method is the more efficient, unless b is under about 30%.",
            leads("sd", "mean", sign=-1, above=0.3),
            ".2%",
            "At equal risk, the option fund's mean is higher",
            "section 4.1",
        ),
        "the cushion's lead by top quantiles": judge_claim(
            "By top quantile and standard deviation the cushion method is the more efficient.",
            leads("sd", "q95", "q99"),
            ".1%",
            "At equal risk, the cushion fund is ahead",
            "section 4.2",
        ),
        "the cushion's lead by absolute deviation": judge_claim(
            "By mean and mean absolute deviation the cushion method is the more efficient.",
            leads("mad", "mean"),
            ".2%",
            "At equal risk, the cushion fund's mean is higher",
            "section 4.3",
        ),
        "trading at intervals": _guarantee(results),
    }


def _ranking(results: Results) -> Finding:
    payoffs = results.experiment("illustrations")["payoffs"].set_index(ASSET)
    ahead = payoffs[UNLIMITED.key] > payoffs[Variant("option", math.inf).key]
    spans = [
        ("cushion" if leads else "option", list(prices))
        for leads, prices in groupby(ahead.index, ahead.__getitem__)
    ]
    words = [f"the {name} fund from {prices[0]:.0%}" for name, prices in spans[1:]]
    return judged(
        "The cushion method does better in poor and in very good markets, and the option method in between.",
        [[name for name, _ in spans] == ["cushion", "option", "cushion"]],
        f"With no limits, the {spans[0][0]} fund pays more at low final prices, {listed(words)} of the first price.",
        "section 3.1",
    )


def _guarantee(results: Results) -> Finding:
    claim = "Both methods still meet the guarantee when they are traded at intervals."
    if (found := results.study(STUDY)) is None:
        return untested(claim, ours=True)
    worst = {
        label: max(found.estimate(name, "shortfall").value for name in names) * found.study.paths
        for allocation, label in TRADED.items()
        if (names := traded(found, allocation).values())
    }
    counts = listed([f"{count:,.0f} with the {label.lower()}" for label, count in worst.items()])
    trading = f"Of {found.study.paths:,} paths with {found.study.frequency} trading"
    evidence = f"{trading}, the worst fund ends short on {counts}."
    return judged(claim, [not count for count in worst.values()], evidence, ours=True)

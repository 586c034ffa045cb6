"""The paper's conclusions, and two questions of our own. The evidence quotes the `described` reading."""

import math
from collections.abc import Callable
from itertools import permutations, product
from statistics import NormalDist

from cppilab.core.text import listed, setting
from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Z95
from cppilab.papers.benameur_prigent_2014.constant import gap_probabilities
from cppilab.papers.benameur_prigent_2014.funds import level, on_history, threshold_label
from cppilab.papers.benameur_prigent_2014.model import SYMBOLS
from cppilab.papers.benameur_prigent_2014.multiples import STATED, traced
from cppilab.papers.benameur_prigent_2014.settings import GapProbabilities, History, ShortfallFunction
from cppilab.papers.benameur_prigent_2014.simulations import LOWER, QUANTILE_FUNDS, finals_of
from cppilab.papers.claims import OUTCOMES, Claim, Test, all_above, signed, verdict
from cppilab.papers.contents import simulated
from cppilab.papers.finals import Finals
from cppilab.papers.readings import READINGS
from cppilab.studies.results import Results

_ALMOST_SURELY = 0.95
_QUANTILE, _SHORTFALL = "section 4, quantile condition", "section 4, expected shortfall"


def _gap_risk(results: Results) -> Test:
    settings, stated = (
        results.settings("gap_probabilities", GapProbabilities),
        gap_probabilities(results)["exact"],
    )
    cells = product(enumerate(settings.cases), settings.frequencies.items())
    checks = [
        stated["described", place, name] > stated["described", other, its_name]
        for ((place, case), (name, steps)), ((other, its), (its_name, its_steps)) in permutations(cells, 2)
        if case.drift == its.drift
        and case.multiple >= its.multiple
        and case.volatility >= its.volatility
        and steps <= its_steps
    ]
    return checks, f"By the paper's own formula this is so in {sum(checks)} of {len(checks)} pairs of cells."


def _significance(results: Results) -> Test:
    estimates = simulated(results, "described").fit().estimates
    ratios = {
        SYMBOLS[each.name]: each.value / each.error
        for each in estimates
        if each.error and each.name in SYMBOLS
    }
    if len(ratios) < len(SYMBOLS):
        return [], ""
    weakest = min(ratios, key=lambda symbol: abs(ratios[symbol]))
    return [*(abs(ratio) > Z95 for ratio in ratios.values()), ratios["ξ"] < 0], (
        f"With robust errors, the t ratio of ξ is {signed(ratios['ξ'], '.1f')}. The weakest is "
        f"{signed(ratios[weakest], '.1f')}, for {weakest}."
    )


def _range(results: Results, name: str) -> str:
    """Where a rule's multiples lie in nine weeks of ten."""
    return " to ".join(f"{each:.1f}" for each in traced(results, name, "described").quantile([0.05, 0.95]))


def _zero_breaks(results: Results) -> Test:
    found, (lowest, highest) = simulated(results, "described"), STATED["quantile_0"]
    if f"constant_{lowest}" not in found.study.strategies:
        return [], ""
    share, paths = found.estimate(f"constant_{lowest}", "breach").value, found.study.paths
    weeks, middle = on_history(results, "weeks", "published"), math.sqrt(lowest * highest)
    needed = NormalDist().cdf(((math.log1p(-1 / middle) - weeks["mean"]) / weeks["volatility"]).median())
    return [probability_interval(round(share * paths), paths)[0] >= _ALMOST_SURELY], (
        f"Even m = {lowest} breaks it on {share:.1%} of {paths:,} paths. But such multiples need a level of about "
        f"{needed:.0%} a week, which the paper does not state. At {level(results, 'described')}, L = 0 gives "
        f"{_range(results, 'quantile_0')} and breaks it on {found.estimate('quantile_0', 'breach').value:.1%}."
    )


def _minimum(results: Results) -> Test:
    settings = results.settings("shortfall_function", ShortfallFunction)
    curves = results.experiment("shortfall_function")["curves"].query("law == 'Normal'").set_index("multiple")
    best = curves.groupby(["keep", "volatility"])["shortfall"].idxmin().unstack()
    at_bound, above = (best[best.index < 1].to_numpy() == settings.min_multiple).ravel(), best[best.index > 1]
    # A minimum that has reached an end of the interval cannot move further.
    moves = [not (above.diff(axis=1) > 0).any(axis=None), not (above.diff() < 0).any(axis=None)]
    falls = [
        f"from {row[0]:.1f} to {row[-1]:.1f} for {threshold_label(keep)}"
        for keep, row in zip(above.index, above.to_numpy(), strict=True)
    ]
    return [*at_bound, *moves], (
        f"Under the cushion, {at_bound.sum()} of {at_bound.size} curves are least at the lowest multiple. As the "
        f"volatility rises, the best multiple goes {listed(falls)}."
    )


def _shortfall_range(results: Results) -> Test:
    multiples = traced(results, "shortfall_0", "described")
    return [multiples.nunique() > 1 and all(multiples.between(*STATED["shortfall_0"]))], (
        f"The shortfall rises with the multiple, so the rule takes the lowest allowed, {multiples.mode()[0]:g}, in "
        f"{(multiples == multiples.mode()[0]).mean():.0%} of weeks. We cannot explain the range. The paper gives the "
        f"same one for L = 1.1·C, where we find {_range(results, 'shortfall_110')}."
    )


def _no_dominance(finals: Finals) -> Test:
    funds = finals.found.study.at({})
    leads = {
        f"for {finals.versus(pair)} with {setting(funds[pair[0]].guarantee)} guaranteed": finals.largest_lead(
            pair
        )
        for names in (QUANTILE_FUNDS, LOWER)
        for pair in permutations(names, 2)
    }
    return all_above("Either fund of a pair is ahead somewhere", leads)


def _kept_more_often(finals: Finals) -> Test:
    guarantee = finals.found.study.guarantee
    leads = {
        f"for {finals.labels[name]}": finals.lead((name, "constant_7"), guarantee)
        for name in QUANTILE_FUNDS[2:]
    }
    return all_above("It is kept more often", leads, ".2%")


def _simulated(text: str, section: str, test: Callable[[Finals], Test]) -> Claim:
    """A claim on final values, tested in both readings because the paper does not state its level."""

    def in_both(results: Results) -> Test:
        published, described = (test(finals_of(results, each)) for each in READINGS)
        own, other = (OUTCOMES[verdict(supports)] for supports, _ in (described, published))
        levels = (
            f" So at {level(results, 'described')} it {own}, but at {level(results, 'published')} it {other}, and "
            "the paper does not state its level."
        )
        return [*described[0], *published[0]], described[1] + levels * (own != other)

    return Claim(text, section, in_both, READINGS)


def _backtests(results: Results) -> Test:
    found, checks, words = on_history(results, "measures", "described"), [], []
    for guarantee in results.settings("history", History).guarantees:
        funds = found[found["guarantee"] == guarantee].set_index("strategy")
        finals, held = funds["final"], funds["least_cushion"] > 0
        rules = ["quantile_85", "shortfall_110"]
        checks += [not held["constant_6"], *(held[rules] & (finals[rules] > finals["constant_3"]))]
        words.append(
            f"With {setting(guarantee)} guaranteed, m = 6 {'holds' if held['constant_6'] else 'breaks'} the floor; the "
            f"two rules end at {listed([f'{each:.1%}' for each in finals[rules]])}, and m = 3 at "
            f"{finals['constant_3']:.1%}."
        )
    return checks, " ".join(words)


def _promise(results: Results) -> Test:
    from scipy.special import bdtrc

    weeks = on_history(results, "weeks", "described").query("tested")
    misses, chance = int((weeks["realised"] < weeks["quantile"]).sum()), weeks["level"].iloc[0]
    return [not misses or bdtrc(misses - 1, len(weeks), chance) > 0.05], (
        f"The return fell under it in {misses} of {len(weeks)} weeks, where the model expects "
        f"{len(weeks) * chance:.2g}."
    )


CLAIMS = [
    Claim(
        "Gap risk rises with the multiple and the volatility, and falls with more frequent trading.",
        "section 4, independent returns",
        _gap_risk,
    ),
    Claim(
        "Every EGARCH term is significant, and ξ is negative.",
        "section 4, estimation",
        _significance,
        ["described"],
    ),
    Claim(
        "With L = 0 the quantile rule's multiples of 30 to 60 break the floor almost surely.",
        _QUANTILE,
        _zero_breaks,
        ["described"],
    ),
    _simulated(
        "Among m = 3, m = 7, L = 0.6·C and L = 0.8·C, no fund dominates another.", _QUANTILE, _no_dominance
    ),
    _simulated(
        "L = 0.8·C beats m = 7 and L = 0.6·C for final values from 100 to 120.",
        _QUANTILE,
        lambda finals: finals.ahead(
            [("quantile_80", "constant_7"), ("quantile_80", "quantile_60")], (1.05, 1.1, 1.15, 1.2)
        ),
    ),
    _simulated(
        "L = 0.8·C beats m = 3 for final values from 120 to 200.",
        _QUANTILE,
        lambda finals: finals.ahead([("quantile_80", "constant_3")], (1.2, 1.4, 1.7, 2.0)),
    ),
    Claim(
        "The shortfall is least at the lowest multiple if L is under the cushion. Otherwise the best multiple "
        "falls with the volatility and rises with L.",
        "section 3, criterion B3",
        _minimum,
    ),
    Claim(
        "With L = 0 the shortfall multiple moves between 1.5 and 4.5.",
        _SHORTFALL,
        _shortfall_range,
        ["weekly"],
    ),
    _simulated(
        "That fund is safer than m = 3 and m = 6, and gains less in a rise.",
        _SHORTFALL,
        lambda finals: finals.ahead(
            [("shortfall_0", "constant_3"), ("shortfall_0", "constant_6")], [1.05], [1.4]
        ),
    ),
    _simulated(
        "Raising the shortfall rule's L from 1.05·C to 1.1·C captures more of a rise, at more risk.",
        _SHORTFALL,
        lambda finals: finals.ahead([("shortfall_110", "shortfall_105")], [1.4], [1.1]),
    ),
    Claim(
        "From 2006 to 2011, m = 6 breaks the floor, while both conditional multiples hold it and beat m = 3.",
        "section 4, the S&P 500",
        _backtests,
        ["weekly"],
        main="the conditional multiples' lead from 2006 to 2011",
    ),
    _simulated("The quantile rule keeps the guarantee more often than m = 7.", "", _kept_more_often),
    Claim("The quantile Z keeps its promise from 2006 to 2011.", "", _promise, ["weekly"]),
]

"""The paper's conclusions. It argues from distribution functions, so those are what we compare."""

from collections.abc import Callable

from cppilab.core.text import listed
from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Estimate
from cppilab.papers.benameur_prigent_2011.funds import STUDY, VARIED, labels, named, original_floor
from cppilab.papers.benameur_prigent_2011.settings import BASELINE, GAP_PATHS, Backtests, Funds
from cppilab.papers.benameur_prigent_2011.simulations import GOOD, POOR, compared_funds, extremes, rivals
from cppilab.papers.claims import Claim, Test, all_above, signed
from cppilab.papers.finals import Finals
from cppilab.studies.results import Results


def _global_condition(results: Results) -> Test:
    last = results.experiment("illustrations")["survival"].iloc[-1]
    shares = last.drop(["time", "bound"])
    meets = [
        probability_interval(round(share * GAP_PATHS), GAP_PATHS)[1] >= last["bound"] for share in shares
    ]
    constant = [f"{share:.0%} for m = {name}" for name, share in shares.drop("local").items()]
    return meets, (
        f"The bound is {last['bound']:.0%}. Under A⁰, {shares['local']:.0%} of paths see no gap. Under Aᴸ the share "
        f"is {listed(constant)}, whatever the floor."
    )


def _sign_of_theta(results: Results) -> Test:
    negative = results.experiment("illustrations")["ratios"]["theta"] < 0
    return [0 < negative.mean() < 1], (
        f"θ is negative on {negative.mean():.0%} of the days of Figure 1. It is a quantile of the cushion's growth "
        "given that this is negative, so only its size can follow the risk."
    )


def _drawdowns(funds: Funds, finals: Finals) -> Test:
    first = next(iter(funds.strategies))
    found = (finals.found.estimate(name, "drawdown", versus=first) for name in named(funds, "var_floor"))
    lower = {f"than that of {finals.labels[first]}": Estimate(-value, error) for value, error in found}
    return all_above("Its worst drawdown is on average smaller", lower, ".1%")


def _over_the_floor(funds: Funds, finals: Finals) -> Test:
    return finals.ahead(rivals(funds, "var_floor"), GOOD)


def _no_dominance(funds: Funds, finals: Finals) -> Test:
    pairs = [pair for low, high in extremes(funds, *VARIED) for pair in ((low, high), (high, low))]
    leads = {f"for {finals.versus(pair)}": finals.largest_lead(pair) for pair in pairs}
    return all_above("Either variant of a pair is ahead somewhere", leads)


def _trade_off(*parameters: str) -> Callable[[Funds, Finals], Test]:
    return lambda funds, finals: finals.ahead(extremes(funds, *parameters), POOR, GOOD)


def _less_risk(funds: Funds, finals: Finals) -> Test:
    floor = original_floor(funds)
    leads = {
        f"than {finals.labels[pair[1]]}": finals.lead(pair, floor) for pair in rivals(funds, "fixed_margin")
    }
    return all_above("It ends under the original floor less often", leads)


def _better_results(funds: Funds, finals: Finals) -> Test:
    pairs = rivals(funds, "fixed_margin")
    medians = {f"against {finals.labels[pair[1]]}": finals.median_lead(pair) for pair in pairs}
    middle, curves = all_above("Its median is higher", medians), finals.ahead(pairs, (*POOR, *GOOD))
    return [*middle[0], *curves[0]], f"{middle[1]} {curves[1]}"


def _before_the_crisis(results: Results) -> Test:
    settings, found = results.settings("backtests", Backtests), results.experiment("backtests")["measures"]
    gains = found.query("reading == 'described'").set_index("strategy")["at_peak"]
    others = named(settings, "standard", "fixed_margin")
    words = [f"{signed(gains[name], '.1%')} for {labels(settings)[name]}" for name in others]
    return [gains[BASELINE] > gains[name] for name in others], (
        f"By the index's peak it has gained {signed(gains[BASELINE], '.1%')}, against {listed(words)}."
    )


def _in_the_crisis(results: Results) -> Test:
    found = results.experiment("backtests")["measures"].query("reading == 'described'")
    own = found[found["strategy"] == BASELINE].iloc[0]
    end = f"{own['shortfall_size']:.2%} of the capital under" if own["shortfall"] else "at or above"
    return [
        own["weeks_below"] > 0
    ], f"It is under it for {own['weeks_below']} weeks, and ends {end} the guarantee."


def _simulated(
    text: str, test: Callable[[Funds, Finals], Test], section: str = "section V.B", main: str = ""
) -> Claim:
    return Claim(text, section, lambda results: test(*compared_funds(results)), [STUDY], main)


CLAIMS = [
    Claim(
        "Either local condition keeps the cushion positive for T steps with a probability of at least (1 − ε)ᵀ.",
        "section III.B",
        _global_condition,
        ["weekly"],
    ),
    Claim(
        "The sign of θ picks out the dates on which a fall is expected.",
        "section IV.A",
        _sign_of_theta,
        ["daily"],
    ),
    _simulated("The VaR floor protects against drawdowns.", _drawdowns, "abstract"),
    _simulated("The VaR margin performs better than the general VaR floor.", _over_the_floor),
    _simulated("No choice of L, ε or m dominates another.", _no_dominance),
    _simulated(
        "A low threshold L does better from 90 to 105, and worse from 105 to 200.", _trade_off("threshold")
    ),
    _simulated("The same holds for ε and for m.", _trade_off("quantile", "multiple")),
    _simulated(
        "The VaR margin takes less risk than one that releases a fixed proportion γ.",
        _less_risk,
        main="the VaR margin's lower risk",
    ),
    _simulated(
        "It also gives better results than a fixed proportion.",
        _better_results,
        main="its lead over fixed proportions",
    ),
    Claim(
        "Before the crisis the VaR margin is ahead of the fixed proportions and of standard CPPI.",
        "sections V.C and VI",
        _before_the_crisis,
        ["history"],
    ),
    Claim("During the crisis it falls below the original floor.", "section VI", _in_the_crisis, ["history"]),
]

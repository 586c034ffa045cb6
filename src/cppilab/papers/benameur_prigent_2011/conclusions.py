"""The paper's conclusions: on paired differences where they concern simulations, and on the one history."""

from collections.abc import Iterator

from cppilab.measures.estimate import Estimate
from cppilab.papers.benameur_prigent_2011.backtest_table import backtest_frame
from cppilab.papers.benameur_prigent_2011.comparisons import OUTCOMES, Comparisons
from cppilab.papers.benameur_prigent_2011.funds import STUDY, label, named, varying
from cppilab.papers.benameur_prigent_2011.settings import BASELINE, Backtests
from cppilab.papers.claims import judge_claim, judged, untested
from cppilab.report.model import Finding
from cppilab.studies.results import Results, StudyResults

_SCOPE = "Simulated, under the parameters that we chose."
_CLAIMS = {
    "general": "The VaR margin performs better than the general VaR floor.",
    "better": "The VaR proportion gives better results than a fixed one.",
    "safer": "The VaR proportion takes less risk than a fixed one.",
    "threshold": "A low threshold L does better among poor outcomes and worse among good ones, so neither dominates.",
    "others": "The same trade-off holds for ε and for m.",
    "protects": "The VaR floor protects against drawdowns.",
}
_Term = tuple[str, str, str, int]
"""Two strategies and an outcome, with +1 if the first is claimed to have more of it and −1 if less."""


def findings(results: Results) -> list[Finding]:
    """The claims of sections IV to VI."""
    found = results.study(STUDY)
    differences = _differences(found) if found else {}
    simulated = [judge_claim(text, differences.get(key, {}), ".2%", _SCOPE) for key, text in _CLAIMS.items()]
    return [*simulated, *_on_history(results), _sign_of_theta(results)]


def _differences(found: StudyResults) -> dict[str, dict[str, Estimate]]:
    study = Comparisons(found)
    funds, fixed = study.funds, named(study.funds, "fixed_margin")

    def trade_off(*parameters: str) -> Iterator[_Term]:
        for names in (list(varying(funds, parameter)) for parameter in parameters):
            if len(names) > 1:
                yield from ((names[0], names[-1], "low", 1), (names[0], names[-1], "high", -1))

    def paired(first: str, second: str, outcome: str, sign: int) -> tuple[str, Estimate]:
        more, less = (first, second)[::sign]
        text = f"{label(funds, more)} less {label(funds, less)} ({OUTCOMES[outcome].label.lower()})"
        return text, study.difference(more, less, outcome)

    terms: dict[str, list[_Term]] = {
        "general": [(BASELINE, name, "final", 1) for name in named(funds, "var_floor")],
        "better": [(BASELINE, name, "final", 1) for name in fixed],
        "safer": [(BASELINE, name, outcome, -1) for name in fixed for outcome in ("below", "depth")],
        "threshold": list(trade_off("threshold")),
        "others": list(trade_off("quantile", "multiple")),
    }
    first = next(iter(funds.strategies))
    drawdowns = {
        f"{label(funds, first)} less {label(funds, name)} (maximum drawdown)": Estimate(-value, error)
        for name in named(funds, "var_floor")
        if name != first
        for value, error in [found.estimate(name, "drawdown", versus=first)]
    }
    return {key: dict(paired(*term) for term in each) for key, each in terms.items()} | {
        "protects": drawdowns
    }


def _on_history(results: Results) -> list[Finding]:
    before = "Before the crisis the VaR margin is ahead of the fixed proportions and of standard CPPI."
    during = "During the crisis the VaR margin falls below the original floor."
    settings, frame = (
        results.settings("backtests", Backtests),
        backtest_frame(results, "measures", "described"),
    )
    if frame is None:
        return [untested(claim) for claim in (before, during)]
    rows = {row["strategy"]: row for row in frame.to_dict("records")}
    own, rivals = rows[BASELINE], named(settings, "standard", "fixed_margin")
    ahead = [own["at_peak"] > rows[name]["at_peak"] for name in rivals]
    returns = "; ".join(
        f"{label(settings, name)}: {rows[name]['at_peak']:+.1%}" for name in (BASELINE, *rivals)
    )
    scope = "Described reading. One path, so there is no interval."
    guarantee = f"{own['shortfall_size']:.2%} of the capital under" if own["shortfall"] else "at or above"
    return [
        judged(before, ahead, f"{scope} Returns to the index's peak. {returns.replace(': -', ': −')}."),
        Finding(
            claim=during,
            verdict="holds" if own["weeks_below"] else "fails",
            evidence=f"{scope} It is under it for {own['weeks_below']} weeks, and ends {guarantee} the guarantee.",
        ),
    ]


def _sign_of_theta(results: Results) -> Finding:
    claim = "The sign of θ picks out the dates on which a fall is expected and the floor is constrained."
    if (ratios := results.experiment("illustrations").get("ratios")) is None:
        return untested(claim)
    negative = ratios["theta"] < 0
    return Finding(
        claim=claim,
        verdict="fails" if negative.all() or not negative.any() else "holds",
        evidence=(
            f"θ is negative on {negative.mean():.0%} of the days of Figure 1. It is a quantile of the cushion's growth "
            "given that this is negative, so it cannot be otherwise for m above 1. It is the size of θ that "
            "follows the risk."
        ),
    )

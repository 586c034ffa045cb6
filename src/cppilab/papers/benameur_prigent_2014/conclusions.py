"""The paper's conclusions, tested in the `described` reading."""

from itertools import permutations

from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Z95
from cppilab.papers.benameur_prigent_2014.comparisons import paired_findings
from cppilab.papers.benameur_prigent_2014.gap_table import gap_probabilities
from cppilab.papers.benameur_prigent_2014.history_tables import backtest_measures
from cppilab.papers.benameur_prigent_2014.model_tables import SYMBOLS
from cppilab.papers.benameur_prigent_2014.names import CAPITAL, strategy_label, threshold_label
from cppilab.papers.benameur_prigent_2014.settings import GapProbabilities, ShortfallFunction
from cppilab.papers.benameur_prigent_2014.stored_history import StoredHistory
from cppilab.papers.claims import judged, untested
from cppilab.report.model import Finding
from cppilab.studies.results import Results, StudyResults

_ALMOST_SURELY = 0.95


def findings(results: Results) -> list[Finding]:
    """In the paper's order."""
    return [
        _gap_finding(results),
        _significance(results.study("described")),
        _zero_threshold(results),
        *paired_findings(results),
        _minimum_finding(results),
        _backtest_finding(StoredHistory(results, "described")),
    ]


def _gap_finding(results: Results) -> Finding:
    settings, exact = (
        results.settings("gap_probabilities", GapProbabilities),
        gap_probabilities(results)["exact"],
    )
    stated, printed = exact["described"], exact["published"]
    cells = [
        (number, case, name, steps)
        for number, case in enumerate(settings.cases)
        for name, steps in settings.frequencies.items()
    ]
    checks = [
        stated[number, name] > stated[other, its_name]
        for (number, case, name, steps), (other, its, its_name, its_steps) in permutations(cells, 2)
        if case.drift == its.drift
        and case.multiple >= its.multiple
        and case.volatility >= its.volatility
        and steps <= its_steps
    ]
    gaps = (stated - printed).abs()
    place, trading = gaps.index[gaps.argmax()]
    widest = settings.cases[place]
    return judged(
        "Gap risk rises with the multiple and the volatility, and falls with more frequent trading.",
        checks,
        (
            f"The stated formula agrees in {sum(checks)} of {len(checks)} comparisons between cells. It is furthest "
            f"from the printed convention for m = {widest.multiple:g}, σ = {widest.volatility:.0%} and {trading} "
            f"trading: {stated[place, trading]:.1%} against {printed[place, trading]:.1%}."
        ),
    )


def _significance(found: StudyResults | None) -> Finding:
    claim = "Every EGARCH term is significant, and ξ is negative."
    estimates = found.fit().estimates if found else []
    ratios = {
        SYMBOLS[each.name]: each.value / each.error
        for each in estimates
        if each.error and each.name in SYMBOLS
    }
    if len(ratios) < len(SYMBOLS):
        return untested(claim)
    checks = [abs(ratio) > Z95 for ratio in ratios.values()]
    weakest = min(ratios, key=lambda symbol: abs(ratios[symbol]))
    evidence = (
        f"Described reading: {sum(checks)} of {len(checks)} estimates are significant at 5%, with robust errors. "
        f"The weakest t ratio is {ratios[weakest]:.1f}, for {weakest}. That of ξ is {ratios['ξ']:.1f}."
    )
    return judged(claim, [*checks, ratios["ξ"] < 0], evidence.replace("-", "−"))


def _zero_threshold(results: Results) -> Finding:
    claim = "With L = 0 the quantile multiple breaks the floor almost surely."
    described, published = results.study("described"), results.study("published")
    if not described or not published:
        return untested(claim)
    sentences = []
    for reading, found in (("Described", described), ("Published", published)):
        share, paths = found.estimate("quantile_0", "breach").value, found.study.paths
        low, high = probability_interval(round(share * paths), paths)
        level = found.study.at({})["quantile_0"].level(found.study.life)
        sentences.append(
            f"{reading} reading, at a level of {100 * level:.2g}% a week: it breaks on {share:.2%} of paths "
            f"({low:.2%} to {high:.2%}), and the condition allows {1 - (1 - level) ** found.study.life:.2%}."
        )
    sure = described.estimate("quantile_0", "breach").value >= _ALMOST_SURELY
    return judged(claim, [sure], " ".join(sentences))


def _minimum_finding(results: Results) -> Finding:
    claim = (
        "The shortfall is least at the lowest multiple if L is under the cushion. Otherwise the best multiple "
        "falls with the volatility and rises with L."
    )
    settings = results.settings("shortfall_function", ShortfallFunction)
    best = results.experiment("shortfall_function")["lowest"].pivot(
        index="keep", columns="volatility", values="multiple"
    )
    below, above = best[best.index < 1], best[best.index > 1]
    at_bound = (below.to_numpy() == settings.min_multiple).ravel().tolist()
    # A minimum that has reached an end of the interval cannot move further.
    moves = [
        bool((above.diff(axis=1).fillna(0) <= 0).all(axis=None)),
        bool((above.diff().fillna(0) >= 0).all(axis=None)),
    ]
    sentences = [
        f"Under the cushion, {sum(at_bound)} of {len(at_bound)} curves are least at the lowest multiple."
    ]
    sentences += [
        f"For {threshold_label(keep)} the best multiple goes from {row[0]:.1f} to {row[-1]:.1f} as the weekly "
        f"volatility goes from {best.columns[0]:.1%} to {best.columns[-1]:.1%}."
        for keep, row in zip(above.index, above.to_numpy(), strict=True)
    ]
    return judged(claim, [*at_bound, *moves], " ".join(sentences))


def _backtest_finding(history: StoredHistory) -> Finding:
    claim = (
        "From 2006 to 2011, m = 6 breaks the floor, while both conditional multiples hold it and beat m = 3."
    )
    if not history.frames:
        return untested(claim)
    checks, sentences = [], ["Described reading, on one path, so with no interval."]
    for guarantee in history.settings.guarantees:
        funds = backtest_measures(history, guarantee)
        checks.append(funds["constant_6"]["least_cushion"] < 0)
        checks += [
            funds[name]["least_cushion"] > 0 and funds[name]["final"] > funds["constant_3"]["final"]
            for name in ("quantile_85", "shortfall_110")
        ]
        finals = (
            f"{CAPITAL * fund['final']:.1f} ({strategy_label(history.strategies[name])})"
            for name, fund in funds.items()
        )
        sentences.append(f"With {CAPITAL * guarantee:g} guaranteed, the funds end at {', '.join(finals)}.")
    return judged(claim, checks, " ".join([*sentences, history.breaches()]))

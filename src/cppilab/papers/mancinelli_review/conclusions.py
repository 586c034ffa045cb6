"""The review's claims in the order of its sections, and two questions of our own."""

import math
from collections.abc import Sequence
from itertools import pairwise

from cppilab.core.text import counted, listed, setting
from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Z95
from cppilab.papers.claims import Claim, Test
from cppilab.papers.contents import simulated
from cppilab.papers.mancinelli_review.differences import EXPECTED, MEASURES, compared_presets, differences
from cppilab.papers.mancinelli_review.forecasts import SAMPLES, tests_of
from cppilab.papers.mancinelli_review.formulas import all_checks
from cppilab.papers.mancinelli_review.funds import STUDY, strategy_label
from cppilab.papers.mancinelli_review.settings import Forecasters, JumpPaths
from cppilab.papers.printed import STANDARD_ERRORS
from cppilab.report.cells import Shown
from cppilab.studies.results import Results


def _jumps(results: Results) -> Test:
    settings, gaps = results.settings("jump_paths", JumpPaths), results.experiment("jump_paths")["gaps"]
    fastest = gaps[gaps["interval"] == min(settings.intervals)]
    jumping, smooth = (fastest["hits"][(fastest["continuous"] > 0) == jumps] for jumps in (True, False))
    without = probability_interval(int(max(smooth, default=0)), settings.paths)[1]
    return [probability_interval(int(hits), settings.paths)[0] > without for hits in jumping], (
        f"With {counted(settings.example.trades / min(settings.intervals), 'trade')} a year, "
        f"{jumping.min() / settings.paths:.1%} to {jumping.max() / settings.paths:.1%} of funds end short under the "
        f"models with jumps{f', and under {without:.2%} without' * bool(len(smooth))}."
    )


def _against_standard(
    text: str, section: str, presets: Sequence[str], *measures: str, main: str = ""
) -> Claim:
    """A claim that some presets' funds differ from standard CPPI as `EXPECTED`, under every path model."""

    def test(results: Results) -> Test:
        found, supports, sentences = simulated(results, STUDY), [], []
        funds = {name: preset for name, preset in compared_presets(found).items() if preset in presets}
        for name, preset in funds.items():
            clauses = []
            for measure in measures:
                known = [each for each in differences(found, name, measure) if math.isfinite(each.error)]
                supports += [EXPECTED[preset][measure] * value > Z95 * error for value, error in known]
                clauses += [_change(MEASURES[measure], [each.value for each in known])] if known else []
            subject = f"{strategy_label(name)}: its" if len(funds) > 1 else "Its"
            sentences += [f"{subject} {listed(clauses)}."] * bool(clauses)
        return supports, " ".join(sentences)

    return Claim(text, section, test, [STUDY], main)


def _change(shown: Shown, values: Sequence[float]) -> str:
    """Such as "mean exposure is 37 to 46 points lower"."""
    least, most = min(values), max(values)
    unit = " points" * shown.format.endswith("%")
    sizes = (abs(each) * (100 if unit else 1) for each in (least, most))
    low, high = (f"{each:.{0 if each >= 10 else 1 if each >= 1 else 2}f}" for each in sizes)
    if least < 0 < most:
        size = f"from {low}{unit} lower to {high} higher"
    else:
        size = f"{high} to {low}{unit} lower" if least < 0 else f"{low} to {high}{unit} higher"
    name = shown.label if shown.label.startswith(("Sharpe", "Omega")) else shown.label.lower()
    return f"{name} is {size}"


def _dearer_calls(results: Results) -> Test:
    supports, falls = [], []
    notes = results.experiment("note")["notes"]
    for case, found in notes.groupby("case", sort=False):
        for low, high in pairwise(found.to_dict("records")):
            # Adding the errors bounds that of the difference, however the two prices are correlated.
            supports.append(high["call"] - low["call"] > Z95 * (high["call_error"] + low["call_error"]))
        shares = found["participation"]
        falls.append(f"from {shares.iloc[0]:.0%} to {shares.iloc[-1]:.0%} ({str(case).replace('No', 'no')})")
    return supports, (
        f"The price rises in {sum(supports)} of {len(supports)} steps up to a minimum of "
        f"{setting(notes['minimum'].max())}, so the note's participation goes {listed(falls)}."
    )


def _closed_forms(results: Results) -> Test:
    distances = all_checks(results)["distance"].dropna().abs()
    return list(distances <= STANDARD_ERRORS), (
        f"Of {len(distances)}, {(distances <= Z95).sum()} lie within the simulation's 95% interval, where chance would "
        f"give about {0.95 * len(distances):.0f}. The furthest is {distances.max():.1f} standard errors away."
    )


def _forecasters(results: Results) -> Test:
    tests, funds = tests_of(results), results.experiment("forecasters")["funds"]
    passes = tests["least"] >= 0.05
    by_frequency = passes.groupby(tests["frequency"], sort=False)
    counts = listed(
        [f"{each.sum()} of {len(each)} on {frequency} returns" for frequency, each in by_frequency]
    )
    settings = results.settings("forecasters", Forecasters)
    short = (funds["shortfalls"] / funds["funds"])[funds["rule"] == (rule := next(iter(settings.rules)))]
    return list(passes), (
        f"Hit rates run from {tests['hit_rate'].min():.1%} to {tests['hit_rate'].max():.1%}, where "
        f"{setting(settings.level)} is promised, and the tests pass {counts}. Under {rule[0].lower()}{rule[1:]}, "
        f"{short.min():.0%} to {short.max():.0%} of one-year funds end short."
    )


CLAIMS = [
    Claim("Frequent trading does not remove the gap risk of jumps.", "section 3.3", _jumps),
    _against_standard(
        "TIPP holds less of the asset, and changes it more smoothly.",
        "section 4.1",
        ["tipp"],
        "exposure",
        "turnover",
    ),
    _against_standard(
        "TIPP protects better.",
        "section 4.1",
        ["tipp"],
        "drawdown",
        "shortfall",
        main="TIPP's better protection",
    ),
    _against_standard("TIPP earns less in rising markets.", "section 4.1", ["tipp"], "rising"),
    _against_standard(
        "TIPP has lower performance ratios.",
        "section 4.1",
        ["tipp"],
        "sharpe",
        "omega_rf",
        "final_sharpe",
        "final_omega",
    ),
    _against_standard(
        "EPPI gains more in rising markets and loses less in falling ones.",
        "section 4.2",
        ["eppi"],
        "rising",
        "falling",
    ),
    _against_standard(
        "A varying multiple makes a shortfall less likely.",
        "sections 4 and 4.2",
        ["eppi", "volatility_scaled"],
        "shortfall",
        main="the safety of a varying multiple",
    ),
    _against_standard(
        "A minimum exposure avoids cash lock, at the price of larger losses.",
        "section 5.2",
        ["minimum_exposure"],
        "cash_lock",
        "loss",
    ),
    Claim("A minimum exposure makes the call on CPPI dearer.", "section 6", _dearer_calls),
    Claim("The closed forms, as we derive them, agree with simulation.", "", _closed_forms),
    Claim("The forecasters keep the quantile condition's promise out of sample.", "", _forecasters, SAMPLES),
]

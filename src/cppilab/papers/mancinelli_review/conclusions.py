"""The chapter's findings, generated from the results."""

from itertools import pairwise

from cppilab.core.text import counted, setting
from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Z95, Estimate
from cppilab.papers.claims import judged
from cppilab.papers.mancinelli_review.check_tables import all_checks
from cppilab.papers.mancinelli_review.forecast_tables import forecast_finding
from cppilab.papers.mancinelli_review.settings import JumpPaths
from cppilab.papers.mancinelli_review.strategy_claims import strategy_findings
from cppilab.papers.printed import STANDARD_ERRORS
from cppilab.report.model import Finding
from cppilab.studies.results import Results


def findings(results: Results) -> list[Finding]:
    """The formulas first, then the review's claims in the order of its sections."""
    claims = [_jumps(results), *strategy_findings(results), forecast_finding(results), _dearer_calls(results)]
    return [_closed_forms(results), *sorted(claims, key=lambda finding: finding.claim.partition(":")[0])]


def _closed_forms(results: Results) -> Finding:
    checks = all_checks(results).dropna(subset="distance")
    distances = checks["distance"].abs()
    agree, furthest = distances <= STANDARD_ERRORS, checks.iloc[int(distances.argmax())]
    evidence = (
        f"Of {len(checks)} closed forms, {agree.sum()} lie within {STANDARD_ERRORS} standard errors of their "
        f"simulation, and {(distances <= Z95).sum()} within its 95% interval, where chance would give about "
        f"{0.95 * len(checks):.0f}. Those that share paths tend to miss together. The furthest is "
        f"{distances.max():.1f} errors away: {furthest['label']}, {furthest['case']}, {furthest['quantity']}."
    )
    return judged("The closed forms, as we derive them, agree with simulation.", list(agree), evidence)


def _jumps(results: Results) -> Finding:
    settings, gaps = results.settings("jump_paths", JumpPaths), results.experiment("jump_paths")["gaps"]
    interval = min(settings.intervals)
    fastest = gaps[gaps["interval"] == interval]
    jumping, smooth = (fastest["hits"][(fastest["continuous"] > 0) == jumps] for jumps in (True, False))
    without = probability_interval(int(max(smooth, default=0)), settings.paths)[1]
    evidence = (
        f"With {counted(settings.example.trades / interval, 'trade')} a year, the shortfall probability is "
        f"{jumping.min() / settings.paths:.1%} to {jumping.max() / settings.paths:.1%} under "
        f"{counted(len(jumping), 'model')} with jumps."
    )
    if len(smooth):
        evidence += (
            f" Under {counted(len(smooth), 'model')} without, it is below {without:.2%} with 95% confidence."
        )
    supports = [probability_interval(int(hits), settings.paths)[0] > without for hits in jumping]
    return judged("§3.3: Frequent trading does not remove the gap risk of jumps.", supports, evidence)


def _dearer_calls(results: Results) -> Finding:
    supports, lines = [], []
    for case, found in results.experiment("note")["notes"].groupby("case", sort=False):
        notes = found.to_dict("records")
        for low, high in pairwise(notes):
            # Adding the errors bounds that of the difference, however the two prices are correlated.
            rise = Estimate(high["call"] - low["call"], high["call_error"] + low["call_error"])
            supports.append(rise.interval()[0] > 0)
        first, last = notes[0], notes[-1]
        lines.append(
            f"{case}: the participation goes from {first['participation']:.1%} at a minimum of "
            f"{setting(first['minimum'])} to {last['participation']:.1%} at {setting(last['minimum'])}."
        )
    tally = (
        f"{sum(supports)} of {len(supports)} steps up in the minimum raise the price, with 95% confidence."
    )
    return judged(
        "§5.2: A minimum exposure makes the call on CPPI dearer.", supports, " ".join([tally, *lines])
    )

"""A paper's claims, tested by paired differences on common paths."""

from collections.abc import Mapping, Sequence

from cppilab.measures.estimate import Estimate
from cppilab.report.model import Finding


def untested(claim: str) -> Finding:
    """The finding on a claim whose data is missing."""
    return Finding(claim=claim, verdict="no_data", evidence="There is no data to test it on.")


def judged(claim: str, supports: Sequence[bool], evidence: str) -> Finding:
    """A claim holds if every test supports it, and fails if none does."""
    if not supports:
        return untested(claim)
    verdict = "holds" if all(supports) else "mixed" if any(supports) else "fails"
    return Finding(claim=claim, verdict=verdict, evidence=evidence)


def judge_claim(claim: str, differences: Mapping[str, Estimate], format: str, scope: str = "") -> Finding:
    """Judge a claim that each named difference is above 0.

    It holds if every 95% interval lies above 0, and fails if none does. `scope` says what was compared.
    """
    if not differences:
        return untested(claim)
    supports = [each.interval()[0] > 0 for each in differences.values()]
    count, above = len(supports), sum(supports)
    below = sum(each.interval()[1] < 0 for each in differences.values())
    tally = f"Paired 95% intervals: {above} for, {below} against, {count - above - below} undecided."
    ordered = sorted(differences, key=lambda name: differences[name].value)
    ends = {"Weakest": ordered[0], "Strongest": ordered[-1]} if count > 1 else {"Difference": ordered[0]}
    quoted = [f"{word}: {name}, {_quoted(differences[name], format)}." for word, name in ends.items()]
    return judged(claim, supports, " ".join(filter(None, [scope, tally, *quoted])))


def _quoted(difference: Estimate, format: str) -> str:
    low, high = difference.interval()
    return f"{difference.value:+{format}} ({low:+{format}} to {high:+{format}})".replace("-", "−")

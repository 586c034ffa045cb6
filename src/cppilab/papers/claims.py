"""A paper's claims, tested by paired differences on common paths."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from cppilab.core.text import listed
from cppilab.measures.estimate import Estimate
from cppilab.report.model import Finding
from cppilab.studies.results import Results

Test = tuple[Sequence[bool], str]
"""Whether each check supports a claim, and the evidence in words."""


class Claim(NamedTuple):
    """A conclusion, its section in the paper, and its test. One with no section is a question of our own.

    `data` names the samples or studies without which it cannot be tested.
    """

    text: str
    section: str
    test: Callable[[Results], Test]
    data: Sequence[str] = ()


def findings(claims: Mapping[str, Claim], results: Results) -> dict[str, Finding]:
    """Each claim's verdict, by the same short name."""
    found = {}
    for name, (text, section, test, data) in claims.items():
        lacking = data and all(results.missing(each) for each in data)
        found[name] = judged(text, *(((), "") if lacking else test(results)), section, ours=not section)
    return found


def all_above(clause: str, differences: Mapping[str, Estimate], format: str = ".1%") -> Test:
    """Test that each difference is above 0, with 95% confidence.

    `clause` says what a positive difference means, as in "The option fund earns more". A difference's name
    says where it was found, as in "for b = 40%".
    """
    return [each.interval()[0] > 0 for each in differences.values()], compared(clause, differences, format)


def judged(
    claim: str, supports: Sequence[bool], evidence: str, section: str = "", *, ours: bool = False
) -> Finding:
    """A claim holds if every test supports it, and fails if none does. With no tests it has no data."""
    if not len(supports):
        evidence = "There is no data to test it on."
        return Finding(claim=claim, verdict="no_data", evidence=evidence, section=section, ours=ours)
    verdict = "holds" if all(supports) else "mixed" if any(supports) else "fails"
    return Finding(claim=claim, verdict=verdict, evidence=evidence, section=section, ours=ours)


def untested(claim: str, section: str = "", *, ours: bool = False) -> Finding:
    """The finding on a claim whose data is missing."""
    return judged(claim, [], "", section, ours=ours)


def judge_claim(
    claim: str,
    differences: Mapping[str, Estimate],
    format: str,
    clause: str = "That is so",
    section: str = "",
    *,
    ours: bool = False,
) -> Finding:
    """The finding on a claim that each difference is above 0."""
    return judged(claim, *all_above(clause, differences, format), section, ours=ours)


def compared(clause: str, differences: Mapping[str, Estimate], format: str) -> str:
    """Say how often the clause is true, with 95% confidence, by how much, and where the opposite is."""
    unit = " points" if format.endswith("%") else ""

    def size(value: float) -> str:
        return signed(value, format).removesuffix("%")

    def span(values: list[float]) -> str:
        return " to ".join(dict.fromkeys(size(pick(values)) for pick in (min, max))) + unit

    above = [each.value for each in differences.values() if each.interval()[0] > 0]
    below = {name: -each.value for name, each in differences.items() if each.interval()[1] < 0}
    if (count := len(differences)) < 2:
        outcome = "" if above else ", so the opposite is true" if below else ", which is too close to call"
        return "".join(
            f"{clause} {name}".strip() + f" by {span([each.value])} "
            f"(95% interval: {' to '.join(map(size, each.interval()))}){outcome}."
            for name, each in differences.items()
        )
    share = f"{len(above) or 'none'} of {count}" if len(above) < count else f"all {count}"
    sentences = [f"{clause} in {'both' if share == 'all 2' else share} comparisons"]
    sentences[0] += f", by {span(above)}." if above else "."
    if len(below) > 2:
        worst = max(below, key=below.__getitem__)
        sentences.append(
            f"The opposite is true in {len(below)}, most of all {worst}, by {span([below[worst]])}."
        )
    elif below:
        sentences.append(f"The opposite is true {listed(list(below))}, by {span(list(below.values()))}.")
    if close := count - len(above) - len(below):
        sentences.append(f"{close} {'is' if close == 1 else 'are'} too close to call.")
    return " ".join(sentences)


def survival(findings: Mapping[str, Finding]) -> str:
    """A sentence on the paper's own conclusions, which names those that do not simply hold."""
    tested = {
        name: each.verdict for name, each in findings.items() if not each.ours and each.verdict != "no_data"
    }
    if not tested:
        return "Without prices we can test none of its conclusions."
    clauses = [f"Of the {len(tested)} conclusions that we test, {list(tested.values()).count('holds')} hold"]
    for verdict, words in {"mixed": "we find partial support for", "fails": "and none for"}.items():
        if names := [name for name in tested if tested[name] == verdict]:
            words = words if len(clauses) > 1 or verdict == "mixed" else "we find no support for"
            clauses.append(f"{words} {listed(names)}")
    return "; ".join(clauses) + "."


def signed(value: float, format: str) -> str:
    """A number for a sentence, with a true minus sign."""
    return f"{value:{format}}".replace("-", "−")

"""A paper's claims, tested by paired differences on common paths."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from cppilab.core.text import counted, listed
from cppilab.measures.estimate import Estimate
from cppilab.report.model import Finding, Verdict
from cppilab.studies.results import Results

Test = tuple[Sequence[bool], str]
"""Whether each check supports a claim, and the evidence in words."""
OUTCOMES = {"holds": "holds", "mixed": "holds in part", "fails": "does not hold"}


class Claim(NamedTuple):
    """A conclusion, its section in the paper, and its test. One with no section is a question of our own.

    `data` names the samples or studies without which it cannot be tested. `main` is a short name, given only
    to the conclusions that the paper leads with, for the report's first page.
    """

    text: str
    section: str
    test: Callable[[Results], Test]
    data: Sequence[str] = ()
    main: str = ""


def findings(claims: Sequence[Claim], results: Results) -> list[Finding]:
    """Each claim's verdict."""
    found = []
    for claim in claims:
        lacking = claim.data and all(results.missing(each) for each in claim.data)
        supports, evidence = ((), "") if lacking else claim.test(results)
        found.append(
            Finding(
                claim=claim.text,
                verdict=verdict(supports),
                evidence=evidence if len(supports) else "There is no data to test it on.",
                section=claim.section,
                ours=not claim.section,
            )
        )
    return found


def verdict(supports: Sequence[bool]) -> Verdict:
    """A claim holds if every check supports it, and fails if none does. With no checks it has no data."""
    if not len(supports):
        return "no_data"
    return "holds" if all(supports) else "mixed" if any(supports) else "fails"


def all_above(clause: str, differences: Mapping[str, Estimate], format: str = ".1%") -> Test:
    """Test that each difference is above 0, with 95% confidence.

    `clause` says what a positive difference means, as in "The option fund earns more". A difference's name
    says where it was found, as in "for b = 40%".
    """
    return [each.interval()[0] > 0 for each in differences.values()], compared(clause, differences, format)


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


def survival(claims: Sequence[Claim], found: Sequence[Finding]) -> str:
    """A sentence with the verdicts on the paper's main conclusions, and a count of all its own."""
    tested = [
        (claim.main, each.verdict)
        for claim, each in zip(claims, found, strict=True)
        if not each.ours and each.verdict != "no_data"
    ]
    if not tested:
        return "Without prices we can test none of its conclusions."
    counts = Counter(outcome for _, outcome in tested)
    main = ", and ".join(f"{name} {OUTCOMES[outcome]}" for name, outcome in tested if name)
    tally = f"of {counted(len(tested), 'conclusion')}, {counted(counts['holds'], 'holds', 'hold')}"
    tally += f" and {counts['mixed']} in part" * bool(counts["mixed"])
    sentence = "; ".join(filter(None, [main, tally]))
    return f"{sentence[0].upper()}{sentence[1:]}."


def signed(value: float, format: str) -> str:
    """A number for a sentence, with a true minus sign."""
    return f"{value:{format}}".replace("-", "−")

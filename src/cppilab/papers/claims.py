"""A paper's claims, tested by paired differences on common paths."""

from collections.abc import Mapping, Sequence

from cppilab.measures.estimate import Estimate
from cppilab.report.model import Finding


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
    """Judge a claim that each difference is above 0: it holds if every 95% interval is, and fails if none is.

    `clause` says what a positive difference means, as in "The option fund earns more". A difference's name
    says where it was found, as in "for b = 40%".
    """
    supports = [each.interval()[0] > 0 for each in differences.values()]
    return judged(claim, supports, compared(clause, differences, format), section, ours=ours)


def compared(clause: str, differences: Mapping[str, Estimate], format: str) -> str:
    """Say how often the clause is true, with 95% confidence, and by how much."""
    if not differences:
        return ""
    count, unit = len(differences), " points" if format.endswith("%") else ""
    above = sum(each.interval()[0] > 0 for each in differences.values())
    below = sum(each.interval()[1] < 0 for each in differences.values())
    least, most = (pick(differences, key=lambda name: differences[name].value) for pick in (min, max))

    def size(value: float) -> str:
        return signed(value, format).removesuffix("%")

    if count == 1:
        value, (low, high) = differences[least].value, differences[least].interval()
        gap = f"{size(value)}{unit} (95% interval: {size(low)} to {size(high)})"
        said = f"{clause} {least}".strip()
        if above:
            return f"{said}, by {gap}."
        verdict = "The opposite is true" if below else "It is too close to call"
        return f"{verdict}: {said[0].lower()}{said[1:]} by {gap}."
    span = f"{size(differences[least].value)}{unit} {least} to {size(differences[most].value)} {most}"
    if above == count:
        return f"{clause} in {'both' if count == 2 else f'all {count}'} comparisons, by {span}."
    close = count - above - below
    rest = [f"{below} go{'es' * (below == 1)} the other way"] * bool(below)
    rest += [f"{close} {'is' if close == 1 else 'are'} too close to call"] * bool(close)
    return (
        f"{clause} in {above or 'none'} of {count} comparisons; {' and '.join(rest)}. "
        f"The difference runs from {span}."
    )


def survival(findings: Mapping[str, Finding]) -> str:
    """A sentence on the paper's own conclusions, which names those that do not simply hold."""
    tested = {
        name: each.verdict for name, each in findings.items() if not each.ours and each.verdict != "no_data"
    }
    held = list(tested.values()).count("holds")
    clauses = [f"Of the {len(tested)} conclusions that we test, {held} hold{'s' * (held == 1)}"]
    for verdict, words in {"mixed": "we find partial support for", "fails": "we find no support for"}.items():
        if names := [name for name in tested if tested[name] == verdict]:
            clauses.append(f"{words} {listed(names)}")
    return "; ".join(clauses) + "."


def signed(value: float, format: str) -> str:
    """A number for a sentence, with a true minus sign."""
    return f"{value:{format}}".replace("-", "−")


def listed(words: Sequence[str]) -> str:
    """Words joined as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))

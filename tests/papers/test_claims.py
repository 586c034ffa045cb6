from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import compared, judged, survival


def test_evidence_names_the_exceptions():
    values = {"in spring": 0.02, "in summer": 0.05, "in autumn": -0.03, "in winter": 0.001}
    differences = {name: Estimate(value, 0.002) for name, value in values.items()}
    assert compared("It is higher", differences, ".1%") == (
        "It is higher in 2 of 4 comparisons, by 2.0 to 5.0 points. The opposite is true in autumn, by 3.0 points. "
        "1 is too close to call."
    )
    assert compared("It is higher", {"in autumn": differences["in autumn"]}, ".1%") == (
        "It is higher in autumn by −3.0 points (95% interval: −3.4 to −2.6), so the opposite is true."
    )


def test_only_the_papers_own_tested_conclusions_are_tallied():
    supports = {"a": [True], "b": [True], "c": [True, False], "d": [False], "e": []}
    findings = {name: judged("", each, "") for name, each in supports.items()}
    findings["f"] = judged("", [False], "", ours=True)
    assert survival(findings) == (
        "Of the 4 conclusions that we test, 2 hold; we find partial support for c; and none for d."
    )

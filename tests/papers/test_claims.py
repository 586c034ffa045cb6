from cppilab.measures.estimate import Estimate
from cppilab.papers.claims import Claim, all_above, compared, findings, survival, verdict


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


def test_a_claim_holds_only_if_every_interval_supports_it():
    clear, unclear, against = Estimate(0.1, 0.01), Estimate(0.01, 0.01), Estimate(-0.1, 0.01)
    cases = [[clear, clear], [clear, unclear], [unclear, against], []]
    tests = [all_above("It is so", dict(zip("ab", case, strict=False))) for case in cases]
    assert [verdict(supports) for supports, _ in tests] == ["holds", "mixed", "fails", "no_data"]


def test_only_the_papers_own_tested_conclusions_are_tallied_and_only_the_main_ones_named():
    def claim(supports, main="", section="section 1"):
        return Claim("", section, lambda _: (supports, ""), main=main)

    claims = [claim([True]), claim([True]), claim([True, False], "the gain"), claim([False], "the lead")]
    claims += [claim([], "the untested"), claim([False], section="")]
    assert survival(claims, findings(claims, None)) == (
        "The gain holds in part, and the lead does not hold; of 4 conclusions, 2 hold and 1 in part."
    )

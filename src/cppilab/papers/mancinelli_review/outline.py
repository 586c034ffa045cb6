"""The chapter's text, and the order of its exhibits."""

from cppilab.papers.mancinelli_review.conclusions import findings
from cppilab.report.model import Chapter, Section
from cppilab.studies.results import Results

_SECTIONS = [
    Section(
        title="2. Option-based insurance",
        text=[
            "The review prints no numbers, so each of its methods is shown on an example of our choosing, under the "
            "review's own section number. Each closed form is derived afresh and stands beside a simulation that "
            "does not use it. The last section lists the displays that read differently.",
            "An option-based fund buys the bond that pays the guarantee, and calls with the rest (equation 1). Where "
            "no such call trades, it holds the call's delta in the asset instead.",
        ],
        exhibits=["option-based"],
    ),
    Section(
        title="3.1 CPPI with continuous trading",
        text=[
            "CPPI holds a multiple m of its cushion, the value above the floor, in the asset. With continuous trading "
            "and prices the cushion is lognormal (Black and Perold, 1992), so the guarantee cannot fail. The "
            "formulas of sections 3 and 5.1 put no limit on the exposure."
        ],
        exhibits=["continuous", "payoffs"],
    ),
    Section(
        title="3.2 CPPI that trades at intervals",
        text=[
            "A fall of more than about 1/m between two trades takes the fund through its floor, and it then holds "
            "only cash. This is gap risk, which the review also calls cash-in risk. Balder, Brandl and Mahayni (2009) "
            "give it in closed form for lognormal prices. Real returns have heavier tails, so the last table bounds "
            "the multiple from the index's own extremes."
        ],
        exhibits=["discrete", "gap-probability", "tiny", "inverses", "extremes"],
    ),
    Section(
        title="3.3 CPPI when prices jump",
        text=[
            "No trade can come in the middle of a jump. With λ* jumps a year that are larger than 1/m, the "
            "probability of a loss in T years is 1 − exp(−λ*T), however often the fund trades (Cont and Tankov, 2009)."
        ],
        exhibits=["jump-paths", "paths", "frequency", "jumps", "loss-distribution", "jump-limits"],
    ),
    Section(
        title="4. TIPP, EPPI and the other strategies",
        text=[
            "TIPP (section 4.1) raises the floor to a share of the highest value reached. EPPI (section 4.2) uses the "
            "multiple η + (S/S′)^a, and we take η as the standard multiple less 1. The reference price S′ can be read "
            "as that of the previous trade or that of the start, so both are run. The volatility-scaled multiple falls "
            "as the RiskMetrics volatility rises. The minimum exposure is equation 27's, from section 5.2.",
            "The intervals cover the simulation's error, and not the choice of models or parameters.",
        ],
        exhibits=["simulated-funds", "final-values", "paired-tests", "historical-funds", "lives"],
    ),
    Section(
        title="4.2 Multiples from forecast risk",
        text=[
            "Equation 18 bounds the multiple by one over the next step's value at risk. The review lists eight ways "
            "to forecast it, and a ninth, the dynamic autoregressive expectile (DARE), for the expected shortfall. "
            "Every forecast here uses only earlier returns."
        ],
        exhibits=["forecasters", "bounds", "forecast-funds"],
    ),
    Section(
        title="5.1 Options on CPPI",
        text=[
            "An issuer who makes up shortfalls has sold a put on the fund, struck at the guarantee. Escobar, Kiechle, "
            "Seco and Zagst (2011) price it for trading at intervals, and Wang and Tsoi (2013) treat Merton's jumps. "
            "Jumps cannot be hedged with the asset alone, so we assume that their risk earns no premium."
        ],
        exhibits=["at-guarantee", "any-strike", "greeks", "hedge", "residual-risk", "gap-fee", "fee-checks"],
    ),
    Section(
        title="5.2 A note on CPPI with a minimum exposure",
        text=[
            "A fund with a guaranteed minimum equity exposure can recover from a crash, but it cannot keep a "
            "guarantee. So Di Persio, Oliva and Wallbaum (2021) protect the investor with a bond, and buy calls on "
            "the fund. Section 4's exhibits show the fund itself."
        ],
        exhibits=["note", "note-checks"],
    ),
    Section(
        title="The review's formulas",
        text=[
            "Some displays cannot be used as they read in our copy. It is a scan, so these need not be the author's "
            "own, and the corrections are our inferences."
        ],
        exhibits=["displays"],
    ),
]


def outline(results: Results) -> Chapter:
    """The chapter without its exhibits."""
    return Chapter(
        key=results.inputs.key,
        kind="paper",
        title="Mancinelli (review)",
        subtitle="Managing cash-in risk embedded in portfolio insurance strategies: a review",
        summary="The review prints no numbers: each method is worked on an example, closed form beside Monte Carlo.",
        findings=findings(results),
        sections=_SECTIONS,
    )

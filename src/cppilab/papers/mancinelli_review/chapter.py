"""The chapter's text, and the order of its exhibits."""

from cppilab.papers.contents import Contents, Part, summed_up
from cppilab.papers.mancinelli_review import differences, forecasts, formulas, gaps, options, strategies
from cppilab.papers.mancinelli_review.conclusions import CLAIMS
from cppilab.papers.printed import STANDARD_ERRORS
from cppilab.report.model import Chapter
from cppilab.studies.results import Results

_CONTENTS = Contents(
    Part(
        "Payoffs and gaps (sections 2 and 3)",
        [
            "An option-based fund buys the bond that pays the guarantee, and calls with the rest. CPPI holds a "
            "multiple m of its cushion in the asset, and with continuous trading and prices it cannot fail (Black and "
            "Perold, 1992). A fall of more than about 1/m between two trades takes it through its floor: this is gap "
            "risk, or cash-in risk (Balder, Brandl and Mahayni, 2009). So does a jump of that size, however often the "
            "fund trades (Cont and Tankov, 2009). The bounds from extreme values stand in the chapter on Ben Ameur "
            "and Prigent (2014)."
        ],
        [gaps.payoffs, gaps.gaps, gaps.frequency],
    ),
    Part(
        "TIPP, EPPI and multiples from forecasts (section 4)",
        [
            "TIPP raises the floor to a share of the highest value reached. EPPI has the multiple η + (S/S′)^a, and we "
            "take η as the standard multiple less 1. S′ can be read as the price at the previous trade or at the "
            "start, so both are run. A week's move is small, so the first needs a large exponent to act at all. "
            "The factor can take at most 1 off the multiple, and the limit on the exposure blunts a rise, so it shows "
            "in the gaps far more than in the mean return. On the S&P 500 its lead rests on one week, to 2008-10-10: "
            "the fall of the week before had just lowered its multiple.",
            "Equation 18 bounds the multiple by one over the next step's value at risk. The review lists eight ways "
            "to forecast it, and the dynamic autoregressive expectile (DARE) for the expected shortfall.",
        ],
        [strategies.outcomes, strategies.lives, forecasts.coverage, forecasts.bounds],
    ),
    Part(
        "Options on CPPI (section 5)",
        [
            "An issuer who makes up shortfalls has sold a put on the fund (Escobar, Kiechle, Seco and Zagst, 2011). "
            "Jumps cannot be hedged with the asset alone (Wang and Tsoi, 2013), and we assume that their risk earns no "
            "premium. A fund with a minimum exposure can recover from a crash but cannot keep a guarantee, so Di "
            "Persio, Oliva and Wallbaum (2021) protect the investor with a bond and buy calls on the fund."
        ],
        [options.greeks, options.hedge, options.fee, options.note],
    ),
    Part("Misprints", exhibits=[formulas.displays]),
    Part(
        "Our checks",
        exhibits=[differences.paired_tests, strategies.starts, forecasts.funds, formulas.checks],
        appendix=True,
    ),
)
figures = _CONTENTS.figures


def chapter(results: Results) -> Chapter:
    """The chapter with its tables."""
    made = _CONTENTS.chapter(
        results,
        title="Mancinelli (review)",
        subtitle="Managing cash-in risk embedded in portfolio insurance strategies: a review",
        summary=(
            "Each of the review's methods, worked on an example that we chose. Strategies are compared with standard "
            "CPPI, and a range is over our models of the market."
        ),
    )
    distances = formulas.all_checks(results)["distance"].dropna().abs()
    return summed_up(
        made,
        results,
        CLAIMS,
        "It prints no numbers, so we derive its closed forms afresh; simulation confirms "
        f"{(distances <= STANDARD_ERRORS).sum()} of {len(distances)} values.",
        "Several formulas are garbled in our copy, among them the expected shortfall and the price of the call on "
        "CPPI.",
    )

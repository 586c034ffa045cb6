"""The chapter's text, and the order of its exhibits."""

from cppilab.papers.benameur_prigent_2011 import backtests, floors, simulations
from cppilab.papers.benameur_prigent_2011.conclusions import CLAIMS
from cppilab.papers.contents import Contents, Part, summed_up
from cppilab.report.model import Chapter
from cppilab.studies.results import Results

_CONTENTS = Contents(
    Part(
        "The conditions and the floors",
        [
            "A gap is a fall of more than 1/m in one step, which makes the cushion negative. The local condition A⁰ "
            "gives it a probability of at most ε. The condition Aᴸ asks that, given a gap, the fund be more than L "
            "under its floor with a probability of at most ε. For a normal log return with mean a and deviation b, the "
            "floor must then be at least V + L/θ (Proposition 3), where θ = 1 + m(exp(a + b·N⁻¹(ε·N(h))) − 1) and "
            "h = (ln(1 − 1/m) − a)/b.",
            "The VaR floor rises to that bound and never comes down. The VaR margin (Proposition 4) starts above the "
            "guarantee, and when the exposure is small it lowers the floor as far as the bound allows. Boulier and "
            "Kanniganti's rules use no forecast: one releases a fixed proportion γ of the margin, and their ratchet "
            "raises the floor whenever the exposure would exceed the fund's value.",
        ],
        [floors.survival, floors.ratio, floors.paths],
    ),
    Part("Simulations and history", exhibits=[simulations.distributions, backtests.history]),
    Part(
        "Misprints",
        [
            "Proposition 3's integral has three upper limits, of which only h(m) gives the stated probability. The "
            "first inequality after it is reversed. Proposition 4 adds the margin to the cushion where it should "
            "subtract it. In section II, 1 + ΔS/S should read 1 + mΔS/S. A margin under expected shortfall is "
            "mentioned and never defined, so we show none. Our copy is a scan, so some of these may not be the "
            "authors' own."
        ],
    ),
    Part("Our checks", exhibits=[simulations.model, simulations.outcomes, backtests.measures], appendix=True),
)
figures = _CONTENTS.figures


def chapter(results: Results) -> Chapter:
    """The chapter with its tables."""
    made = _CONTENTS.chapter(
        results,
        title="Ben Ameur and Prigent (2011)",
        subtitle="CPPI method with a conditional floor",
        summary="Figures 1 to 4: floors that follow the value at risk of a gap.",
    )
    return summed_up(
        made,
        results,
        CLAIMS,
        "It prints no results and few parameters, so its four figures and our verdicts rest on terms that we chose.",
        "Proposition 2 does not follow from the condition that the paper goes on to use, and Propositions 3 and 4 "
        "are misprinted.",
    )

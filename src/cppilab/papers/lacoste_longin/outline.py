"""The chapter's text, and the order of its exhibits."""

from cppilab.papers.lacoste_longin.conclusions import findings
from cppilab.report.model import Chapter, Section
from cppilab.studies.results import Results

_MISPRINTS = [
    "These are our inferences. Our copy is a scan, so some of the readings may not be the authors' own.",
    "Equation 2 and Appendix 1 treat K′ as the upper strike, while the text calls it the largest gain. Table 1 "
    "comes out with the upper strike at K(1 + K′).",
    "Appendix 1 leaves out the gearing: S₀ should read λS₀ throughout.",
    "Appendix 3 has +m²σ²/2 in its equation 2 and +σ²/2 in the asset's price, where Itô's formula gives a minus in "
    "both. In its equation 3 the exponent (m − 1)(r − mσ²/2)T should read (1 − m)(r + mσ²/2)T.",
    "Table 2's kurtosis is the excess over 3. Two equations carry the number 10, and section 3.1 adds the risk "
    "premium to equation 1 where equation 4 is meant.",
]


def outline(results: Results) -> Chapter:
    """The chapter without its exhibits."""
    return Chapter(
        key=results.inputs.key,
        kind="paper",
        title="Lacoste and Longin",
        subtitle="Term capital-guaranteed fund management: the option method vs the cushion method",
        summary="Tables 1 and 2 and Figures 1 to 8: a bond and a call against CPPI, on simulated prices.",
        findings=findings(results),
        sections=[
            Section(
                title="The two methods",
                text=[
                    "The option method buys a bond that pays the guarantee K, and spends the rest on a call on a "
                    "share λ of the asset, perhaps with the gain capped at K′. The cushion method holds m times "
                    "the fund's value above that bond in the asset, and at most a share b of the fund.",
                    "All prices here are simulated. The printed numbers follow from the method as the text states "
                    "it, so the published and described readings are the same, and each exhibit appears once.",
                ],
                exhibits=["table-1", "figure-1", "figure-2"],
            ),
            Section(
                title="How the funds behave",
                exhibits=["figure-3", "figure-4", "figure-5", "table-2", "multiple"],
            ),
            Section(
                title="Risk and performance",
                text=[
                    "The paper ranks the methods by eye, from these figures. The paired tests put a number on each "
                    "gap: they compare a cushion fund with the option fund whose cap gives it the same risk."
                ],
                exhibits=["figure-6", "figure-7", "figure-8", "stone", "paired-tests"],
            ),
            Section(
                title="The synthetic option",
                text=[
                    "The paper mentions that the option can be replicated by trading instead of bought. The manager "
                    "then bears the error of the hedge, and the guarantee is no longer certain."
                ],
                exhibits=["hedging", "trading"],
            ),
            Section(title="Misprints", text=_MISPRINTS),
        ],
    )

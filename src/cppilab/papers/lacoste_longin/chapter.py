"""The chapter's text, and the order of its exhibits."""

from cppilab.papers.contents import Contents, Part, summed_up
from cppilab.papers.lacoste_longin import distribution, efficiency, payoffs, trading
from cppilab.papers.lacoste_longin.conclusions import CLAIMS
from cppilab.papers.lacoste_longin.settings import FinalValues
from cppilab.report.model import Chapter
from cppilab.studies.results import Results

_CONTENTS = Contents(
    Part(
        "The two methods",
        [
            "The option method buys a bond that pays the guarantee K, and spends the rest on a call on a share λ of "
            "the asset, perhaps with the gain capped at K′. The cushion method holds m times the fund's value above "
            "that bond in the asset, and at most a share b of the fund. All prices are simulated, and the paper "
            "needs only one reading."
        ],
        [payoffs.gearing, payoffs.option_payoffs, payoffs.cushion_payoffs],
    ),
    Part(
        "How the funds behave",
        exhibits=[payoffs.bullish, payoffs.bearish, distribution.histogram, distribution.statistics],
    ),
    Part(
        "Risk and performance",
        exhibits=[efficiency.by_variance, efficiency.by_quantile, efficiency.by_deviation],
    ),
    Part(
        "Misprints",
        [
            "Appendix 1 leaves out the gearing: S₀ should read λS₀. Appendix 3 has +m²σ²/2 and +σ²/2 where Itô's lemma "
            "gives a minus, and its exponent (m − 1)(r − mσ²/2)T should read (1 − m)(r + mσ²/2)T. Table 2's kurtosis "
            "is the excess over 3. Our copy is a scan, so some of these may not be the authors' own."
        ],
    ),
    Part(
        "Our checks",
        [
            "The paper ranks the methods by eye, and assumes continuous trading or a bought option. Here we put "
            "numbers on the rankings, and trade both methods once a week."
        ],
        [distribution.multiple, efficiency.paired_tests, efficiency.stone, trading.measures],
        appendix=True,
    ),
)
figures = _CONTENTS.figures


def chapter(results: Results) -> Chapter:
    """The chapter with its tables."""
    jointly = distribution.joint_tests(results)[results.settings("final_values", FinalValues).multiple]
    made = _CONTENTS.chapter(
        results,
        title="Lacoste and Longin",
        subtitle="Term capital-guaranteed fund management: the option method vs the cushion method",
        summary="Tables 1 and 2 and Figures 1 to 8: a bond and a call against CPPI, on simulated prices.",
        joint_tests={"Table 2": jointly},
        departures=[
            "The paper states no multiple. We fit it to Table 2, so the cushion funds' agreement is partly by design.",
            "Table 1 comes out with the upper strike K(1 + K′), where equation 2 and Appendix 1 have K′.",
        ],
    )
    return summed_up(
        made,
        results,
        CLAIMS,
        "Of the {printed} numbers in Tables 1 and 2, {agree} agree one by one, with a multiple that the paper omits "
        f"and we fit; tested together, Table 2 {'agrees with' if jointly.passes else 'differs from'} ours.",
        "The unlimited fund's kurtosis is printed far below its closed form, and several formulas are misprinted.",
    )

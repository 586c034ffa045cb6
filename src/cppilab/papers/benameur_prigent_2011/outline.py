"""The chapter's text, and the order of its exhibits."""

from cppilab.papers.benameur_prigent_2011.conclusions import findings
from cppilab.papers.readings import both
from cppilab.report.model import Chapter, Section
from cppilab.studies.results import Results

_FLOOR = [
    "The paper prints no results and few parameters, so nothing here counts in the scorecard, and the figures are "
    "recreated in kind. Our choices stand under each exhibit, and the findings depend on them.",
    "A gap is a fall of more than 1/m in one step, which makes the cushion negative. The paper asks that, given a "
    "gap, the fund be more than L under its floor with a probability of at most ε. If the next log return is normal "
    "with mean a and deviation b, the floor must then be at least V + L/θ (Proposition 3), where "
    "θ = 1 + m(exp(a + b·N⁻¹(ε·N(h))) − 1) and h = (ln(1 − 1/m) − a)/b. N(h) can be too small for a computer to hold, "
    "so we work with its logarithm.",
]
_RULES = [
    "The VaR floor rises to that bound whenever it is below it, and never comes down. The VaR margin (Proposition 4) "
    "starts with a margin above the guarantee, and when the cushion is small it lowers the floor as far as the bound "
    "allows. We measure a small cushion by the exposure that it gives, and the margin is never rebuilt. So this fund "
    "meets the bound on the dates of a release, and need not on others.",
    "Boulier and Kanniganti's rules use no forecast. One releases a fixed proportion of the margin. The other, the "
    "ratchet, raises the floor whenever the exposure would exceed the fund's value.",
]
_BACKTEST = [
    "The two readings differ only in the volatility forecasts. The described reading fits them on past data. The "
    "published reading fits them to the whole sample, as we infer that the authors did in a later paper.",
    "The text also mentions a margin under an expected shortfall criterion. It does not define one, so none is shown.",
]
_MISPRINTS = [
    "These are our inferences. Our copy is a scan, so some of the readings may not be the authors' own.",
    "The integral in Proposition 3 runs to h(m) in the condition, to 0 in the bound and to L(m) in θ. Only h(m) gives "
    "the stated probability. The level is called both α and ε, b is not defined, and the condition should be on the "
    "cushion at the next date. The second case, with no revision, cannot occur for m above 1.",
    "Of the two inequalities for the floor's change that follow it, the first is reversed. In Proposition 4 the margin "
    "is added to the cushion where it should be subtracted. In section II, 1 + ΔS/S should read 1 + mΔS/S.",
]


def outline(results: Results) -> Chapter:
    """The chapter without its exhibits."""
    return Chapter(
        key=results.inputs.key,
        kind="paper",
        title="Ben Ameur and Prigent (2011)",
        subtitle="CPPI method with a conditional floor",
        summary="Figures 1 to 4: floors that follow the value at risk of a gap. The paper prints no numbers to check.",
        findings=findings(results),
        sections=[
            Section(title="The bound on the floor", text=_FLOOR, exhibits=["figure-1"]),
            Section(title="The strategies", text=_RULES, exhibits=["figure-2"]),
            Section(title="Simulations", exhibits=["model", "figure-3", "final-values", "paired-tests"]),
            Section(title="Backtests", text=_BACKTEST, exhibits=both("figure-4", "backtest")),
            Section(title="Misprints", text=_MISPRINTS),
        ],
    )

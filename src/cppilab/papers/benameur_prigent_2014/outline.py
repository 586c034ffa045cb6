"""The chapter's text, and the order of its exhibits."""

from cppilab.papers.benameur_prigent_2014.conclusions import findings
from cppilab.papers.readings import EXPLANATION, both
from cppilab.report.model import Chapter, Section
from cppilab.studies.results import Results

_SECTIONS = [
    Section(
        title="A constant multiple",
        text=[
            "A fund with the multiple m keeps its floor as long as no step loses more than 1/m. So m is bounded by "
            "the worst loss, or by a quantile of the largest loss before maturity.",
            EXPLANATION,
            "The paper does not number its exhibits, so they go by name. Our copy lacks its pictures: the figures "
            "here follow its text.",
        ],
        exhibits=["constant-bounds", *both("gap-probability")],
    ),
    Section(
        title="The model",
        text=[
            "The text fits log returns up to November 2006 and tests on the five years after. The printed "
            "estimates are nearer to a fit of simple returns over both periods. Each reading simulates from its "
            "own fit."
        ],
        exhibits=both("descriptive", "egarch", "model-fit"),
    ),
    Section(
        title="The multiple under the quantile condition",
        text=[
            "Z is a low quantile of next week's log return. The multiple m = (L/C − 1)/(exp(Z) − 1) is the highest "
            "that keeps the cushion C above a threshold L unless the return falls under Z. The threshold is 0, a "
            "share of the initial cushion C₀, or a share of C. Some displays read (L − 1)/C, where we take L/C − 1 "
            "to be meant.",
            "The text sets the level of Z at 1 − (1 − ε)^(1/T), for T steps, and never states ε. The described "
            "reading takes the guarantee of 99% that the introduction calls typical. The published reading takes "
            "the one weekly level that the paper gives, in its section on the expected shortfall. The table of "
            "ranges sets both beside the multiples that the paper reports.",
        ],
        exhibits=both("conditional-multiple", "multiple-ranges", "quantile-distributions"),
    ),
    Section(
        title="The multiple under expected shortfall",
        text=[
            "Φ is the mean amount by which next week's cushion misses L, given that it does. Criterion B3 chooses "
            "the multiple that minimises it. For L above the cushion the quantile condition has no solution "
            "while Z is negative, so, like the paper, we minimise over a fixed interval."
        ],
        exhibits=["shortfall-function", *both("shortfall-distributions", "final-values")],
    ),
    Section(title="Backtests", exhibits=both("backtests", "backtest-measures")),
    Section(
        title="Do the conclusions hold?",
        text=[
            "The paper compares distribution functions by eye. We test each comparison on common paths. The "
            "intervals cover the simulation's error only: the paths have normal shocks and follow the very model "
            "that the rules assume, which favours the rules. Verdicts on the quantile rule rest on our choice of ε."
        ],
        exhibits=both("paired-tests"),
    ),
]


def outline(results: Results) -> Chapter:
    """The chapter without its exhibits."""
    return Chapter(
        key=results.inputs.key,
        kind="paper",
        title="Ben Ameur and Prigent (2014)",
        subtitle="Portfolio insurance: Gap risk under conditional multiples",
        summary="Gap probabilities, the EGARCH model, and multiples set by a quantile or by the expected shortfall.",
        departure="The gap probabilities agree only if the drift is not scaled by the time step.",
        findings=findings(results),
        sections=_SECTIONS,
    )

"""The chapter's text, and the order of its exhibits."""

from cppilab.papers.benameur_prigent_2014 import backtests, constant, model, multiples, simulations
from cppilab.papers.benameur_prigent_2014.conclusions import CLAIMS
from cppilab.papers.contents import Contents, Part, summed_up
from cppilab.report.model import Chapter
from cppilab.studies.results import Results

_DEPARTURES = [
    "The gap probabilities come out only if each step has a whole year's drift, and cash earns 3%.",
    "The descriptive statistics and the estimates fit simple returns, where the text says log returns.",
    "The estimates fit the whole sample, so they include the years of the backtest.",
    "Several displays have (L − 1)/C for L/C − 1, and T in (1 − ε)^(1/T) must be the number of steps.",
]
_CONTENTS = Contents(
    Part(
        "A constant multiple, and the model",
        [
            "A fund with the multiple m keeps its floor as long as no step loses more than 1/m. The paper does not "
            "number its exhibits, and our copy lacks its pictures, so the figures here follow its text."
        ],
        [constant.gaps, model.descriptive, model.estimates, model.fit],
    ),
    Part(
        "The multiple under the quantile condition",
        [
            "Z is a low quantile of next week's log return. The multiple m = (L/C − 1)/(exp(Z) − 1) is the highest "
            "that keeps the cushion C above a threshold L unless the return falls under Z. The simulated paths follow "
            "the very model that the rules assume, which favours the rules."
        ],
        [multiples.history, simulations.quantile],
    ),
    Part(
        "The multiple under expected shortfall",
        [
            "Φ is the mean amount by which next week's cushion misses L, given that it does. Criterion B3 chooses "
            "the multiple that minimises it."
        ],
        [multiples.shortfall, simulations.shortfall],
    ),
    Part("Backtests", exhibits=[backtests.values]),
    Part("What the paper states and does not try", exhibits=[constant.bounds, simulations.general]),
    Part(
        "Our checks",
        exhibits=[multiples.ranges, *simulations.outcomes.both(), backtests.measures],
        appendix=True,
    ),
)
figures = _CONTENTS.figures


def chapter(results: Results) -> Chapter:
    """The chapter with its tables."""
    made = _CONTENTS.chapter(
        results,
        title="Ben Ameur and Prigent (2014)",
        subtitle="Portfolio insurance: Gap risk under conditional multiples",
        summary="Gap probabilities, the EGARCH model, and multiples set by a quantile or by the expected shortfall.",
        departures=_DEPARTURES,
    )
    return summed_up(
        made,
        results,
        CLAIMS,
        "Of its {printed} printed numbers, {agree} agree; its statistics and estimates rest on a sample that we "
        "cannot recover, so ours only come near them.",
        "Its gap probabilities behave as if each step had a whole year's drift, and its model as if fitted to the "
        "years that it is tested on.",
    )

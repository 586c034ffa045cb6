"""What the review expects of each strategy, as paired differences from standard CPPI."""

import math

import numpy as np
import pandas as pd

from cppilab.core.arrays import Floats
from cppilab.measures.estimate import Estimate, mean
from cppilab.papers.contents import Body, simulated, table
from cppilab.papers.exhibits import panel
from cppilab.papers.mancinelli_review.funds import STUDY, strategy_label
from cppilab.report.cells import SHOWN, Shown, estimate_cell
from cppilab.studies.results import Results, StudyResults

MEASURES = SHOWN | {
    "turnover": Shown("Annual turnover", ".0%"),
    "rising": Shown("Return in rising markets", ".2%"),
    "falling": Shown("Return in falling markets", ".2%"),
    "loss": Shown("Expected loss under the guarantee", ".2%"),
    "sharpe": Shown("Sharpe ratio along a path", ".3f"),
    "omega_rf": Shown("Omega along a path", ".3f"),
    "final_sharpe": Shown("Sharpe ratio of final values", ".3f"),
    "final_omega": Shown("Omega of final values", ".2f"),
}
EXPECTED = {
    "tipp": dict.fromkeys(
        (
            "exposure",
            "turnover",
            "drawdown",
            "shortfall",
            "rising",
            "sharpe",
            "omega_rf",
            "final_sharpe",
            "final_omega",
        ),
        -1,
    ),
    "eppi": {"rising": 1, "falling": 1, "shortfall": -1},
    "volatility_scaled": {"shortfall": -1},
    "minimum_exposure": {"cash_lock": -1, "loss": 1},
}
"""By preset and measure: +1 if it is said to be higher than standard CPPI's, and −1 if lower."""


@table(
    "§4 Paired tests",
    "Differences from standard CPPI",
    "Each row asks what the review expects, and gives the difference on common paths. Ratios are measured against "
    "cash, and a market is rising if it beats cash. The errors cover the simulation, and not our choice of "
    "models or parameters.",
    key="paired-tests",
    data=[STUDY],
)
def paired_tests(results: Results) -> Body:
    found = simulated(results, STUDY)
    rows = [
        (
            (strategy_label(name), f"{MEASURES[measure].label}: {'higher' if sign > 0 else 'lower'}?"),
            [estimate_cell(each, MEASURES[measure].format) for each in differences(found, name, measure)],
        )
        for name, preset in compared_presets(found).items()
        for measure, sign in EXPECTED.get(preset, {}).items()
    ]
    return Body([panel([model.label for model in found.study.models], rows)])


def compared_presets(found: StudyResults) -> dict[str, str]:
    """The preset of each fund but the study's first, which they are compared with."""
    return dict(list(found.study.presets().items())[1:])


def differences(found: StudyResults, name: str, measure: str) -> list[Estimate]:
    """A fund's measure less that of the study's first, under each path model."""
    study, first, models = found.study, next(iter(found.study.strategies)), range(len(found.study.models))
    if measure in SHOWN:
        return [found.estimate(name, measure, model=k, versus=first) for k in models]
    cash = math.exp(found.rate * study.life / study.steps_per_year)
    return [final_difference(measure, found.finals(k), (name, first), study.guarantee, cash) for k in models]


def final_difference(
    measure: str, finals: pd.DataFrame, pair: tuple[str, str], guarantee: float, cash: float
) -> Estimate:
    """The first of `pair` less the second. `finals[""]` is the asset, and `cash` the final value of cash."""
    first, second = (finals[name].to_numpy() for name in pair)
    if measure == "loss":
        return mean(np.maximum(guarantee - first, 0) - np.maximum(guarantee - second, 0))
    if measure in ("rising", "falling"):
        gains = (first - second)[(finals[""].to_numpy() > cash) == (measure == "rising")]
        return mean(gains) if gains.size > 1 else Estimate(math.nan, math.nan)
    terms = {"final_sharpe": _sharpe_terms, "final_omega": _omega_terms}[measure]
    with np.errstate(divide="ignore", invalid="ignore"):
        return mean(terms(first - cash) - terms(second - cash))


def _sharpe_terms(excess: Floats) -> Floats:
    """The ratio plus each path's influence on it, so that their mean has the delta method's error."""
    ratio, scores = excess.mean() / excess.std(), (excess - excess.mean()) / excess.std()
    return ratio + scores - ratio * (scores**2 - 1) / 2


def _omega_terms(excess: Floats) -> Floats:
    """The same for the mean gain over the mean loss."""
    gains, losses = np.maximum(excess, 0), np.maximum(-excess, 0)
    ratio = gains.mean() / losses.mean()
    return ratio + (gains - ratio * losses) / losses.mean()

"""The tail model's posterior law, by importance sampling. It has no optimiser to fail, and repeats exactly.

The priors are wide, and centred on what is usual for share indices. They settle what a short or calm
sample cannot: above all, that falls worse than any in it do happen.
"""

import math
from itertools import pairwise
from statistics import NormalDist

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.models.fit import Fit, Parameter
from cppilab.models.pareto_tail import Parameters, ParetoTail
from cppilab.models.returns import checked_sample

LEAST_RETURNS = 10

# Normal priors, as (mean, deviation), for the coordinates of the variance equation.
_PRIOR = np.array(
    [
        (math.log(0.2), 1.0),  # ln of a shock's half-life in years
        (-2.0, 0.7),  # logit of the share of the persistence that is reaction to the last return: 12%
        (1.4, 1.2),  # logit of the share of that reaction which is to falls: 80%
        (0.0, 0.5),  # ln of the long-run variance over the sample's
    ]
)
# The likelihood is Student's, so that one crash does not decide the variance equation.
_DEGREES = 8
_ROUNDS, _CANDIDATES, _MARKETS = 3, 512, 128
_STEPS_AT_ONCE = 32
"""The product of so many variances neither overflows nor vanishes, and needs only one logarithm."""

# The tail is the worst 5% of weeks. A sample says as much about crashes whether it is cut in days or in
# weeks, so it is the same number of steps a year at any frequency.
_TAIL_STEPS_A_YEAR, _LARGEST_SHARE = 2.6, 0.1
_SHAPE, _SHAPE_DEVIATION = 0.25, 0.1
_SHAPES = np.linspace(0.01, 0.45, 45)
_SCALES = np.geomspace(0.1, 3.0, 69)
_SCALE, _SCALE_DEVIATION = 0.6, 0.3

# A year's mean log return over its volatility. Ten years of prices weigh about as much as this prior.
_REWARD, _REWARD_DEVIATION = 0.3, 0.3

_SHORT_YEARS = 5


def fit_pareto_tail(returns: Floats, steps_per_year: float, warmup: int = 0) -> Fit:
    """Fit to simple returns. Paths open with the last `warmup` of them, repeated if there are too few."""
    sample = checked_sample(returns, LEAST_RETURNS, "the tail model", varying=True)
    logs = np.log1p(sample)
    moves = (logs - logs.mean()) / logs.std()
    rng = np.random.default_rng(0)

    points, today = _variance_posterior(moves, steps_per_year, rng)
    central = _equation(points.mean(axis=0, keepdims=True), steps_per_year)
    shocks = moves / np.sqrt(_variances(moves, central, np.ones(1))[:-1, 0])
    shocks = np.sort((shocks - shocks.mean()) / shocks.std())

    count = max(round(min(_TAIL_STEPS_A_YEAR / steps_per_year, _LARGEST_SHARE) * len(shocks)), 1)
    share, threshold, body = count / len(shocks), float(shocks[count]), shocks[count:]
    shape, scale = _tail_posterior(threshold - shocks[:count], rng)
    excess, squared = scale / (1 - shape), 2 * scale**2 / ((1 - shape) * (1 - 2 * shape))
    centre = (1 - share) * body.mean() + share * (threshold - excess)
    second = (1 - share) * np.mean(body**2) + share * (threshold**2 - 2 * threshold * excess + squared)

    equation = _equation(points, steps_per_year)
    mean = _mean_posterior(logs, steps_per_year, rng)
    markets = np.vstack([equation, today, shape, scale, centre, np.sqrt(second - centre**2), mean])
    model = ParetoTail(
        deviation=logs.std(),
        share=share,
        threshold=threshold,
        body=tuple(body.tolist()),
        markets=tuple(Parameters(*market) for market in markets.T.tolist()),
        past=tuple(np.resize(sample[::-1], warmup)[::-1].tolist()),
    )
    annual = logs.std() * math.sqrt(steps_per_year)
    draws = {
        "volatility today": annual * np.sqrt(today),
        "long-run volatility": annual * np.exp(points[:, 3] / 2),
        "reaction to a rise": equation[1],
        "reaction to a fall": equation[2],
        "memory": equation[3],
        "tail shape": shape,
        "tail scale": scale,
        "mean log return a year": mean * steps_per_year,
    }
    years = len(sample) / steps_per_year
    short = f"The history covers only {years:.2g} years, so the tail model's crashes are mostly its prior's."
    return Fit(
        model=model,
        estimates=[Parameter(name=name, value=each.mean(), error=each.std()) for name, each in draws.items()],
        notes=[short] if years < 0.98 * _SHORT_YEARS else [],
    )


def _variance_posterior(
    moves: Floats, steps_per_year: float, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Draws of the coordinates, and the next step's variance under each.

    Each round proposes from a normal law a little wider than the last round's weighted candidates.
    """
    centre, root = _PRIOR[:, 0], np.diag(_PRIOR[:, 1])
    for _ in range(_ROUNDS):
        normals = rng.standard_normal((_CANDIDATES, len(_PRIOR)))
        points = centre + normals @ root.T
        likelihood, today = _likelihood(moves, _equation(points, steps_per_year))
        prior = -np.square((points - _PRIOR[:, 0]) / _PRIOR[:, 1]).sum(axis=1) / 2
        logs = likelihood + prior + np.square(normals).sum(axis=1) / 2
        weights = _weights(logs)
        centre = weights @ points
        root = 1.25 * np.linalg.cholesky(np.cov(points.T, aweights=weights))
    chosen = _resample(weights)
    return points[chosen], today[chosen]


def _weights(logs: Floats) -> Floats:
    """Importance weights, flattened if need be until they are worth a twentieth of the candidates."""
    while True:
        weights = np.exp(logs - logs.max())
        weights /= weights.sum()
        if 1 / np.square(weights).sum() >= len(logs) / 20:
            return weights
        logs = 0.8 * logs


def _resample(weights: Floats) -> np.ndarray:
    """Positions in proportion to their weights, by systematic resampling."""
    return np.searchsorted(np.cumsum(weights) / weights.sum(), (np.arange(_MARKETS) + 0.5) / _MARKETS)


def _equation(points: Floats, steps_per_year: float) -> Floats:
    """Rows of the intercept, the reactions to a rise and to a fall, and the memory."""
    persistence = 0.5 ** (1 / (np.exp(points[:, 0]) * steps_per_year))
    reactive, falling = 1 / (1 + np.exp(-points[:, 1:3].T))
    reaction = persistence * reactive
    intercept = (1 - persistence) * np.exp(points[:, 3])
    return np.array([intercept, 2 * reaction * (1 - falling), 2 * reaction * falling, persistence - reaction])


def _variances(moves: Floats, equation: Floats, first: Floats) -> Floats:
    """The variance of each move and of one more, with a column for each equation."""
    news = np.column_stack([np.ones(len(moves)), np.maximum(moves, 0) ** 2, np.minimum(moves, 0) ** 2])
    variances, memory = np.vstack([first, news @ equation[:3]]), equation[3]
    for before, after in pairwise(variances):
        after += memory * before
    return variances


def _likelihood(moves: Floats, equation: Floats) -> tuple[Floats, Floats]:
    """Each equation's log-likelihood, up to a constant, and its variance after the last move."""
    total, last = np.zeros(equation.shape[1]), np.ones(equation.shape[1])
    for start in range(0, len(moves), _STEPS_AT_ONCE):
        part = moves[start : start + _STEPS_AT_ONCE]
        variances = _variances(part, equation, last)
        known, last = variances[:-1], variances[-1]
        widened = known + (part**2 / (_DEGREES - 2))[:, None]
        total += _DEGREES / 2 * np.log(known.prod(axis=0)) - (_DEGREES + 1) / 2 * np.log(widened.prod(axis=0))
    return total, last


def _mean_posterior(logs: Floats, steps_per_year: float, rng: np.random.Generator) -> Floats:
    """Draws of a step's mean log return. A bull market in the sample is not taken to go on."""
    root, years, weight = math.sqrt(steps_per_year), len(logs) / steps_per_year, _REWARD_DEVIATION**-2
    reward = (years * logs.mean() / logs.std() * root + weight * _REWARD) / (years + weight)
    law = NormalDist(reward, (years + weight) ** -0.5)
    return rng.permutation([law.inv_cdf((k + 0.5) / _MARKETS) for k in range(_MARKETS)]) * logs.std() / root


def _tail_posterior(excesses: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Draws of the generalised Pareto law's shape and scale, from a grid."""
    shape, scale = (each.ravel() for each in np.meshgrid(_SHAPES, _SCALES, indexing="ij"))
    logs = -(1 + 1 / shape) * np.log1p(np.outer(excesses, shape / scale)).sum(axis=0)
    logs -= len(excesses) * np.log(scale)
    logs -= ((shape - _SHAPE) / _SHAPE_DEVIATION) ** 2 / 2 + (
        np.log(scale / _SCALE) / _SCALE_DEVIATION
    ) ** 2 / 2
    chosen = rng.permutation(_resample(np.exp(logs - logs.max())))
    return shape[chosen], scale[chosen]

"""The expected shortfall Φ as a function of the multiple."""

from itertools import product

import numpy as np
import pandas as pd

from cppilab.papers.benameur_prigent_2014.settings import ShortfallFunction
from cppilab.rules.student import student_shortfall
from cppilab.rules.tails import shortfall

_POINTS = 600


def run(settings: ShortfallFunction, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`curves` of `shortfall` against `multiple`, by `law`, `keep` and `volatility`."""
    multiples, curves = np.geomspace(settings.min_multiple, settings.max_multiple, _POINTS), []
    for keep, volatility in product(settings.keeps, settings.volatilities):
        laws = {
            "Normal": np.array([shortfall(m, keep, settings.mean, volatility) for m in multiples.tolist()]),
            "Student t": student_shortfall(multiples, keep, settings.mean, volatility, settings.degrees),
        }
        labels = {"keep": keep, "volatility": volatility, "multiple": multiples}
        curves += [
            pd.DataFrame({"law": law, **labels, "shortfall": settings.cushion * sizes})
            for law, sizes in laws.items()
        ]
    return {"curves": pd.concat(curves, ignore_index=True)}

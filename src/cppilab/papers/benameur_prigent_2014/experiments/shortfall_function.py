"""The expected shortfall Φ as a function of the multiple."""

from itertools import product

import numpy as np
import pandas as pd

from cppilab.papers.benameur_prigent_2014.settings import ShortfallFunction
from cppilab.rules.tails import shortfall

_POINTS = 600


def run(settings: ShortfallFunction, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`curves` of `shortfall` against `multiple`, by `keep` and `volatility`, and each one's `lowest` point."""
    multiples = np.geomspace(settings.min_multiple, settings.max_multiple, _POINTS).tolist()
    curves = pd.DataFrame(
        [
            (
                keep,
                volatility,
                multiple,
                settings.cushion * shortfall(multiple, keep, settings.mean, volatility),
            )
            for keep, volatility, multiple in product(settings.keeps, settings.volatilities, multiples)
        ],
        columns=["keep", "volatility", "multiple", "shortfall"],
    )
    lowest = curves.loc[curves.groupby(["keep", "volatility"])["shortfall"].idxmin()]
    return {"curves": curves, "lowest": lowest.reset_index(drop=True)}

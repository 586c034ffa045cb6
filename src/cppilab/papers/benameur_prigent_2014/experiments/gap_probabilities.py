"""The probability that a constant multiple breaks the floor, in closed form and by simulation."""

import math
from itertools import product

import numpy as np
import pandas as pd

from cppilab.analytics.discrete import gap_probability, simulate_gap_probability
from cppilab.papers.benameur_prigent_2014.settings import GapProbabilities


def run(settings: GapProbabilities, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`probabilities`, by `formula`, `case` and `frequency`. Only a scaled drift is also simulated."""
    cells = product(settings.formulas().items(), enumerate(settings.cases), settings.frequencies.items())
    seeds = np.random.default_rng(seed)
    rows = []
    for (name, formula), (number, case), (frequency, per_year) in cells:
        interval = 1 / per_year
        log_mean = case.drift * (interval if formula.scale_drift else 1) - case.volatility**2 * interval / 2
        deviation, cash_growth = case.volatility * math.sqrt(interval), 1 + formula.rate * interval
        terms = (case.multiple, log_mean, deviation, cash_growth, settings.years * per_year)
        row = {"formula": name, "case": number, "frequency": frequency, "exact": gap_probability(*terms)}
        if name == "published":
            # Evaluated as it is written, rounding and all, the formula gives the printed zeros and last digits.
            row["exact"] = 1 - (1 - gap_probability(*terms[:-1], 1)) ** terms[-1]
        if formula.scale_drift:
            simulated = simulate_gap_probability(
                *terms, draws=settings.draws, seed=int(seeds.integers(2**63))
            )
            row |= simulated._asdict()
        rows.append(row)
    return {
        "probabilities": pd.DataFrame(
            rows, columns=["formula", "case", "frequency", "exact", "value", "error"]
        )
    }

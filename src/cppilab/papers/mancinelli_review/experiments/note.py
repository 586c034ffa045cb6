"""Section 5.2: a bond, and calls on CPPI with a guaranteed minimum equity exposure."""

import math

import pandas as pd

from cppilab.analytics.gap_price import step_mixture
from cppilab.analytics.options import Pricing, protected_note
from cppilab.models.spec import MertonJumps
from cppilab.papers.mancinelli_review.experiments.example import Case, jumps_name
from cppilab.papers.mancinelli_review.settings import Note
from cppilab.rules.options import call


def run(settings: Note, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`notes` by `case` and `minimum`, and `checks` of the one whose fund is the asset itself."""
    example, rows, checks = settings.example, [], []
    for jumps in (None, settings.jumps):
        case = Case("note-checks", jumps_name(jumps))
        for minimum in sorted(settings.min_exposures):
            market = example.fund, example.volatility, example.steps, jumps
            pricing = Pricing(*market, minimum, 1.0, settings.paths, case.seed(seed))
            note = protected_note(pricing, settings.protection, settings.strike)
            rows.append((case.name, minimum, note.bond, *note.call, *note.participation))
            if minimum == 1:
                checks.append(case.check("Call on the asset", _asset_call(settings, jumps), note.call))
    columns = ["case", "minimum", "bond", "call", "call_error", "participation", "participation_error"]
    return {"notes": pd.DataFrame(rows, columns=columns)} | (
        {"checks": pd.DataFrame(checks)} if checks else {}
    )


def _asset_call(settings: Note, jumps: MertonJumps | None) -> float:
    """Merton's (1976) series, which without jumps is the price of Black and Scholes."""
    example = settings.example
    strike = settings.strike * math.exp(-example.rate * example.years)
    return sum(
        weight * call(math.exp(centre + deviation**2 / 2), strike, deviation)[0]
        for weight, centre, deviation in step_mixture(example.volatility, example.years, jumps)
    )

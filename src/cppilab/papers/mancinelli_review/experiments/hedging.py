"""Section 5.1: what the issuer can hedge, and what it should charge for the guarantee."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from cppilab.analytics.gap_price import gap_fee
from cppilab.analytics.hedging import mean_variance_hedge
from cppilab.analytics.options import Pricing, option_price
from cppilab.measures.estimate import mean
from cppilab.models.spec import MertonJumps
from cppilab.papers.mancinelli_review.experiments.example import Case, Check, draw, final_values, jumps_name
from cppilab.papers.mancinelli_review.settings import Hedging

_RISKS = ("unhedged_risk", "delta_risk", "residual_risk")


def run(settings: Hedging, samples: dict[str, pd.Series], seed: int) -> dict[str, pd.DataFrame]:
    """`checks`, and `hedges` and `fees` by `case` and `trades` a year, which are infinite if continuous."""
    example, hedges, fees = settings.example, [], []
    checks: list[Check] = []
    market = example.fund, example.volatility
    for jumps in (None, settings.jumps):
        case = Case("fee-checks", jumps_name(jumps))
        checks += _fee_checks(settings, case, jumps, seed)
        for trades in settings.trades:
            steps, labels = trades * example.years, {"case": case.name, "trades": trades}
            hedge = mean_variance_hedge(
                *market, steps, settings.strike, jumps, paths=settings.paths, seed=seed
            )
            row = {}
            for risk in _RISKS:
                row[risk], row[f"{risk}_error"] = getattr(hedge, risk)
            hedges.append({**labels, **row})
            fees.append({**labels, **gap_fee(*market, steps, jumps)._asdict()})
        fees.append({"case": case.name, "trades": math.inf, **gap_fee(*market, None, jumps)._asdict()})
    return {"checks": pd.DataFrame(checks), "hedges": pd.DataFrame(hedges), "fees": pd.DataFrame(fees)}


def _fee_checks(settings: Hedging, case: Case, jumps: MertonJumps | None, seed: int) -> Iterator[Check]:
    """A fair fee is worth as much as the shortfalls of the fund that pays it."""
    example = settings.example.but(drift=settings.example.rate)
    market = example.fund, example.volatility, example.steps
    fee, own_seed = gap_fee(*market, jumps), case.seed(seed)
    pricing = Pricing(*market, jumps, paths=settings.fee_paths, seed=own_seed)
    yield case.check("Paid on top", fee.up_front, option_price(pricing, example.guarantee, "put"))

    returns, discount = (
        draw(example, settings.fee_paths, own_seed, jumps),
        math.exp(-example.rate * example.years),
    )
    left = 1 - fee.deducted
    funds = {
        "Deducted": (
            fee.deducted,
            left * final_values(example.but(guarantee=example.guarantee / left), returns),
        ),
        "Running": (
            -math.expm1(-fee.running * example.years),
            final_values(example, returns, fee=fee.running),
        ),
    }
    for name, (worth, values) in funds.items():
        yield case.check(name, worth, mean(discount * np.maximum(example.guarantee - values, 0)))

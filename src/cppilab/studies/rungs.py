"""All that a verdict says of one fund at one multiple."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.measures.distribution import quantile
from cppilab.measures.estimate import Estimate, mean
from cppilab.models.spec import BLOCK
from cppilab.strategies.presets import build_strategy
from cppilab.strategies.strategy import Strategy
from cppilab.studies.blocks import Block, run_blocks
from cppilab.studies.search import multiple_of
from cppilab.studies.trials import Measures, Past, Trials
from cppilab.studies.verdict import LEVELS, Chance, Fan, Rung

MEASURED = ("failure", "failure_size", "irr", "final", "withdrawn", "cash_lock", "exposure", "asset_total")

_FAN_STEPS = 60
_RECORDED = 2**21
"""Trajectories are kept for one block of paths, or for fewer if that has more returns than this."""


def rungs(funds: Sequence[Strategy], trials: Trials, past: Past | None) -> list[Rung]:
    """The funds on one model's paths, and from every start in history."""
    scenario = trials.scenario
    (block,) = replace(scenario, paths=min(scenario.paths, BLOCK, _RECORDED // scenario.terms.steps)).blocks()
    found = []
    for fund, measures in zip(funds, trials.measure(funds, MEASURED), strict=True):
        trajectory = next(run_blocks([block], {"": fund}, ["failure"], record=True))[""].trajectory
        found.append(
            Rung(
                multiple=multiple_of(fund),
                failure=chance(measures["failure"]),
                failure_size=_size(measures),
                mean_return=mean(measures["irr"]),
                median_return=quantile(measures["irr"], 0.5),
                bad_final=quantile(measures["final"], LEVELS[0]),
                median_final=quantile(measures["final"], 0.5),
                withdrawn=float(measures["withdrawn"].mean()),
                cash_lock=chance(measures["cash_lock"]),
                exposure=float(measures["exposure"].mean()),
                asset_return=float((1 + np.median(measures["asset_total"])) ** (1 / block.terms.years) - 1),
                fall=None
                if fund.allocation == "option"
                else _fall(trajectory),  # A call loses only its price.
                fan=_fan(trajectory, block),
                history=past.history(fund) if past else None,
            )
        )
    return found


def chance(events: Floats) -> Chance:
    return Chance(hits=int(events.sum()), paths=len(events))


def safe_return(trials: Trials, fund: Strategy) -> float:
    """The annual return on the fund's payments of the bond, or of what takes its place."""
    terms = next(trials.blocks()).terms
    if fund.contribution or terms.payments is not None:
        saved = build_strategy("constant_mix", {"weight": 1e-9, "contribution": fund.contribution})
        return float(trials.measure([saved], MEASURED)[0]["irr"].mean())
    earned = terms.market(terms.steps + 1).earned["bond"][: terms.steps]
    return float(np.expm1(np.log1p(earned).sum(axis=0) / terms.years).mean())


def _size(measures: Measures) -> Estimate | None:
    sizes = measures["failure_size"][measures["failure"] > 0]
    return (
        mean(sizes) if len(sizes) > 1 else Estimate(float(sizes[0]), float(sizes[0])) if len(sizes) else None
    )


def _fall(trajectory: dict[str, Floats]) -> float | None:
    cushion, invested = (trajectory["value"] - trajectory["target_floor"])[:-1], trajectory["invested"][:-1]
    falls = np.divide(cushion, invested, out=np.ones(cushion.shape), where=invested > 1e-9)
    fall = max(float(np.median(falls.min(axis=0))), 0.0)
    return fall if fall < 1 - 1e-6 else None


def _fan(trajectory: dict[str, Floats], block: Block) -> Fan:
    steps = block.terms.steps
    dates = np.linspace(0, steps, min(steps, _FAN_STEPS) + 1).round().astype(int)
    value, floor = (
        np.quantile(np.sort(trajectory[name][dates]), LEVELS, axis=1).round(6).tolist()
        for name in ("value", "target_floor")
    )
    years = dates / block.terms.steps_per_year
    return Fan(
        years=years.tolist(), value=value, floor=floor, paid_in=trajectory["paid_in"][dates, 0].tolist()
    )

"""Stress tests: one fund through each shock, at its launch and when it is most exposed."""

from typing import Literal

import numpy as np
import pandas as pd

from cppilab.core.frequency import STEP_NAME
from cppilab.core.spec import Spec
from cppilab.core.text import counted
from cppilab.engine.measures import CASH_LOCK, ROUNDING
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters
from cppilab.studies.scripted import Course, ScriptedFund
from cppilab.studies.shocks import Shock, historical_shocks, sudden_shocks

Moment = Literal["launch", "highest exposure"]
Ending = Literal["holds", "locked in cash", "breached, then recovered", "breached"]

GAP = 0.2
_RISE, _LONGEST_RISE = 0.2, 3
"""The asset's annual gain on the way to the highest exposure, and the most years of it."""
_NEAR = 0.005
"""Shares that differ by less count as the same."""
_DEEPEST, _OTHERWISE = 0.9, 0.5
"""If no fall up to the first takes the whole cushion, the fall before the rebound is the second."""


class Stressed(Spec):
    """One shock's effect. Changes are from just before it, and count no payment as a gain."""

    moment: Moment
    scenario: str
    period: str
    asset: float
    """The asset's change at its lowest."""
    fund: float
    """The fund's change at its lowest."""
    fund_at_end: float
    cushion: float
    """The lowest value less the floor, over the value before the shock and the payments since."""
    exposure: float
    """The share of value in the asset at the end."""
    outcome: Ending


class StressTests(Spec):
    moments: dict[Moment, str]
    """Where the fund stands before the shocks. There is one if it is most exposed at its launch."""
    results: list[Stressed]
    notes: list[str]

    @property
    def breaches(self) -> list[Stressed]:
        return [each for each in self.results if each.outcome.startswith("breached")]


def stress_tests(fund: ScriptedFund, closes: pd.Series | None, gap: float = GAP) -> StressTests:
    """`closes` are the sample's, as fine as they come: the fund is valued on each, but trades at its own pace."""
    history, year = historical_shocks(closes, fund.frequency), fund.steps_per_year
    longest = min(round(_LONGEST_RISE * year), fund.life // 2)
    rise = fund.follow(_rise(longest, year))
    highest = _most_exposed(rise)
    held = [f"{rise.exposure[step]:.0%} in the asset" for step in (0, highest)]
    moments: dict[Moment, str] = {"launch": f"At launch, with {held[0]}" + ", its highest" * (not highest)}
    if highest:
        gain = (1 + _RISE) ** (highest / year) - 1
        steps = counted(highest, STEP_NAME[fund.frequency])
        moments["highest exposure"] = (
            f"At its highest exposure, {held[1]}, after a rise of {gain:.0%} in {steps}"
        )

    results, cut = [], []
    for moment, step in zip(moments, (0, highest), strict=False):
        for shock in (*history, *sudden_shocks(gap, _wipe_out(rise, step, fund.strategy), year)):
            pace = shock.pace if fund.strategy.lag else 1
            course = fund.follow(_rise(step, year, pace), shock).since(step * pace)
            if len(course.value) > 1:
                results.append(_stressed(moment, shock, course))
            if len(course.value) <= len(shock.returns):
                cut.append(shock.name)
    notes = [*_notes(fund, history), *fund.notes]
    if cut:
        notes.append(f"Cut short by the fund's maturity: {'; '.join(dict.fromkeys(cut))}.")
    return StressTests(moments=moments, results=results, notes=notes)


def _rise(steps: int, year: float, pace: int = 1) -> Shock:
    rows = np.arange(1, steps * pace + 1)
    length = np.full(len(rows), 1 / year / pace)
    return Shock("", (1 + _RISE) ** length - 1, length, 1.0 * (rows % pace == 0), pace=pace)


def _most_exposed(course: Course) -> int:
    """Of the dates with the highest exposure, the first on which the smallest fall takes the cushion."""
    falls = (1 - course.floor / course.value) / course.exposure.clip(min=_NEAR)
    falls[course.exposure < course.exposure.max() - _NEAR] = np.inf
    return int(np.argmax(falls <= falls.min() + _NEAR))


def _wipe_out(course: Course, step: int, strategy: Strategy) -> float:
    """The fall that leaves next to no cushion once the fund has sold."""
    cost, value = strategy.trading_cost, course.value[step]
    held, cushion = course.exposure[step] * value, 0.9999 * (value - course.floor[step])
    fall = (cushion - cost * held) / (held * (1 - cost)) if held > 0 else 1.0
    return float(fall) if 0.005 < fall <= _DEEPEST else _OTHERWISE


def _stressed(moment: Moment, shock: Shock, course: Course) -> Stressed:
    value, cushions = course.value, course.value - course.floor
    before = np.where(value[:-1] > 0, value[:-1], np.inf)
    growth = np.cumprod(np.r_[1.0, 1 + (np.diff(value) - course.flows[1:]) / before])
    money = value[0] + np.cumsum(np.r_[0.0, course.flows[1:].clip(min=0)])
    cushion = float((cushions / money)[1:].min())
    if course.broken:
        cushion = min(cushion, -course.broken / float(money[-1]))
    outcome: Ending = "locked in cash" if course.exposure[-1] < CASH_LOCK <= course.exposure[0] else "holds"
    if cushion < -ROUNDING:
        outcome = "breached" if course.broken or cushions[-1] < -ROUNDING else "breached, then recovered"
    return Stressed(
        moment=moment,
        scenario=shock.name,
        period=shock.period,
        asset=float(np.cumprod(1 + shock.returns[: len(value) - 1]).min() - 1),
        fund=float(growth[1:].min() - 1),
        fund_at_end=float(growth[-1] - 1),
        cushion=cushion,
        exposure=float(course.exposure[-1]),
        outcome=outcome,
    )


def _notes(fund: ScriptedFund, history: list[Shock]) -> list[str]:
    step, prospect = STEP_NAME[fund.frequency], fund.prospect
    valued = "" if fund.frequency == "daily" else f" The fund is valued daily, but trades once a {step}."
    notes = [f"The three crises are the S&P 500's daily closes, replayed at today's rates.{valued}"]
    if not any(shock.name.endswith("worst day") for shock in history):
        notes.append(
            "The sample has no daily closes, so its worst day is unknown, and its own falls may look milder."
        )
    if prospect.companion:
        notes.append("The safe asset is taken to earn the rate of cash, whatever the shock.")
    elif not prospect.rates and "guarantee" in used_parameters(fund.strategy):
        notes.append(
            "With no curve the fund holds cash, so lower rates raise its floor and nothing hedges that."
        )
    return notes

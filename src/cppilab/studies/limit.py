"""The largest multiple that keeps the probability of a shortfall under a limit."""

from collections.abc import Mapping
from dataclasses import replace

from cppilab.core.spec import Spec
from cppilab.measures.distribution import probability_interval
from cppilab.measures.estimate import Estimate
from cppilab.strategies.presets import vary
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters
from cppilab.studies.simulation import Scenario, simulate_blocks
from cppilab.studies.tally import summarise, tally

LOWEST, HIGHEST = 1.0, 20.0
_TENTHS = 10


class Trial(Spec):
    """One multiple on one set of paths."""

    multiple: float
    paths: int
    shortfalls: int
    total: Estimate
    cash_lock: Estimate

    @property
    def bound(self) -> float:
        """The upper end of the exact 95% interval of the shortfall probability."""
        return probability_interval(self.shortfalls, self.paths)[1]


class Limit(Spec):
    """The largest multiple that the study's own paths allow, and its trials on fresh ones."""

    searched: float | None
    """None if even the lowest multiple is not shown to meet the limit."""
    trials: list[Trial] = []
    """Each on paths of its own. After one that fails, the next has a lower multiple."""
    confirmed: Trial | None = None


def largest_multiples(
    scenario: Scenario, strategies: Mapping[str, Strategy], limit: float
) -> dict[str, Limit]:
    """Search in tenths, for each strategy that has a `multiple`.

    A multiple meets the limit if the whole 95% interval of its shortfall probability does. Bisection on
    the study's paths picks the luckiest such multiple, so it must then pass on independent paths.
    """
    lowest = round(LOWEST * _TENTHS)
    tunable = {name: each for name, each in strategies.items() if "multiple" in used_parameters(each)}
    brackets = dict.fromkeys(tunable, (lowest - 1, round(HIGHEST * _TENTHS) + 1))
    while middles := {name: (low + high) // 2 for name, (low, high) in brackets.items() if high - low > 1}:
        for name, trial in _try(scenario, tunable, middles).items():
            low, high = brackets[name]
            brackets[name] = (middles[name], high) if trial.bound <= limit else (low, middles[name])

    found = {name: low for name, (low, _) in brackets.items() if low >= lowest}
    trials: dict[str, list[Trial]] = {name: [] for name in tunable}
    waiting, attempt = found, 0
    while waiting:
        attempt += 1
        fresh = _try(replace(scenario, stream=scenario.stream + attempt, stored=None), tunable, waiting)
        for name, trial in fresh.items():
            trials[name].append(trial)
        failed = {
            name: tenths for name, tenths in waiting.items() if fresh[name].bound > limit and tenths > lowest
        }
        # The cut doubles after each failure, up to a fifth of the multiple.
        waiting = {
            name: max(tenths - min(2 ** (attempt - 1), tenths // 5), lowest)
            for name, tenths in failed.items()
        }
    return {
        name: Limit(
            searched=found[name] / _TENTHS if name in found else None,
            trials=tried,
            confirmed=tried[-1] if tried and tried[-1].bound <= limit else None,
        )
        for name, tried in trials.items()
    }


def _try(
    scenario: Scenario, strategies: Mapping[str, Strategy], tenths: Mapping[str, int]
) -> dict[str, Trial]:
    varied = {name: vary(strategies[name], {"multiple": count / _TENTHS}) for name, count in tenths.items()}
    rows = summarise(tally(simulate_blocks(scenario, varied), finals=False).moments, list(varied))
    found = {(row.strategy, row.measure): Estimate(row.value, row.error) for row in rows if not row.versus}
    return {
        name: Trial(
            multiple=strategy.multiple,
            paths=scenario.paths,
            shortfalls=round(found[name, "shortfall"].value * scenario.paths),
            total=found[name, "total"],
            cash_lock=found[name, "cash_lock"],
        )
        for name, strategy in varied.items()
    }

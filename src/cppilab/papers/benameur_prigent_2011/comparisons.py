"""Paired differences between the strategies' simulated final values."""

from collections.abc import Callable
from typing import NamedTuple

from cppilab.core.arrays import Floats
from cppilab.measures.estimate import Estimate, mean
from cppilab.papers.benameur_prigent_2011.funds import funds_of, original_floor
from cppilab.studies.results import StudyResults

LOW, HIGH = 0.975, 1.525
"""The middles of the two ranges of final values that the paper discusses: 90 to 105, and 105 to 200."""


class Outcome(NamedTuple):
    """Something that each path has, given the final values and the original floor."""

    label: str
    of: Callable[[Floats, float], Floats]


OUTCOMES = {
    "final": Outcome("Mean final value", lambda finals, _: finals),
    "below": Outcome("Ends under the original floor", lambda finals, floor: (finals < floor).astype(float)),
    "depth": Outcome("Mean loss under that floor", lambda finals, floor: (floor - finals).clip(0)),
    "low": Outcome(f"Ends above {LOW:.1%}", lambda finals, _: (finals > LOW).astype(float)),
    "high": Outcome(f"Ends above {HIGH:.1%}", lambda finals, _: (finals > HIGH).astype(float)),
}


class Comparisons:
    """The study's outcomes, path by path."""

    def __init__(self, found: StudyResults) -> None:
        self.funds, self._finals = funds_of(found.study), found.finals()
        self._floor = original_floor(self.funds)

    def values(self, name: str, outcome: str = "final") -> Floats:
        return OUTCOMES[outcome].of(self._finals[name].to_numpy(), self._floor)

    def difference(self, name: str, other: str, outcome: str) -> Estimate:
        return mean(self.values(name, outcome) - self.values(other, outcome))

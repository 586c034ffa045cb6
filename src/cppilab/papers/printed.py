"""The numbers that the papers print, and the rules by which ours agree with them."""

import csv
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from cppilab.core.text import UNEXPLAINED
from cppilab.measures.estimate import Estimate
from cppilab.report.model import Cell, Printed, Status

PRINTED_VALUES = Path(__file__).with_name("printed-values.csv")
STANDARD_ERRORS = 4


class PrintedValue(NamedTuple):
    """As printed, in plain units, and the size of its last digit."""

    text: str
    value: float
    resolution: float


@cache
def printed_values() -> dict[tuple[str, str, str], PrintedValue]:
    """Every printed number, by paper, exhibit and cell."""
    with PRINTED_VALUES.open(encoding="utf-8", newline="") as stream:
        return {
            (row["paper"], row["exhibit"], row["cell"]): PrintedValue(
                row["printed"], float(row["value"]), float(row["resolution"])
            )
            for row in csv.DictReader(stream)
        }


@dataclass(frozen=True)
class Judge:
    """Makes the cells of one exhibit. Only those of the `published` reading are `scored`.

    `reason` is the known cause of a difference, and is shown only if the cell does differ. A cell that
    the paper does not print, such as one for an added grid value, is shown and not judged.
    """

    paper: str
    exhibit: str
    scored: bool = True

    def computed(self, cell: str, value: float, format: str, reason: str = UNEXPLAINED) -> Cell:
        """A value with no sampling error. It agrees if it is within half the printed last digit."""
        return self._judged(cell, value, None, 0.0, format, reason)

    def simulated(
        self,
        cell: str,
        estimate: Estimate,
        format: str,
        paths: int,
        their_paths: int,
        reason: str = UNEXPLAINED,
    ) -> Cell:
        """A Monte Carlo value. It agrees within four combined standard errors plus half the last digit.

        The paper's own error is ours, scaled to the number of paths that it used.
        """
        combined = estimate.error * math.sqrt(1 + paths / their_paths)
        return self._judged(cell, estimate.value, estimate.error, STANDARD_ERRORS * combined, format, reason)

    def no_data(self, cell: str, format: str, note: str) -> Cell:
        """A cell that cannot be computed, with what it lacks."""
        return Cell(format=format, printed=self._printed(cell, "no_data", note))

    def _judged(
        self, cell: str, value: float, error: float | None, slack: float, format: str, reason: str
    ) -> Cell:
        # In the `described` reading a difference is expected, and the reason for it is the reading.
        reason = reason if self.scored else ""
        if not math.isfinite(value):
            return Cell(text="undefined", format=format, printed=self._printed(cell, "differs", reason))
        printed = printed_values().get((self.paper, self.exhibit, cell))
        # The factor forgives binary rounding in a value that lies exactly half a digit away.
        agrees = printed and abs(value - printed.value) <= slack + printed.resolution / 2 * (1 + 1e-9)
        verdict = self._printed(cell, "agrees", "") if agrees else self._printed(cell, "differs", reason)
        return Cell(value=value, error=error, format=format, printed=verdict)

    def _printed(self, cell: str, status: Status, note: str) -> Printed | None:
        if (self.paper, self.exhibit, cell) not in printed_values():
            return None
        text, value, _ = printed_values()[self.paper, self.exhibit, cell]
        return Printed(
            exhibit=self.exhibit,
            cell=cell,
            text=text,
            value=value,
            status=status,
            note=note,
            scored=self.scored,
        )

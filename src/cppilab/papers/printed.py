"""The numbers that the papers print, and the rules by which ours agree with them."""

import csv
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cppilab.core.arrays import Floats
from cppilab.core.text import UNEXPLAINED
from cppilab.measures.estimate import Estimate
from cppilab.report.model import Cell, JointTest, Printed, Status, Worth

PRINTED_VALUES = Path(__file__).with_name("printed-values.csv")
STANDARD_ERRORS = 4
NOISY = 0.1
"""Short of the digit, an agreement is too noisy to tell if a difference of this share would be forgiven."""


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

    `reason` is the known cause of a difference, and is shown only if the cell does differ. Cells that print
    the same quantity name the same `quantity`. A cell that the paper does not print, such as one for an added
    grid value, is shown and not judged.
    """

    paper: str
    exhibit: str
    scored: bool = True

    def computed(
        self,
        cell: str,
        value: float,
        format: str,
        reason: str = UNEXPLAINED,
        *,
        quantity: str = "",
        worth: Worth | None = None,
    ) -> Cell:
        """A value with no sampling error. It agrees if it is within half the printed last digit.

        `worth` overrules what an agreement seems to be worth, as for a value that was fitted to the print.
        """
        return self._judged(Cell(value=value, format=format), cell, 0.0, reason, quantity, worth)

    def simulated(
        self,
        cell: str,
        estimate: Estimate,
        format: str,
        paths: int,
        their_paths: int,
        reason: str = UNEXPLAINED,
        *,
        quantity: str = "",
        worth: Worth | None = None,
    ) -> Cell:
        """A Monte Carlo value. It agrees within four combined standard errors plus half the last digit.

        The paper's own error is ours, scaled to the number of paths that it used.
        """
        slack = STANDARD_ERRORS * estimate.error * math.sqrt(1 + paths / their_paths)
        ours = Cell(value=estimate.value, error=estimate.error, format=format)
        return self._judged(ours, cell, slack, reason, quantity, worth)

    def no_data(self, cell: str, format: str, note: str, *, quantity: str = "") -> Cell:
        """A cell that cannot be computed, with what it lacks."""
        return Cell(format=format, printed=self._printed(cell, "no_data", note, quantity))

    def jointly(
        self, cells: Sequence[str], values: Floats, covariance: Floats, paths: int, their_paths: int
    ) -> JointTest:
        """Test distinct simulated values at once, given the covariance of their errors.

        The paper's errors have the same covariance, scaled to its paths, and its rounding adds uniform noise.
        """
        from scipy.special import chdtrc

        printed = [printed_values()[self.paper, self.exhibit, cell] for cell in cells]
        gaps = values - [each.value for each in printed]
        rounding = np.diag([each.resolution**2 / 12 for each in printed])
        statistic = float(gaps @ np.linalg.solve(covariance * (1 + paths / their_paths) + rounding, gaps))
        return JointTest(statistic, len(cells), float(chdtrc(len(cells), statistic)))

    def _judged(
        self, ours: Cell, cell: str, slack: float, reason: str, quantity: str, worth: Worth | None
    ) -> Cell:
        # In the `described` reading a difference is expected, and the reason for it is the reading.
        verdict = self._printed(cell, "differs", reason if self.scored else "", quantity)
        if ours.value is None or not math.isfinite(ours.value):
            return Cell(text="undefined", format=ours.format, printed=verdict)
        if verdict:
            # The factor forgives binary rounding in a value that lies exactly half a digit away.
            half = printed_values()[self.paper, self.exhibit, cell].resolution / 2 * (1 + 1e-9)
            gap = abs(ours.value - verdict.value)
            if gap <= slack + half:
                noisy = slack + half > NOISY * abs(verdict.value)
                seen: Worth = "digit" if max(gap, slack) <= half else "noisy" if noisy else "sampling"
                verdict = self._printed(cell, "agrees", "", quantity, worth or seen)
        return ours.model_copy(update={"printed": verdict})

    def _printed(
        self, cell: str, status: Status, note: str, quantity: str, worth: Worth | None = None
    ) -> Printed | None:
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
            worth=worth,
            quantity=quantity,
        )

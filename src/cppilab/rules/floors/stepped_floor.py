"""The level floor that rises in steps."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from cppilab.core.spec import per_cent
from cppilab.rules.floors._locking import Peaked
from cppilab.rules.rule import Fund, Now


def _pairs(marks: Any) -> Any:
    if isinstance(marks, str):
        marks = [pair.split(":") for pair in marks.split(",")]
    elif isinstance(marks, dict):
        marks = list(marks.items())
    if not isinstance(marks, list | tuple) or any(
        not isinstance(x, list | tuple) or len(x) != 2 for x in marks
    ):
        raise ValueError("give each mark with its floor, as {110%: 95%, 120%: 105%} or 1.1:0.95,1.2:1.05")
    return [per_cent(list(pair)) for pair in marks]


class SteppedFloor(Peaked):
    """Never under a level floor, which starts at the guarantee and rises as the value passes set marks.

    Marks and floors are shares of the money paid in. A value under the floor on any date breaks the promise.
    """

    marks: Annotated[tuple[tuple[float, float], ...], BeforeValidator(_pairs)] = Field(
        ((1.1, 0.95), (1.2, 1.05), (1.3, 1.15)), description="Values, each with the floor that it sets"
    )

    state = {**Peaked.state, "stepped": 0.0}
    fixes = {"safe_asset": "cash"}

    def pay(self, fund: Fund, now: Now) -> None:
        Peaked.pay(self, fund, now)
        fund.stepped *= fund.kept

    def mark(self, fund: Fund, now: Now) -> None:
        fund.peak = max(fund.peak, fund.value)
        for mark, level in self.marks:
            _step_up(fund, mark, level)
        fund.promised, fund.owed = fund.guaranteed + fund.stepped, 0.0

    def opening(self, guarantee: float, discount: float) -> float:
        return guarantee

    def check(self, strategy: Any) -> None:
        for mark, level in self.marks:
            if not 0 < level < mark or mark <= 1:
                raise ValueError(f"marks: {mark:g} must be above 1, and above its floor of {level:g}")


def _step_up(fund: Fund, mark: float, level: float) -> None:
    if fund.peak >= mark * fund.base:
        fund.stepped = max(fund.stepped, level * fund.base - fund.guaranteed)

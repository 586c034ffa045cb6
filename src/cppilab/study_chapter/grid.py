"""What the grid's other values would do."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cppilab.report.cells import estimate_cell, measure_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.strategies.presets import vary
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters
from cppilab.studies.spec import Point
from cppilab.studies.verdict import Chance
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.words import some, values

_LABELS = ("Chance of failure", "Mean return a year", "Cash lock")
MOST_ROWS = 200


class Sweep(NamedTuple):
    """Strategies that the grid turns into the same funds, and one point of the grid for each such fund."""

    names: list[str]
    points: list[Point]


def _sweeps(case: Case, names: Iterable[str]) -> dict[str, Sweep]:
    """Each under the name of its first strategy."""
    funds: dict[str, dict[Strategy, Point]] = {name: {} for name in names}
    for point in case.study.points()[1:]:
        for name, points in funds.items():
            points.setdefault(vary(case.strategies[name], point), point)
    found: dict[tuple[Strategy, ...], Sweep] = {}
    for name, points in funds.items():
        found.setdefault(tuple(points), Sweep([], list(points.values()))).names.append(name)
    return {sweep.names[0]: sweep for sweep in found.values()}


def _efficient(case: Case, name: str, points: list[Point]) -> list[Point]:
    """The points that no other beats on both expected return and chance of failure, safest first."""
    kept: list[Point] = []
    for point in sorted(points, key=lambda at: (_failure(case, name, at).hits, -_earns(case, name, at))):
        if not kept or _earns(case, name, point) > _earns(case, name, kept[-1]):
            kept.append(point)
    return kept


def grid_table(case: Case) -> Table:
    swept, notes = _sweeps(case, case.strategies), list[str]()
    points = {name: sweep.points for name, sweep in swept.items()}
    if (count := sum(map(len, points.values()))) > MOST_ROWS:
        room = max(MOST_ROWS // len(points), 3)
        points = {name: _thinned(case, name, each, room) for name, each in points.items()}
        notes.append(
            f"The grid makes {count:,} funds. For each strategy, the table keeps up to {room} that no other beats "
            f"on both return and risk, the best under the limit among them. All are in {case.found.files.summary}."
        )
    rows = [
        Row(
            label=_point_label(case, name, point),
            group=some(swept[name].names),
            cells=_cells(case, name, point),
        )
        for name, each in points.items()
        for point in each
    ]
    return Table(
        key="grid",
        label="",
        title="Failure and return over the grid",
        caption="Each strategy with the grid's values in place of its own. These rows are not judged: they come "
        f"from one model ({case.label(0)}), with no test on history.",
        panels=[Panel(columns=[Column(label=label) for label in _LABELS], rows=rows)],
        notes=[
            *notes,
            "To judge a row, add it to the strategies.",
            *case.found.fit().cautions,
        ],
    )


def _point_label(case: Case, name: str, point: Point) -> str:
    """The values of the point that the strategy reads."""
    used = used_parameters(vary(case.strategies[name], point))
    return values({key: value for key, value in point.items() if key in used}) or "unchanged"


def _thinned(case: Case, name: str, points: list[Point], room: int) -> list[Point]:
    best = _efficient(case, name, points)
    under = sum(_failure(case, name, point).standing(case.limit) == "yes" for point in best)
    kept = {*np.linspace(0, len(best) - 1, room - 1).round().astype(int), max(under - 1, 0)}
    return [best[position] for position in sorted(kept)]


def _failure(case: Case, name: str, point: Point) -> Chance:
    paths = case.study.paths
    return Chance(hits=round(case.found.estimate(name, "failure", point).value * paths), paths=paths)


def _earns(case: Case, name: str, point: Point) -> float:
    return case.found.estimate(name, "irr", point).value


def _cells(case: Case, name: str, point: Point) -> list[Cell]:
    return [
        measure_cell(case.found, name, "failure", point),
        estimate_cell(case.found.estimate(name, "irr", point), ".1%", interval=True),
        measure_cell(case.found, name, "cash_lock", point),
    ]

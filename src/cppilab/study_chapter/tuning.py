"""What other parameters would do: the largest multiple, and the grid."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cppilab.core.text import setting
from cppilab.report.cells import estimate_cell, probability_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.strategies.presets import vary
from cppilab.strategies.strategy import Strategy
from cppilab.strategies.usage import used_parameters
from cppilab.studies.limit import HIGHEST, LOWEST, Limit
from cppilab.studies.spec import Point
from cppilab.study_chapter.comparison import VERDICT_COLUMNS, verdict_cells, verdict_note
from cppilab.study_chapter.design import Design
from cppilab.study_chapter.exhibits import heading
from cppilab.study_chapter.words import listed, values

MOST_ROWS = 200


class Sweep(NamedTuple):
    """Strategies that the grid turns into the same funds, and one point of the grid for each such fund."""

    names: list[str]
    points: list[Point]


def sweeps(design: Design, names: Iterable[str]) -> dict[str, Sweep]:
    """Each under the name of its first strategy."""
    funds: dict[str, dict[Strategy, Point]] = {name: {} for name in names}
    for point in design.study.points()[1:]:
        for name, points in funds.items():
            points.setdefault(vary(design.strategies[name], point), point)
    found: dict[tuple[Strategy, ...], Sweep] = {}
    for name, points in funds.items():
        found.setdefault(tuple(points), Sweep([], list(points.values()))).names.append(name)
    return {sweep.names[0]: sweep for sweep in found.values()}


def efficient(design: Design, name: str, points: list[Point]) -> list[Point]:
    """The points that no other beats on both expected return and chance of a shortfall, safest first."""
    kept: list[Point] = []
    for point in sorted(
        points, key=lambda at: (design.risk(name, 0, at).hits, -design.total(name, 0, at).value)
    ):
        if not kept or design.total(name, 0, point).value > design.total(name, 0, kept[-1]).value:
            kept.append(point)
    return kept


def grid_table(design: Design) -> Table:
    swept, notes = sweeps(design, design.names), [verdict_note(design)]
    points = {name: sweep.points for name, sweep in swept.items()}
    if (count := sum(map(len, points.values()))) > MOST_ROWS:
        room = max(MOST_ROWS // len(points), 3)
        points = {name: _thinned(design, name, each, room) for name, each in points.items()}
        notes.append(
            f"The grid makes {count:,} funds. For each strategy, the table keeps up to {room} that no other beats "
            f"on both return and risk, the best under the limit among them. All are in {design.found.files.summary}."
        )
    rows = [
        Row(
            label=_point_label(design, name, point),
            group=listed(swept[name].names),
            cells=verdict_cells(design, name, 0, point),
        )
        for name, each in points.items()
        for point in each
    ]
    return Table(
        **heading("grid"),
        caption="Each strategy with the grid's values in place of its own, under the first path model only.",
        panels=[Panel(columns=VERDICT_COLUMNS, rows=rows)],
        notes=[*notes, f"{design.label(0)}. To test a row under every path model, add it to the strategies."],
    )


def _point_label(design: Design, name: str, point: Point) -> str:
    """The values of the point that the strategy reads."""
    used = used_parameters(vary(design.strategies[name], point))
    return values({key: value for key, value in point.items() if key in used}) or "unchanged"


def multiples_table(design: Design) -> Table:
    columns = [
        *(Column(label=label, group="Multiple") for label in ("Yours", "Found", "Confirmed")),
        *(
            Column(label=label, group="At the confirmed multiple, on fresh paths")
            for label in ("Chance of a shortfall", "Expected return", "Cash lock")
        ),
    ]
    rows = [
        Row(
            label=name, group=design.label(model), cells=_limit_cells(design.strategies[name].multiple, limit)
        )
        for model, limits in enumerate(design.limits)
        for name, limit in limits.items()
    ]
    return Table(
        **heading("multiples"),
        caption=f"The highest multiple that is shown to keep the chance of a shortfall under {setting(design.limit)}.",
        panels=[Panel(columns=columns, rows=rows)],
        notes=[
            f"The search runs in tenths from {LOWEST:g} to {HIGHEST:g}, and assumes that risk rises with "
            "the multiple. What it finds may owe something to luck, so it is tried on "
            f"{design.study.paths:,} fresh paths, and lowered and tried on others until it passes."
        ],
    )


def _limit_cells(own: float, limit: Limit) -> list[Cell]:
    trial = limit.confirmed
    multiples = [
        Cell(text="none")
        if value is None
        else Cell(value=value, format=".1f" if value == round(value, 1) else "g")
        for value in (own, limit.searched, trial.multiple if trial else None)
    ]
    if trial is None:
        return [*multiples, Cell(), Cell(), Cell()]
    return [
        *multiples,
        probability_cell(trial.shortfalls, trial.paths),
        estimate_cell(trial.total, ".2%", interval=True),
        probability_cell(round(trial.cash_lock.value * trial.paths), trial.paths),
    ]


def _thinned(design: Design, name: str, points: list[Point], room: int) -> list[Point]:
    best = efficient(design, name, points)
    under = sum(design.risk(name, 0, point).standing(design.limit) == "yes" for point in best)
    kept = {*np.linspace(0, len(best) - 1, room - 1).round().astype(int), max(under - 1, 0)}
    return [best[position] for position in sorted(kept)]

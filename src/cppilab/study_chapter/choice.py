"""The tables behind the recommendation: the strategies, the path models, and the ladder of multiples."""

from cppilab.core.text import setting
from cppilab.measures.estimate import Estimate
from cppilab.report.cells import estimate_cell, measure_cell, probability_cell
from cppilab.report.model import Cell, Column, Panel, Row, Table
from cppilab.strategies.strategy import Strategy
from cppilab.studies.search import at_multiple
from cppilab.studies.verdict import Advice, Chance, Rung
from cppilab.study_chapter.case import Case
from cppilab.study_chapter.opening import standing
from cppilab.study_chapter.words import promise, some

_COLUMNS = [
    Column(label="Chance", group="Failure"),
    Column(label="Mean size", group="Failure"),
    Column(label="Median", group="Return a year"),
    Column(label="Mean", group="Return a year"),
    Column(label="Bad outcome"),
    Column(label="Mean exposure"),
    Column(label="Cash lock"),
]
_PASSING = "At the highest multiple that passes, best first"
_BOUNDS = {
    "model": "the limit",
    "history": "history's veto",
    "range": "the highest tried",
    "paths": "too few paths",
    None: "",
}
_TRADING = {
    "exposure": "Mean exposure",
    "vol": "Volatility, annual",
    "drawdown": "Deepest fall, on average",
    "turnover": "Turnover, annual",
    "costs": "Costs and fees in all",
}


def strategies_table(case: Case) -> Table:
    verdict = case.verdict
    advice = {
        name: verdict.advice[name] for name in dict.fromkeys([*verdict.ranking, case.name, *verdict.advice])
    }
    same: dict[str, list[str]] = {}
    for name in verdict.ranking:
        same.setdefault(advice[name].shown.model_dump_json(), []).append(name)
    rows = [_row(case, some(names), _PASSING, advice[names[0]].shown) for names in same.values()]
    for passes, group in (
        (True, "As you gave them: within the limit"),
        (False, "As you gave them: these do not pass"),
    ):
        rows += [
            _row(case, name, group, each.own)
            for name, each in advice.items()
            if each.own_passes == passes and each.own != each.recommended
        ]
    mix = _row(case, "A plain mix", "For comparison", case.advice.mix)
    safe = Cell(value=verdict.bond_return, format=".1%")
    rows += [
        mix if case.guarantee else mix.model_copy(update={"cells": [*[Cell()] * 3, *mix.cells[3:]]}),
        Row(
            label=f"{case.safe.capitalize()} alone",
            group="For comparison",
            cells=[*[Cell()] * 3, safe, safe, *[Cell()] * 3],
        ),
    ]
    by_model: dict[str, list[str]] = {}
    for name, each in advice.items():
        by_model.setdefault(verdict.models[each.model], []).append(f"“{name}”")
    paths = "; ".join(f"{model} for {some(names)}" for model, names in by_model.items())
    return Table(
        key="comparison",
        label="",
        title="The strategies side by side",
        caption="Returns are net of costs and fees.",
        panels=[Panel(columns=[Column(label="Multiple"), *_COLUMNS], rows=rows)],
        notes=[
            f"The size of a failure is a share of {case.base}. The bad outcome is the final value that one "
            "path in twenty stays under. Cash lock is the chance of ending with under 1% in the asset. The plain "
            f"mix has no insurance, and holds the mean exposure of “{case.name}” throughout.",
            *_promises(case),
            *([f"Each row is on the paths of its harshest model: {paths}."] if len(by_model) > 1 else []),
            *verdict.notes,
        ],
    )


def _promises(case: Case) -> list[str]:
    kinds: dict[str, list[str]] = {}
    for name, fund in case.strategies.items():
        kinds.setdefault(promise(fund, case.study), []).append(f"“{name}”")
    each = " ".join(f"{some(names)}: {owed}." for owed, names in kinds.items())
    return [f"The funds promise different things, and each is judged by its own promise. {each}"] * (
        len(kinds) > 1
    )


def models_table(case: Case) -> Table:
    def cells(advice: Advice, model: int) -> list[Cell]:
        view = advice.views[model]
        largest = _multiple(view.largest, "none" if advice.own.multiple else "–")
        return [largest, _chance(view.failure), _annual(view.mean_return)]

    def group(name: str, advice: Advice) -> str:
        if not advice.recommended or not advice.shown.multiple:
            return name
        return f"{name}: {advice.shown.multiple:g}, set by {_BOUNDS[advice.bound]}"

    same: dict[Strategy, list[str]] = {}
    for name, advice in case.verdict.advice.items():
        same.setdefault(at_multiple(case.strategies[name], advice.shown.multiple or 1), []).append(name)
    rows = [
        Row(label=label, group=group(some(names), advice), cells=cells(advice, model))
        for names in same.values()
        for advice in [case.verdict.advice[names[0]]]
        for model, label in enumerate(case.verdict.models)
    ]
    shown = "At the recommended multiple, or else yours"
    columns = [
        Column(label="Highest multiple it allows"),
        Column(label="Chance of failure", group=shown),
        Column(label="Mean return a year", group=shown),
    ]
    allowed = [view.largest or 0 for view in case.advice.views]
    caption = "A fund must pass under every model."
    if min(allowed) < max(allowed):
        low = f"{min(allowed):g}" if min(allowed) else "none"
        caption += f" For “{case.name}” they disagree, and allow multiples from {low} to {max(allowed):g}."
    return Table(
        key="models",
        label="",
        title="What each path model allows",
        caption=caption,
        panels=[Panel(columns=columns, rows=rows)],
        notes=list(
            dict.fromkeys(
                note for at in range(len(case.study.models)) for note in case.found.fit(at).cautions
            )
        ),
    )


def ladder_table(case: Case) -> Table:
    def cells(rung: Rung) -> list[Cell]:
        past = Cell(value=rung.history.failures, format=",.0f") if rung.history else Cell(text="–")
        return [*_cells(case, rung)[:5], past, Cell(text=standing(case, rung))]

    starts = f", of {case.rung.history.starts:,}" if case.rung.history else ""
    columns = [*_COLUMNS[:5], Column(label=f"Real starts that failed{starts}"), Column(label="Verdict")]
    rows = [Row(label=f"{rung.multiple:g}", cells=cells(rung)) for rung in case.advice.ladder]
    return Table(
        key="multiples",
        label="",
        title="Failure and return at each multiple",
        caption=f"The numbers behind the first page, for “{case.name}”. Your limit is {setting(case.limit)}.",
        panels=[Panel(corner="Multiple", columns=columns, rows=rows)],
    )


def trading_table(case: Case) -> Table:
    rows = [
        Row(label=name, cells=[measure_cell(case.found, name, measure) for measure in _TRADING])
        for name in case.strategies
    ]
    return Table(
        key="trading",
        label="",
        title="How your strategies trade",
        caption=f"As you gave them, under your first model ({case.label(0)}). The deepest fall is each path's "
        "largest loss from a peak.",
        panels=[Panel(columns=[Column(label=label) for label in _TRADING.values()], rows=rows)],
        notes=case.found.notes(),
    )


def _row(case: Case, label: str, group: str, rung: Rung) -> Row:
    return Row(label=label, group=group, cells=[_multiple(rung.multiple, "–"), *_cells(case, rung)])


def _cells(case: Case, rung: Rung) -> list[Cell]:
    """Those under `_COLUMNS`."""
    size, paid, bad = rung.failure_size, rung.fan.paid_in[-1], rung.bad_final
    return [
        _chance(rung.failure),
        estimate_cell(Estimate(size.value / paid, size.error / paid), ".1%") if size else Cell(text="–"),
        _annual(rung.median_return),
        _annual(rung.mean_return),
        _final(case, bad),
        Cell(value=rung.exposure, format=".0%"),
        estimate_cell(Estimate(rung.cash_lock.value, rung.cash_lock.error), ".1%"),
    ]


def _final(case: Case, bad: Estimate) -> Cell:
    unit = case.study.capital if case.saves else 1
    style = (",.0f" if bad.value * unit >= 100 else ".3g") if case.saves else ".1%"
    return estimate_cell(Estimate(bad.value * unit, bad.error * unit), style)


def _multiple(multiple: float | None, otherwise: str) -> Cell:
    return Cell(value=multiple, format="g") if multiple else Cell(text=otherwise)


def _chance(found: Chance) -> Cell:
    return probability_cell(found.hits, found.paths)


def _annual(found: Estimate) -> Cell:
    return estimate_cell(found, "z.1%")

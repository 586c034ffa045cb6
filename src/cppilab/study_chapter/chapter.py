"""The chapter's text, and the order of its exhibits."""

import re
from collections.abc import Iterator

from cppilab.core.text import counted, setting
from cppilab.report.drawing import Drawing
from cppilab.report.model import Chapter, Figure, Finding, Section, Table
from cppilab.studies.results import Results
from cppilab.study_chapter.case import Case, case_of, subject
from cppilab.study_chapter.choice import ladder_table, models_table, strategies_table, trading_table
from cppilab.study_chapter.grid import grid_table
from cppilab.study_chapter.history import backtests_table, track_record_table
from cppilab.study_chapter.inputs import data_table, fits_table, rates_table, terms_table
from cppilab.study_chapter.opening import brief
from cppilab.study_chapter.shocks import fee_table, stress_table
from cppilab.study_chapter.starts_figure import advised, draw_starts
from cppilab.study_chapter.words import promise

Part = tuple[str, list[str], list[Table]]
"""A section's title, its paragraphs and its tables."""

_STARTS, _HISTORY = "start-dates", "What history says"


def chapter(results: Results) -> Chapter:
    """The chapter with its tables, which are numbered as they come."""
    name, study, samples = subject(results)
    case, prices = case_of(results), results.inputs.samples[name]
    inputs = [
        terms_table(results),
        data_table(results),
        *([*rates_table(case), fits_table(case)] if case else []),
    ]
    parts = [*(_parts(case) if case else []), ("What was studied", [], inputs)]
    tables = [table for _, _, tables in parts for table in tables]
    drawn = {_HISTORY: [_STARTS]} if case and len(case.starts) else {}
    if case:
        opening = brief(case)
        failure, earns = opening.stops[opening.chosen].numbers[:2]
        claims = [
            (opening.headline, opening.reason),
            (f"{failure.label}: {failure.value}. {earns.label}: {earns.value}.", earns.detail),
            *((warning, "") for warning in opening.warnings),
        ]
        summary = f"{counted(len(study.strategies), 'strategy', 'strategies')} on {study.paths:,} paths."
    else:
        opening, summary = None, "Nothing could be simulated."
        claims = [("There is no answer yet, because the study has no data.", results.missing(*samples))]
    owes = promise(case.fund if case else next(iter(study.at({}).values())), study)
    named = re.search(rf"(?<!\w){re.escape(prices.name)}(?!\w)", study.title or name)
    traded = "Traded" if named else f"{prices.name}, traded"
    return Chapter(
        key=results.inputs.key,
        kind="study",
        title=study.title or name,
        subtitle=f"{traded} {study.frequency}. The promise: {owes}.",
        summary=summary,
        brief=opening,
        findings=[Finding(claim=claim, verdict="answer", evidence=evidence) for claim, evidence in claims],
        sections=[
            Section(title=title, text=text, exhibits=[*drawn.get(title, []), *(each.key for each in held)])
            for title, text, held in parts
        ],
        tables=[table.model_copy(update={"label": f"Table {at}"}) for at, table in enumerate(tables, 1)],
    )


def figures(results: Results) -> Iterator[Drawing]:
    """None if there is no backtest."""
    if (case := case_of(results)) and len(case.starts):
        figure = Figure(
            key=_STARTS,
            label="Figure 1",
            title="What happened from each start date",
            caption="Each point of a line is a separate fund, held to the end."
            + " The bars are the multiples that this method advised at the time." * bool(advised(case)),
        )
        yield Drawing(figure, draw_starts(case))


def _parts(case: Case) -> list[Part]:
    record = case.verdict.track_record
    method = [
        "An insured fund holds a multiple of its cushion, the value above its floor, in the risky asset. With a "
        "multiple of 5, a fall of a fifth between two trades takes the whole cushion, and a deeper one breaks "
        "the promise.",
        f"A fund passes if the whole 95% interval of its chance of failure is under your limit of "
        f"{setting(case.limit)} under every path model, and if it failed from no more than that share of the real "
        f"start dates. Those that pass are ranked by their mean return, all on the same paths "
        f"({case.verdict.models[0]}).",
    ]
    tuning = [
        *([ladder_table(case)] if case.rung.multiple else []),
        *([grid_table(case)] if case.study.grid else []),
        trading_table(case),
    ]
    return [
        (
            "Why this answer",
            method,
            [strategies_table(case), *([models_table(case)] if case.verdict.models[1:] else [])],
        ),
        (_HISTORY, [], [backtests_table(case), *([track_record_table(case, record)] if record else [])]),
        ("Shocks, and the price of cover", [], [stress_table(case), fee_table(case)]),
        ("Other settings", [], tuning),
    ]

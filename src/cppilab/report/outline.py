"""The order of a report, and what its entry page gathers from the chapters."""

import re
from collections import Counter
from dataclasses import dataclass, field

from cppilab.core.errors import InputError
from cppilab.report.condense import condensed, said_once
from cppilab.report.model import Chapter, Exhibit, Section
from cppilab.report.scorecard import headline, scored_cells

_KEY = re.compile(r"\w[\w.-]*", re.ASCII)


@dataclass
class Cause:
    """A reason for differences, with the exhibits that it touches in each chapter."""

    text: str
    cells: int = 0
    places: dict[str, dict[str, str]] = field(default_factory=dict)
    """By chapter key, the key of the first exhibit under each label."""


@dataclass(frozen=True)
class Overview:
    """What the first page of a report says, and the chapters as they are shown."""

    title: str
    chapters: dict[str, Chapter]
    """By key, papers first."""
    papers: list[Chapter]
    studies: list[Chapter]
    headline: list[str]
    headlines: dict[str, list[str]]
    """Of each paper."""
    compared: bool
    """Whether any printed number has one of ours beside it."""
    differences: list[Cause]
    """The most frequent first."""
    missing: list[str]
    """What data is lacking and how to supply it, with no sentence twice."""
    lacking: dict[str, list[str]]
    """By chapter key, the labels of the exhibits that are left out for lack of data, in whole or in part."""

    @property
    def sole(self) -> Chapter | None:
        """A study that is the whole report, which then opens with its answer."""
        return self.studies[0] if len(self.chapters) == 1 and self.studies and self.studies[0].brief else None


def overview(chapters: list[Chapter]) -> Overview:
    """Gather the entry page's facts. Raises `InputError` if the chapters do not fit together."""
    _check_keys([chapter.key for chapter in chapters], "the report's chapters")
    papers = [chapter for chapter in chapters if chapter.kind == "paper"]
    studies = [chapter for chapter in chapters if chapter.kind == "study"]
    differences: dict[str, Cause] = {}
    incomplete = {}
    for chapter in papers + studies:
        _check_chapter(chapter)
        for table, _, printed in scored_cells(chapter):
            if printed.status == "differs":
                cause = differences.setdefault(printed.reason, Cause(printed.reason))
                cause.cells += 1
                cause.places.setdefault(chapter.key, {}).setdefault(table.label, table.key)
        incomplete[chapter.key] = [exhibit for exhibit in _in_order(chapter) if exhibit.missing]
    shown = [condensed(chapter, _in_order(chapter)) for chapter in papers]
    return Overview(
        title="Portfolio insurance, reproduced" if papers else "Portfolio insurance: your results",
        chapters={chapter.key: chapter for chapter in shown + studies},
        papers=shown,
        studies=studies,
        headline=headline(papers),
        headlines={paper.key: headline([paper]) for paper in papers},
        compared=any(cell.value is not None for paper in papers for _, cell, _ in scored_cells(paper)),
        differences=sorted(differences.values(), key=lambda cause: -cause.cells),
        missing=said_once(exhibit.missing for exhibits in incomplete.values() for exhibit in exhibits),
        lacking={
            key: list(dict.fromkeys(exhibit.label for exhibit in exhibits))
            for key, exhibits in incomplete.items()
            if exhibits
        },
    )


def sections(chapter: Chapter) -> list[tuple[Section, list[Exhibit]]]:
    """Each section with its exhibits. Every exhibit comes once: those that no section names come last."""
    waiting = {exhibit.key: exhibit for exhibit in _exhibits(chapter)}
    found = [
        (section, [waiting.pop(key) for key in section.exhibits if key in waiting])
        for section in chapter.sections
    ]
    return [*found, (Section(title="Further exhibits"), list(waiting.values()))] if waiting else found


def readings(exhibits: list[Exhibit]) -> list[list[Exhibit]]:
    """Put together the readings of each exhibit, for lists of contents."""
    groups: dict[tuple[str, ...], list[Exhibit]] = {}
    for exhibit in exhibits:
        groups.setdefault((exhibit.label, exhibit.title) if exhibit.reading else (exhibit.key,), []).append(
            exhibit
        )
    return list(groups.values())


def _exhibits(chapter: Chapter) -> list[Exhibit]:
    return [*chapter.tables, *chapter.figures]


def _in_order(chapter: Chapter) -> list[Exhibit]:
    return [exhibit for _, exhibits in sections(chapter) for exhibit in exhibits]


def _check_chapter(chapter: Chapter) -> None:
    keys = [exhibit.key for exhibit in _exhibits(chapter)]
    _check_keys(keys, f"the exhibits of {chapter.key}")
    for section in chapter.sections:
        if unknown := [key for key in section.exhibits if key not in keys]:
            raise InputError(f"{chapter.key}: section {section.title!r} names no known exhibit: {unknown[0]}")
    for table in chapter.tables:
        for panel in table.panels:
            if ragged := [row.label for row in panel.rows if len(row.cells) != len(panel.columns)]:
                raise InputError(f"{chapter.key}, {table.key}: row {ragged[0]!r} needs one cell a column")


def _check_keys(keys: list[str], where: str) -> None:
    """Keys become file names, also where those ignore case."""
    counts = Counter(key.lower() for key in keys)
    for key in keys:
        if not _KEY.fullmatch(key):
            raise InputError(
                f"{where}: the key {key!r} may hold only ASCII letters, digits, '_', '.' and '-'"
            )
        if counts[key.lower()] > 1:
            raise InputError(f"{where}: the key {key!r} is used twice")

"""A paper's chapter as it is shown: nothing empty, and nothing said twice."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from cppilab.core.text import listed
from cppilab.report.model import Cell, Chapter, Exhibit, Figure, Panel, Table


def condensed(chapter: Chapter, exhibits: Sequence[Exhibit]) -> Chapter:
    """Leave out what has no data, and give a shared caption or note only where it first comes.

    `exhibits` are those of the chapter, in the order of its page.
    """
    shown = _once([found for exhibit in exhibits if (found := _with_data(exhibit))])
    keys = {exhibit.key for exhibit in shown}
    sections = [
        section.model_copy(update={"exhibits": kept})
        for section in chapter.sections
        if (kept := [key for key in section.exhibits if key in keys]) or not section.exhibits
    ]
    tables = [exhibit for exhibit in shown if isinstance(exhibit, Table)]
    figures = [exhibit for exhibit in shown if isinstance(exhibit, Figure)]
    return chapter.model_copy(update={"sections": sections, "tables": tables, "figures": figures})


def said_once(messages: Iterable[str]) -> list[str]:
    """Each message without the sentences of those before it."""
    said: set[str] = set()
    paragraphs = []
    for message in messages:
        fresh = [each for each in dict.fromkeys(re.split(r"(?<=\.) (?=[A-Z])", message)) if each not in said]
        said.update(fresh)
        paragraphs.append(" ".join(fresh))
    return list(filter(None, paragraphs))


def _with_data(exhibit: Exhibit) -> Exhibit | None:
    if not isinstance(exhibit, Table):
        return exhibit.model_copy(update={"missing": ""}) if getattr(exhibit, "drawn", True) else None
    panels = [kept for panel in exhibit.panels if (kept := _filled(panel)).rows]
    return exhibit.model_copy(update={"panels": panels, "missing": ""}) if panels else None


def _filled(panel: Panel) -> Panel:
    """Without the rows and columns that show nothing."""
    rows = [row for row in panel.rows if any(map(_shows, row.cells))]
    kept = [index for index in range(len(panel.columns)) if any(_shows(row.cells[index]) for row in rows)]
    rows = [row.model_copy(update={"cells": [row.cells[index] for index in kept]}) for row in rows]
    return panel.model_copy(update={"columns": [panel.columns[index] for index in kept], "rows": rows})


def _shows(cell: Cell) -> bool:
    return cell.value is not None or bool(cell.text or cell.interval)


def _once(exhibits: list[Exhibit]) -> list[Exhibit]:
    """Number the notes that several exhibits share, and refer to them after their first."""
    uses = Counter(note for exhibit in exhibits for note in set(exhibit.notes))
    firsts: dict[str, tuple[int, str]] = {}
    captions, result = set(), []
    for exhibit in exhibits:
        notes = []
        earlier: dict[str, list[int]] = {}
        for number, label in sorted({firsts[note] for note in exhibit.notes if note in firsts}):
            earlier.setdefault(label, []).append(number)
        for note in exhibit.notes:
            if uses[note] == 1:
                notes.append(note)
            elif note not in firsts:
                firsts[note] = len(firsts) + 1, exhibit.label
                notes.append(f"({len(firsts)}) {note}")
        if earlier:
            places = [f"{_named(numbers)} under {label}" for label, numbers in earlier.items()]
            notes.append(f"See {', and '.join(places)}.")
        caption = "" if exhibit.caption in captions else exhibit.caption
        captions.add(exhibit.caption)
        result.append(exhibit.model_copy(update={"notes": notes, "caption": caption}))
    return result


def _named(numbers: list[int]) -> str:
    if len(numbers) > 2 and numbers[-1] - numbers[0] < len(numbers):
        return f"notes {numbers[0]} to {numbers[-1]}"
    return f"note{'s' * (len(numbers) > 1)} {listed([str(number) for number in numbers])}"

"""The two ways in which each paper is run."""

from typing import Literal

Reading = Literal["published", "described"]
READINGS: tuple[Reading, ...] = ("published", "described")

EXPLANATION = (
    "Each exhibit has up to two readings. The published reading uses the conventions that give the printed "
    "numbers. We infer them from those numbers, and the authors have not confirmed them. The described "
    "reading runs the method as the text states it. Only the published reading counts in the scorecard."
)


def both(*exhibits: str) -> list[str]:
    """The keys of exhibits that have both readings."""
    return [f"{exhibit}-{reading}" for exhibit in exhibits for reading in READINGS]

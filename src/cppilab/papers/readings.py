"""The two ways in which each paper is run."""

from typing import Literal

Reading = Literal["published", "described"]
READINGS: tuple[Reading, ...] = ("published", "described")

"""Numbers as they stand in a sentence."""

from collections.abc import Sequence

UNEXPLAINED = "unexplained"
"""The reason for a difference from a printed value, where none is known."""


def counted(count: float, one: str, many: str = "") -> str:
    """A number and its noun, such as "1 year" or "1,500 paths"."""
    digits = f"{count:,g}" if isinstance(count, float) else f"{count:,}"
    return f"{digits} {one if count == 1 else many or one + 's'}"


def setting(share: float) -> str:
    """A share that was chosen, in per cent, with the digits that it needs."""
    return f"{100 * share:g}%".replace("-", "−")


def listed(words: Sequence[str]) -> str:
    """Words joined as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))

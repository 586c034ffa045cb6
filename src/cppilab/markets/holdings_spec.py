"""Settings that say what a fund holds. A configuration is checked without loading pandas."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from cppilab.core.spec import per_cent
from cppilab.core.text import setting


def _whole(weights: dict[str, float]) -> dict[str, float]:
    total = sum(weights.values())
    if abs(total - 1) > 0.0015:  # Thirds may be written 33.3%.
        raise ValueError(f"the weights add up to {setting(total)}, not 100%; write them as 60% or 0.6")
    return {name: weight / total if abs(total - 1) > 1e-12 else weight for name, weight in weights.items()}


_Weight = Annotated[float, Field(gt=0), BeforeValidator(per_cent)]
Weights = Annotated[dict[str, _Weight], Field(min_length=1), AfterValidator(_whole)]
"""Each market's share of a basket."""

DividendYield = Annotated[float, Field(ge=0, le=0.25), BeforeValidator(per_cent)]


def basket_name(weights: Mapping[str, float]) -> str:
    """Such as "60% spx and 40% sx5e"."""
    *others, last = (f"{100 * weight:.3g}% {name}" for name, weight in weights.items())
    return f"{', '.join(others)} and {last}" if others else last

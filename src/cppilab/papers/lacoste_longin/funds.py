"""The paper's funds: two methods, each with several limits."""

import math
from typing import Literal, NamedTuple

from cppilab.core.text import setting
from cppilab.papers.lacoste_longin.settings import FinalValues, Funds

PAPER = "lacoste-longin"
PRINTED_PATHS = 4000
ASSET = "asset"

Method = Literal["option", "cushion"]
METHODS: dict[Method, str] = {"option": "Option method", "cushion": "Cushion method"}


class Variant(NamedTuple):
    """A fund. `limit` is the cap K′ of the option method or the b of the cushion method, and may be infinite."""

    method: Method
    limit: float

    @property
    def key(self) -> str:
        """As in the table of printed values."""
        return f"{self.method}/{'cap' if self.method == 'option' else 'b'}={self.limit:g}"

    @property
    def label(self) -> str:
        return f"{'K′' if self.method == 'option' else 'b'} = {limit_text(self.limit)}"


def limit_text(limit: float) -> str:
    """A limit in per cent."""
    return "∞" if limit == math.inf else setting(limit)


def variants(settings: Funds, *methods: Method) -> list[Variant]:
    """The funds of the given methods, or of both, from the tightest limit to none."""
    return [Variant(method, limit) for method in methods or METHODS for limit in (*settings.limits, math.inf)]


def terms_note(settings: Funds) -> str:
    """The parameters that the paper states."""
    return (
        f"The guarantee is {settings.guarantee:.0%} of the capital after {settings.years:g} years, and cash earns "
        f"{settings.rate:.1%}. The simulated asset has an expected return of {settings.drift:.1%} and a "
        f"volatility of {settings.volatility:.1%}. K′ caps the option fund's gain; b limits the cushion fund's "
        "exposure."
    )


def choices_note(settings: Funds) -> str:
    """The parameters that it does not."""
    return (
        f"The paper states neither the multiple nor the time step. We use m = {settings.multiple:g}, which we "
        f"infer from Table 2, and {settings.steps} steps of the Milstein scheme."
    )


def simulation_notes(settings: FinalValues) -> list[str]:
    """For beside any exhibit of the final values."""
    paths = (
        f"{settings.repeats * PRINTED_PATHS:,} simulated paths, the same for all funds: {settings.repeats} samples "
        f"of the paper's {PRINTED_PATHS:,}."
    )
    return [terms_note(settings), choices_note(settings), paths]

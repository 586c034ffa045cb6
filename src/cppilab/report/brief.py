"""The screen that a study opens with. All text is plain Unicode, and shares are plain numbers."""

from cppilab.core.spec import Spec


class Number(Spec):
    """One of the large numbers."""

    label: str
    value: str
    detail: str
    alarming: bool = False


class Fan(Spec):
    """By date: quantiles of the fund's value, and its median floor."""

    quantiles: tuple[list[float], list[float], list[float], list[float], list[float]]
    """At 5%, 25%, 50%, 75% and 95%."""
    floor: list[float]


class Stop(Spec):
    """A fund that was simulated, and a position of the slider."""

    multiple: float | None
    label: str
    alarming: bool = False
    numbers: list[Number]
    fan: Fan
    failure: float
    failure_interval: tuple[float, float]
    median_return: float
    mean_return: float


class Evidence(Spec):
    """What one test of the answer found, and the key of the exhibit with the detail."""

    title: str
    text: str
    exhibit: str
    alarming: bool = False


class Brief(Spec):
    """The answer, with what an investment committee needs to judge it."""

    recommends: bool
    headline: str
    reason: str
    warnings: list[str] = []

    stops: list[Stop]
    """By rising multiple. A strategy that has no multiple has one stop."""
    chosen: int
    """The stop that the text is about."""
    years: list[float]
    """The dates of the fans."""
    paid_in: list[float]
    paid_label: str = "Paid in"
    amounts: bool = False
    """Whether the fans are in money, and not shares of the capital."""
    limit: float
    vetoed_from: float | None = None
    """History rules out the multiples above this one."""
    safe_return: tuple[str, float]
    """The safe asset's name, and its annual return."""

    evidence: list[Evidence]
    basis: str
    """Where the numbers come from."""

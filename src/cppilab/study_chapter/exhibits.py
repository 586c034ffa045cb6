"""The chapter's exhibits in their order, with their numbers and titles."""

from typing import Any

_TABLES = {
    "comparison": "The strategies side by side",
    "models": "The answer under each path model",
    "multiples": "The largest multiple under the limit",
    "grid": "Return and gap risk over the grid",
    "backtests": "Backtests from every start date",
    "worst-starts": "The worst start dates",
    "fits": "The fitted path models",
    "terms": "The fund's terms and strategies",
    "data": "The data",
}
_FIGURES = {
    "shortfall-risk": "The chance of missing the guarantee",
    "final-values": "Value at maturity",
    "frontier": "Expected return against gap risk",
    "start-dates": "Value at maturity, by start date",
}


def heading(key: str) -> dict[str, Any]:
    """The key, label and title of an exhibit. Numbers are the same in every study, so one may be skipped."""
    kind, titles = ("Table", _TABLES) if key in _TABLES else ("Figure", _FIGURES)
    return {"key": key, "label": f"{kind} {list(titles).index(key) + 1}", "title": titles[key]}

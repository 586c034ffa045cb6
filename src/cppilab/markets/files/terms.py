"""What a heading or a cell says of a yield: its maturity, and how it is quoted."""

import re
from functools import lru_cache
from typing import NamedTuple

from cppilab.markets.files.vocabulary import words
from cppilab.markets.spec import Quote

PARAMETERS = ("beta0", "beta1", "beta2", "beta3", "tau1", "tau2")
_UNITS = {
    "d day days": 365.25,
    "w wk week weeks": 365.25 / 7,
    "m mo mos mth mths month months monat monate mois mes meses mesi": 12.0,
    "y yr yrs year years j jahr jahre an ans ano anos anni jaar 年": 1.0,
}
PER_YEAR = {unit: count for units, count in _UNITS.items() for unit in words(units)}
_UNIT = "|".join(PER_YEAR)
_NUMBER = r"\d+(?:[.,]\d+)?"
_SPAN = re.compile(rf"(?<![\d.,])({_NUMBER})[ _-]*({_UNIT})(?![a-z])")
_UNIT_FIRST = re.compile(rf"(?:^|[ _])([ym])_?({_NUMBER})(?:$|[ _])")
_PARAMETER = re.compile(r"(?:^|[^a-z0-9])(?:(?:beta|β|^b)[ _]?([0-3])|(?:tau|τ|^t)[ _]?([12]))(?![a-z0-9])")
TREASURY = re.compile(rf"{_NUMBER} (?:Mo|Month|Yr)")
_OTHER_CURVES = re.compile(r"SVEN1?F\d|\bIF_\d|_XII_|\bDFII\d")
_OTHER_WORDS = frozenset(words("forward fwd discount spread inflation breakeven real premium change"))
_CODES: dict[str, Quote] = {
    r"SVENY(?P<y>\d\d)": "zero",
    r"SVENPY(?P<y>\d\d)": "par",
    r"\bSR_(?=\d)(?:(?P<y>\d+)Y)?(?:(?P<m>\d+)M)?\b": "zero",
    r"\bPY_(?=\d)(?:(?P<y>\d+)Y)?(?:(?P<m>\d+)M)?\b": "par",
    r"RIFLGFC(?:Y(?P<y>\d\d)|M(?P<m>\d\d))_N": "par",
    r"\b[DW]?GS(?:(?P<m>\d+)MO?|(?P<y>\d+)(?:YR)?)\b": "par",
    r"\bBC_(?:(?P<m>\d+(?:_5)?)MONTH|(?P<y>\d+)YEAR)\b": "par",
}
"""The series codes of the Federal Reserve's staff, the ECB, release H.15, FRED and the US Treasury."""


class Term(NamedTuple):
    """A maturity in years, or the name of one of Svensson's parameters."""

    key: float | str
    quote: Quote | None = None
    """None where the label does not say."""
    is_published: bool = False
    """Whether it is a provider's own label. All of those are in per cent."""


@lru_cache(maxsize=4096)
def term(label: str, per_year: float = 1.0) -> Term | None:
    """What a label stands for, if anything. A bare number counts units of which a year has `per_year`."""
    text = " ".join(label.casefold().split())
    if _OTHER_CURVES.search(label):
        return None
    for pattern, quote in _CODES.items():
        if code := re.search(pattern, label):
            months = float((code.groupdict().get("m") or "0").replace("_", "."))
            return Term(float(code["y"] or 0) + months / 12, quote, True)
    if match := _PARAMETER.search(text):
        return Term(f"beta{match[1]}" if match[1] else f"tau{match[2]}", "svensson", "SV_C_YM" in label)
    found = set(words(text))
    if found & _OTHER_WORDS or (years := _years(text, per_year)) is None:
        return None
    if TREASURY.fullmatch(label.strip()):
        return Term(years, "par", True)
    is_par = "par" in found or "cmt" in found or {"constant", "maturity"} <= found
    return Term(years, "par" if is_par else "zero" if found & {"zero", "spot"} else None)


def _years(text: str, per_year: float) -> float | None:
    if text in ("on", "o/n", "overnight"):
        return 0.0
    if re.fullmatch(_NUMBER, text):
        return _number(text) / per_year
    if match := _UNIT_FIRST.search(text):
        return _number(match[2]) / PER_YEAR[match[1]]
    # "1Y6M" adds up, but a heading that repeats its maturity does not.
    spans = {PER_YEAR[unit]: _number(count) for count, unit in _SPAN.findall(text)}
    return sum(count / each for each, count in spans.items()) if spans else None


def _number(text: str) -> float:
    return float(text.replace(",", "."))

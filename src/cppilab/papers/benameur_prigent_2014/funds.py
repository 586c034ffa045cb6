"""What the exhibits call the paper's strategies, and the choices that the paper leaves to us."""

from collections.abc import Iterable, Mapping

import pandas as pd

from cppilab.core.text import setting
from cppilab.papers.readings import Reading
from cppilab.report.style import Style, series_styles
from cppilab.strategies.strategy import Strategy
from cppilab.studies.results import Results
from cppilab.studies.spec import Study, build_strategies

PAPER = "benameur-prigent-2014"
_RULES = {"quantile": "Quantile, ", "min_shortfall": "Shortfall, "}


def threshold_label(keep: float, base: str = "C") -> str:
    """L in terms of a cushion."""
    return f"L = {keep:g}·{base}" if keep else "L = 0"


def label(fund: Strategy) -> str:
    """The rule and its parameters. It leaves out the guarantee."""
    return _RULES.get(fund.multiple_rule, "") + parameters(fund)


def parameters(fund: Strategy) -> str:
    """What tells the strategies of one rule apart."""

    def ending(last: float | None) -> str:
        return "" if last is None else f", to {last:g}"

    def base(power: float | None) -> str:
        return {None: "C", 1: "C", 0: "C₀", 0.5: "√(C₀·C)"}.get(power, f"C₀·(C/C₀)^{power}")

    if fund.multiple_rule == "exposure_function":
        return f"e = {fund.multiple:g}·{base(fund.cushion_power)}{ending(fund.final_multiple)}"
    if fund.multiple_rule not in _RULES:
        return f"m = {fund.multiple:g}"
    threshold = threshold_label(fund.keep, base(0 if fund.keep_base == "initial" else fund.keep_power))
    law = f", t({fund.shock_degrees:g})" if fund.shock_degrees else ""
    if fund.multiple_rule == "min_shortfall" and not fund.keep:
        return f"{threshold} (m = {fund.min_multiple:g})"
    return f"{threshold}{ending(fund.final_keep)}{law}"


def lines(funds: Mapping[str, Strategy], names: Iterable[str]) -> dict[str, Style]:
    """The lines of one panel, for those of the names that are among the funds."""
    names = [name for name in names if name in funds]
    return dict(zip(names, series_styles(len(names)), strict=True))


def on_history(results: Results, name: str, reading: Reading) -> pd.DataFrame:
    """One reading's rows of a table of the `history` experiment."""
    frame = results.experiment("history")[name]
    return frame[frame["reading"] == reading]


def level(results: Results, reading: Reading) -> str:
    """The quantile rule's level in one reading."""
    study = results.inputs.studies[reading].study
    return f"{100 * _built(study, 'quantile_80')[0].level(study.life):.2g}% a week"


def terms_note(results: Results) -> str:
    """The parameters that the paper leaves open."""
    study = results.inputs.studies["described"].study
    quantile, below, above = _built(study, "quantile_80", "shortfall_0", "shortfall_110")
    limit = (
        "has no limit" if quantile.max_exposure is None else f"is at most {setting(quantile.max_exposure)}"
    )
    return (
        f"The paper states neither the rate nor ε. Cash earns {setting(float(study.rate or 0))}, the rules take "
        f"returns in excess of it, and the exposure {limit}. The quantile rule's level is "
        f"{level(results, 'published')} in the published reading, the one level that the paper gives, and "
        f"{level(results, 'described')} in the described one, which spreads ε = {setting(quantile.quantile)} over the "
        f"fund's life. Its multiple is at most {quantile.max_multiple:g}. The shortfall rule's is at least "
        f"{below.min_multiple:g} for L under the cushion, and from {above.min_multiple:g} to "
        f"{above.max_multiple:g} above it."
    )


def _built(study: Study, *names: str) -> list[Strategy]:
    return list(build_strategies({name: study.strategies[name] for name in names}, study.fund).values())

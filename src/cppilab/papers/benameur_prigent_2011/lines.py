"""The line of each strategy, the same in every figure."""

from cppilab.papers.benameur_prigent_2011.funds import label, named
from cppilab.papers.benameur_prigent_2011.settings import Funds
from cppilab.report.style import Style, distinct_styles
from cppilab.studies.spec import preset_of


def main_lines(funds: Funds) -> dict[str, Style]:
    """Styles and labels of all but the baseline's variants."""
    names = named(funds)
    styles = distinct_styles([preset_of(name, funds.strategies[name]) for name in names])
    return {name: {**style, "label": label(funds, name)} for name, style in zip(names, styles, strict=True)}

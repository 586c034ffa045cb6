"""The line of each fund, the same in every figure."""

from cppilab.papers.lacoste_longin.funds import Method, Variant, variants
from cppilab.papers.lacoste_longin.settings import Funds
from cppilab.report.style import Style, variant_styles

PRESET: dict[Method, str] = {"option": "option", "cushion": "standard"}


def fund_lines(settings: Funds, method: Method) -> dict[Variant, Style]:
    """Styles and labels. The fund with no limit has its preset's own line."""
    funds = variants(settings, method)
    own, *others = variant_styles(PRESET[method], len(funds))
    return {fund: {**style, "label": fund.label} for fund, style in zip(funds, [*others, own], strict=True)}

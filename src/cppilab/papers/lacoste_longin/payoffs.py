"""Sections 1 to 3.1: what each fund pays, and how it gets there. Table 1 and Figures 1 to 4."""

from functools import partial

from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, panel
from cppilab.papers.lacoste_longin.funds import ASSET, METHODS, PAPER, Method, Variant, terms_notes, variants
from cppilab.papers.lacoste_longin.settings import FinalValues, Funds, Illustrations
from cppilab.papers.printed import Judge
from cppilab.report.figures import legend, new_figure
from cppilab.report.style import Style, line_style, series_styles
from cppilab.studies.results import Results


def fund_lines(settings: Funds, method: Method) -> dict[Variant, Style]:
    """Each limit has a hue of its own, under either method."""
    funds = variants(settings, method)
    return {
        fund: {"color": style["color"], "label": f"K′ or b = {fund.level}"}
        for fund, style in zip(funds, series_styles(len(funds)), strict=True)
    }


@table(
    "Table 1", "Gearing of the option funds", "A lower cap makes the call cheaper, so more of it is bought."
)
def gearing(results: Results) -> Body:
    settings, judge = results.settings("final_values", FinalValues), Judge(PAPER, "table-1")
    found, funds = results.experiment("final_values")["gearing"].iloc[0], variants(settings, "option")
    cells = [judge.computed(fund.key.removeprefix("option/"), found[fund.key], ".2%") for fund in funds]
    return Body([panel([fund.label for fund in funds], [("Gearing λ", cells)])], terms_notes(settings)[:1])


def _payoffs(method: Method, results: Results) -> Body:
    settings, frames = results.settings("illustrations", Illustrations), results.experiment("illustrations")
    payoffs, means = frames["payoffs"].set_index(ASSET), frames["means"].set_index(ASSET)
    canvas, (axes,) = new_figure(height=2.4)
    axes.plot(payoffs.index, payoffs.index, label="Asset", linewidth=1, **line_style("asset"))
    for fund, style in fund_lines(settings, method).items():
        values = payoffs[fund.key] if fund.key in payoffs else means["value"][means["fund"] == fund.key]
        axes.plot(values, color=style["color"], label=fund.label)
    shown = (0.8 * settings.guarantee, payoffs.index.max())
    dress(axes, "", "Final price, of the initial price", "Final value, of the capital", "xy", ylim=shown)
    legend(canvas)
    averaged = (
        f"With a limit the value depends on the path, so each point is the mean of {settings.paths:,} paths that "
        f"end at that price, with a standard error of at most {means['error'].max():.2%}."
    )
    return Body(canvas, [*terms_notes(settings), averaged * (method == "cushion")])


def _paths(market: str, results: Results) -> Body:
    settings = results.settings("illustrations", Illustrations)
    path = results.experiment("illustrations")[market].set_index("time")
    canvas, (asset, *panels) = new_figure(1, 3, height=2.6)
    asset.plot(path[ASSET], label="Asset", linewidth=0.7, **line_style("asset"))
    dress(asset, "The asset", "Years", "Of the initial value")
    panels[1].sharey(panels[0])
    for letter, axes, method in zip("AB", panels, METHODS, strict=True):
        axes.plot(path["floor"], label="Floor", **line_style("floor"))
        for fund, style in reversed(fund_lines(settings, method).items()):
            axes.plot(path[fund.key], linewidth=0.9, **style)
        dress(axes, f"{letter}. {METHODS[method]}", "Years")
    legend(canvas)
    funds = path.drop(columns=[ASSET, "floor"])
    caption = (
        f"The asset ends at {path[ASSET].iloc[-1]:.0%}, and the funds at {funds.iloc[-1].min():.0%} to "
        f"{funds.iloc[-1].max():.0%}. On the way they fall as low as {funds.min().min():.1%}, as the guarantee "
        f"applies only at maturity. Lines coincide where no limit binds. The paper's path cannot be recovered: "
        f"ours ends at the {getattr(settings, market):.0%} quantile."
    )
    return Body(canvas, terms_notes(settings), caption)


option_payoffs = figure(
    "Figure 1",
    "Final value under the option method",
    "The fund is flat at the guarantee, rises with the slope λ, and is flat again at its cap.",
)(partial(_payoffs, "option"))
cushion_payoffs = figure(
    "Figure 2",
    "Final value under the cushion method",
    "With no limit the cushion is a power of the price. A limit gives up the best outcomes for better middling ones.",
)(partial(_payoffs, "cushion"))
bullish = figure("Figure 3", "The funds in a simulated bullish market")(partial(_paths, "bullish"))
bearish = figure("Figure 4", "The funds in a simulated bearish market")(partial(_paths, "bearish"))

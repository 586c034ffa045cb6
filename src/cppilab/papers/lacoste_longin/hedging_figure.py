"""The synthetic option fund beside the one that buys its option."""

from cppilab.papers.lacoste_longin.weekly import STUDY, bought, traded
from cppilab.report.drawing import Drawing
from cppilab.report.figures import legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import line_style
from cppilab.studies.results import Results

_SHOWN_PATHS = 600


def hedging_figure(results: Results) -> Drawing:
    """A panel for the first cap, and one for the last."""
    exhibit = Figure(
        key="hedging",
        label="Hedging",
        title="The synthetic option fund against the bought one",
        caption="Each dot is a path. The hedge errs most where the asset ends near a kink of the payoff.",
    )
    found = results.study(STUDY)
    twins = bought(found) if found else {}
    funds = [each for each in traded(found, "synthetic_option") if each.fund in twins] if found else []
    if not found or not funds:
        return Drawing(exhibit, None)
    finals = found.finals().head(_SHOWN_PATHS).sort_values("")
    canvas, panels = new_figure(1, 2, height=3.2)
    for axes, (name, fund) in zip(panels, (funds[0], funds[-1]), strict=True):
        color = line_style("synthetic_option")["color"]
        axes.plot(finals[""], finals[name], ".", markersize=3, color=color, label="Synthetic option")
        axes.plot(finals[""], finals[twins[fund]], label="Bought option", **line_style("option"))
        axes.set(
            title=fund.label, xlabel="Final price, of the initial price", ylabel="Final value, of the capital"
        )
        percent_axis(axes.xaxis)
        percent_axis(axes.yaxis)
    legend(canvas)
    notes = [*found.notes(), f"The first {len(finals)} paths are shown."]
    return Drawing(exhibit.model_copy(update={"notes": notes}), canvas)

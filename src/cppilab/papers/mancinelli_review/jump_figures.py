"""Section 3.3: what jumps look like, and the losses that they cause."""

import numpy as np

from cppilab.measures.estimate import Z95
from cppilab.papers.mancinelli_review.settings import JumpLosses, JumpPaths
from cppilab.papers.mancinelli_review.wording import example_note, jumps_note, model_notes
from cppilab.report.drawing import Drawing
from cppilab.report.figures import legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import line_style, series_styles
from cppilab.studies.results import Results


def paths_figure(results: Results) -> Drawing:
    """One path of each model, against the fall that breaks the floor."""
    settings, returns = results.settings("jump_paths", JumpPaths), results.experiment("jump_paths")["returns"]
    example = settings.example
    canvas, panels = new_figure(
        returns.shape[1], height=0.6 + 1.1 * returns.shape[1], sharex=True, sharey=True
    )
    for axes, (model, path) in zip(panels, returns.items(), strict=True):
        axes.plot(np.arange(1, len(path) + 1) / example.trades, path, linewidth=0.6, **line_style("asset"))
        breach = f"The fall that breaks the floor at a multiple of {example.multiple:g}"
        axes.axhline(-1 / example.multiple, label=breach, **line_style("floor"))
        axes.set(title=model, ylabel="Return")
        percent_axis(axes.yaxis)
    panels[-1].set_xlabel("Years")
    legend(canvas)
    exhibit = Figure(
        key="jump-paths",
        label="§3.3 Paths",
        title="Simulated returns under each model",
        caption="Stochastic volatility makes calm and wild spells. Jumps make single moves far larger than the rest.",
        notes=[
            *model_notes(*settings.models),
            f"One simulated path each, with {example.trades} steps a year.",
        ],
    )
    return Drawing(exhibit, canvas)


def loss_figure(results: Results) -> Drawing:
    """The loss distribution by Fourier inversion."""
    settings, tails = results.settings("jump_losses", JumpLosses), results.experiment("jump_losses")["tails"]
    canvas, (axes,) = new_figure()
    cases = tails.groupby("case", sort=False)
    for (case, tail), style in zip(cases, series_styles(len(cases)), strict=True):
        axes.plot(tail["loss"], tail["exact"], label=f"{case}: Fourier inversion", **style)
        seen = tail[tail["value"] > 0].iloc[::5]
        marks = {"color": style["color"], "marker": "o", "linestyle": "", "markerfacecolor": "white"}
        axes.errorbar(seen["loss"], seen["value"], Z95 * seen["error"], label=f"{case}: simulated", **marks)
    axes.set(xscale="log", yscale="log", xlabel="Loss under the guarantee, of the capital")
    axes.set_ylabel("Probability of a larger loss")
    percent_axis(axes.xaxis)
    percent_axis(axes.yaxis)
    legend(canvas)
    exhibit = Figure(
        key="loss-distribution",
        label="§3.3 Distribution",
        title="The loss of continuous CPPI under jumps",
        caption=(
            "Each curve starts at the probability of any loss. Its tail is long, because a gap costs in proportion "
            "to the cushion, which a good run has made large."
        ),
        notes=[
            example_note(settings.example),
            *map(jumps_note, settings.jumps),
            f"{settings.paths:,} simulated paths. Bars are 95% intervals.",
        ],
    )
    return Drawing(exhibit, canvas)

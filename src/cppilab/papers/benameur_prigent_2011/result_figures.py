"""Figures 3 and 4: the simulated final values, and the backtest."""

import math

from cppilab.papers.benameur_prigent_2011.backtest_table import backtest_frame, backtest_notes
from cppilab.papers.benameur_prigent_2011.funds import STUDY, VARIED, funds_of, named, original_floor, varying
from cppilab.papers.benameur_prigent_2011.lines import main_lines
from cppilab.papers.benameur_prigent_2011.settings import BASELINE, Backtests
from cppilab.papers.benameur_prigent_2011.simulation_tables import simulation_notes
from cppilab.papers.readings import Reading
from cppilab.report.drawing import Drawing
from cppilab.report.figures import cdf, date_axis, legend, new_figure, percent_axis
from cppilab.report.model import Figure
from cppilab.report.style import Style, line_style, variant_styles
from cppilab.studies.results import Results

_RANGE = (0.9, 2.0)
"""The final values that the paper discusses."""
_SERIES = {
    "value": "Value, of the capital",
    "floor": "Floor, of the capital",
    "exposure": "Exposure, of the value",
}


def cdf_figure(results: Results) -> Drawing:
    """Figure 3."""
    study, found = results.inputs.studies[STUDY].study, results.study(STUDY)
    exhibit = Figure(
        key="figure-3",
        label="Figure 3",
        title="Distribution of the final value",
        caption=(
            "Lower is better, and curves that cross show that neither fund dominates. The dotted line is the original "
            "floor: funds that release margin can end below it."
        ),
        notes=[
            *simulation_notes(results),
            f"The standard error of any share is at most {0.5 / math.sqrt(study.paths):.1%}.",
        ],
        missing=results.missing(STUDY),
    )
    if found is None:
        return Drawing(exhibit, None)
    funds, finals = funds_of(study), found.finals()
    main = main_lines(funds)
    for name in named(funds, "fixed_margin"):
        main[name]["label"] = f"Releases {funds.built()[name].release:.0%}"
    groups: dict[str, dict[str, Style]] = {}
    for parameter in VARIED:
        names = varying(funds, parameter)
        own, *others = variant_styles(BASELINE, len(names))
        groups[f"VaR margin, by {parameter}"] = {
            name: {**(own if name == BASELINE else others.pop(0)), "label": text}
            for name, text in names.items()
        }
    for title, presets in {
        "Against fixed proportions, magnified": ("fixed_margin",),
        "Against standard CPPI": ("standard",),
        "Against floors that rise": ("var_floor", "ratchet"),
    }.items():
        groups[title] = {name: main[name] for name in named(funds, BASELINE, *presets)}
    canvas, panels = new_figure(3, 2, height=7.2)
    for letter, axes, (title, lines) in zip("abcdef", panels, groups.items(), strict=True):
        for name, style in lines.items():
            cdf(axes, finals[name], linewidth=1.2, **style)
        axes.axvline(original_floor(funds), linewidth=1, **line_style("floor"))
        axes.set(title=f"({letter}) {title}", xlim=_RANGE, ylim=(0, 1))
        axes.legend(loc="lower right", fontsize=7, handlelength=2.2)
        percent_axis(axes.xaxis)
        percent_axis(axes.yaxis)
    panels[3].set(xlim=(study.guarantee - 0.01, finals[BASELINE].median()), ylim=(0, 0.6))
    canvas.supxlabel("Final value, of the capital", fontsize="medium")
    canvas.supylabel("Share of simulated paths at or below", fontsize="medium")
    return Drawing(exhibit, canvas)


def backtest_figure(results: Results, reading: Reading) -> Drawing:
    """Figure 4."""
    exhibit = Figure(
        key=f"figure-4-{reading}",
        label="Figure 4",
        title="The strategies on history",
        caption=(
            "A step down in a floor is margin released, and a step up is a gain locked in. A fund that falls through "
            "a floor that it cannot lower holds only cash from then on."
        ),
        reading=reading,
        notes=backtest_notes(results, reading),
        missing=results.missing("history"),
    )
    if (history := backtest_frame(results, "history", reading)) is None:
        return Drawing(exhibit, None)
    series = history.pivot(index="date", columns="strategy")
    canvas, panels = new_figure(3, 1, height=7, sharex=True)
    for axes, (column, title) in zip(panels, _SERIES.items(), strict=True):
        for name, style in main_lines(results.settings("backtests", Backtests)).items():
            axes.plot(series[column][name], linewidth=1.1, **style)
        axes.set_ylabel(title)
        percent_axis(axes.yaxis)
        date_axis(axes)
    panels[0].plot(series["asset"][BASELINE], label="Index", linewidth=0.8, zorder=1, **line_style("asset"))
    panels[0].plot(
        series["original_floor"][BASELINE], label="Original floor", linewidth=1, **line_style("floor")
    )
    legend(canvas)
    return Drawing(exhibit, canvas)

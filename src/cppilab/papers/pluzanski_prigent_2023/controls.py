"""Section 3.2 and Proposition 5: two rules that the paper derives and does not try."""

from cppilab.papers.contents import Body, figure, table
from cppilab.papers.exhibits import dress, panel
from cppilab.papers.pluzanski_prigent_2023.backtests import draw_funds, runs
from cppilab.papers.pluzanski_prigent_2023.settings import CASES
from cppilab.papers.pluzanski_prigent_2023.simulations import heading
from cppilab.report.cells import SHOWN, measure_cell
from cppilab.report.figures import legend, new_figure
from cppilab.report.style import line_style
from cppilab.studies.results import Results

_CASE = CASES[0]
_STUDY = f"{_CASE.name}-controls"


@figure("Proposition 5", "A floor that follows the risk control", data=[_CASE.history])
def conditional_floor(results: Results) -> Body:
    if (history := runs(results, "controls", "history").get(_CASE)) is None:
        return Body(None)
    canvas, (floors, exposures) = new_figure(1, 2, height=2.7)
    fund = history[history.index == "conditional_floor"].set_index("date")
    floors.plot(fund["value"], label="Value of the fund", **line_style("asset"))
    floors.plot(fund["floor"], **line_style("conditional_floor"))
    floors.plot(fund["target_floor"], label="Target floor", **line_style("floor"))
    dress(floors, "The conditional floor", "date", "Share of the capital")
    draw_funds(exposures, history, "exposure", "Exposure")
    exposures.set_title("Exposure under each rule")
    legend(canvas)
    caption = (
        f"{_CASE.label}, with the terms of the table below. When a gap is forecast, Proposition 5 moves the floor, "
        "up or down, to where the control binds. The other rules only ever lower it."
    )
    return Body(canvas, caption=caption)


@table("Section 3.2", "Controlling the cushion's level or its variation", data=[_STUDY])
def variation(results: Results) -> Body:
    found = results.study(_STUDY)
    assert found
    names = list(found.study.strategies)
    rows = [
        (SHOWN[measure].label, [measure_cell(found, name, measure) for name in names])
        for measure in ("total", "exposure", "triggers", "rc", "margin", "shortfall", "cash_lock")
    ]
    caption = (
        f"{_CASE.label}, as described, with a multiple of {found.study.at({})[names[0]].multiple:g}. The control on "
        "the level acts only if the forecast loss exceeds 1/m. That on the variation acts whenever a loss is "
        "forecast, but it allows so small a cushion that it releases little margin."
    )
    return Body([panel(map(heading, names), rows)], found.notes(), caption)

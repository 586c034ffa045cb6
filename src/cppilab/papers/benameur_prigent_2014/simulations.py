"""The distributions of the simulated final values."""

from collections.abc import Sequence
from functools import partial

from cppilab.core.text import setting
from cppilab.papers.benameur_prigent_2014.funds import label, level, lines, parameters, terms_note
from cppilab.papers.contents import Body, figure, simulated, table
from cppilab.papers.finals import Finals
from cppilab.papers.readings import READINGS, Reading
from cppilab.report.figures import new_figure
from cppilab.studies.results import Results

QUANTILE_FUNDS = ("constant_3", "constant_7", "quantile_60", "quantile_80")
LOWER = tuple(f"{name}_lower" for name in QUANTILE_FUNDS)
"""The same funds with the lower guarantee."""

_Panel = tuple[Reading, str, Sequence[str]]
"""The study, a title in which {guarantee} and {level} are filled in, and the funds."""


def finals_of(results: Results, reading: Reading) -> Finals:
    found = simulated(results, reading)
    return Finals(found, {name: parameters(fund) for name, fund in found.study.at({}).items()})


def _draw(rows: Sequence[Sequence[_Panel]], results: Results) -> Body:
    panels = [each for row in rows for each in row]
    studies = {reading: finals_of(results, reading) for reading, _, _ in panels}
    canvas, all_axes = new_figure(len(rows), len(rows[0]), height=0.4 + 2.0 * len(rows), sharey=True)
    for axes, (reading, title, names) in zip(all_axes, panels, strict=True):
        funds = studies[reading].found.study.at({})
        guarantee = funds[names[0]].guarantee
        title = title.format(guarantee=setting(guarantee), level=level(results, reading))
        studies[reading].draw(axes, title, lines(funds, names), guarantee)
    return Body(canvas, [terms_note(results), *(note for each in studies.values() for note in each.notes())])


quantile = figure(
    "Quantile distributions",
    "Final values under the quantile condition",
    "The lower curve is the better fund at that value, so curves that cross rule out dominance. The upper row is the "
    "published reading and the lower row the described one. The dotted line is the guarantee.",
    data=READINGS,
)(
    partial(
        _draw,
        [
            [(each, "{guarantee} guaranteed, at {level}", names) for names in (QUANTILE_FUNDS, LOWER)]
            for each in READINGS
        ],
    )
)
shortfall = figure(
    "Shortfall distributions",
    "Final values under the expected shortfall",
    "The published reading. For L = 0 the rule always takes its lowest multiple, so that fund is plain CPPI with a "
    "low multiple, and shows nothing of the method. Only a threshold above the cushion makes the multiple move.",
    data=["published"],
)(
    partial(
        _draw,
        [
            [
                ("published", "L = 0", ("constant_3", "constant_6", "shortfall_0")),
                ("published", "L above C", ("constant_3", "constant_6", "shortfall_105", "shortfall_110")),
            ]
        ],
    )
)
general = figure(
    "General rules",
    "Any exposure, threshold and law",
    "The paper states these and tries none, so the terms are ours. A factor may move “to” another value by maturity. "
    "An exposure that grows as the root of the cushion has a multiple that rises in a fall, and so more gaps. A "
    "threshold tied to the first cushion C₀ acts as a higher floor. A shortfall rule that assumes Student t shocks is "
    "more cautious; the simulated ones stay normal.",
    data=["described"],
)(
    partial(
        _draw,
        [
            [
                ("described", "Exposure e(t, C)", ("constant_3", "exposure_root", "exposure_falling")),
                ("described", "Threshold L(t, C)", ("quantile_60", "quantile_fixed", "quantile_rising")),
                ("described", "The rule's law", ("shortfall_110", "shortfall_student")),
            ]
        ],
    )
)


@table(
    "Final values",
    "The simulated funds at maturity",
    "A shortfall is ending under the guarantee; cash lock is an exposure under 1% in the last week. Means are left "
    "out: with no limit on the exposure, a few paths decide them.",
    data=READINGS,
)
def outcomes(results: Results, reading: Reading) -> Body:
    finals = finals_of(results, reading)
    funds = sorted(finals.found.study.at({}).items(), key=lambda item: (-item[1].guarantee, label(item[1])))
    headings = {name: (f"{setting(fund.guarantee)} guaranteed", label(fund)) for name, fund in funds}
    return Body([finals.outcome_panel(headings, ("shortfall", "cash_lock"))], finals.notes())

"""Sections V.A and V.B: the fitted model, and the distribution of the final value."""

from cppilab.papers.benameur_prigent_2011.funds import (
    STUDY,
    VARIED,
    funds_of,
    labels,
    lines,
    named,
    original_floor,
    terms_note,
    varying,
)
from cppilab.papers.benameur_prigent_2011.settings import BASELINE, Funds
from cppilab.papers.contents import Body, figure, simulated, table
from cppilab.papers.exhibits import panel
from cppilab.papers.finals import Finals, Pair
from cppilab.report.figures import new_figure
from cppilab.report.model import Cell
from cppilab.report.style import series_styles
from cppilab.studies.results import Results

POOR, GOOD = (0.975, 1.0, 1.025), (1.1, 1.25, 1.5, 2.0)
"""Final values in the two ranges that the paper discusses: 90 to 105, and 105 to 200."""
_RIVALS = {
    "Against a fixed γ, magnified": ("fixed_margin",),
    "Against standard CPPI": ("standard",),
    "Against floors that rise": ("var_floor", "ratchet"),
}


def compared_funds(results: Results) -> tuple[Funds, Finals]:
    """The study's strategies, and their final values."""
    found = simulated(results, STUDY)
    return (funds := funds_of(found.study)), Finals(found, labels(funds))


def rivals(funds: Funds, *presets: str) -> list[Pair]:
    """The VaR margin against the strategies of some presets, or of all."""
    return [(BASELINE, name) for name in named(funds, *presets) if name != BASELINE]


def extremes(funds: Funds, *parameters: str) -> list[Pair]:
    """For each parameter, the most cautious VaR margin against the boldest."""
    orders = (list(varying(funds, parameter)) for parameter in parameters)
    return [(names[0], names[-1]) for names in orders if len(names) > 1]


@figure(
    "Figure 3",
    "Distribution of the final value",
    "Lower is better, and curves that cross show that neither fund dominates. The dotted line is the original "
    "floor: funds that release margin can end below it.",
    data=[STUDY],
)
def distributions(results: Results) -> Body:
    funds, finals = compared_funds(results)
    canvas, panels = new_figure(2, 3, height=4.4, sharey=True)
    main, floor = lines(funds), original_floor(funds)
    for axes, parameter in zip(panels, VARIED, strict=False):
        texts = varying(funds, parameter)
        styles = zip(texts.items(), series_styles(len(texts)), strict=True)
        variants = {name: {**style, "label": text} for (name, text), style in styles}
        finals.draw(axes, f"VaR margin, by {parameter}", variants, floor)
    for axes, (title, presets) in zip(panels[3:], _RIVALS.items(), strict=True):
        finals.draw(axes, title, {name: main[name] for name in named(funds, BASELINE, *presets)}, floor)
    panels[3].set_xlim(0.94, 1.2)
    return Body(canvas, [terms_note(funds), *finals.notes()])


@table(
    "Model",
    "The volatility model",
    "The paper prints no parameters, so we fit our own. After a weekly log return y with the shock z, the next has "
    "the mean alpha0 + alpha1·y, and ln σ′² = c0 + d1·ln σ² + gamma·(|z| − √(2/π)) + xi·z.",
    data=[STUDY],
)
def model(results: Results) -> Body:
    fit = simulated(results, STUDY).fit()
    cells = [Cell(value=each.value, error=each.error, format=".4f") for each in fit.estimates]
    return Body([panel([each.name for each in fit.estimates], [("Estimate", cells)])], fit.notes)


@table(
    "Final values",
    "The numbers behind Figure 3",
    "A shortfall is ending under the guarantee. Means are left out: with no limit on the exposure, a few paths "
    "decide them. The second panel says how much more often one fund than another reaches a value, on common paths.",
    data=[STUDY],
)
def outcomes(results: Results) -> Body:
    funds, finals = compared_funds(results)
    main = named(funds)
    headings = {
        name: ("Strategies" if name in main else "Variants of the VaR margin", text)
        for name, text in finals.labels.items()
    }
    panels = [
        finals.outcome_panel(headings, ("drawdown", "shortfall")),
        finals.lead_panel([*rivals(funds), *extremes(funds, *VARIED)], (*POOR, *GOOD)),
    ]
    return Body(panels, [terms_note(funds), *finals.notes()])

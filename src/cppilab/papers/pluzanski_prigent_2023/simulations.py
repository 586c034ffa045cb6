"""Tables 1 and 6 to 10, and Figures 2 and 3: the strategies on bootstrapped paths."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from cppilab.papers.contents import Body, Entry, figure, table
from cppilab.papers.exhibits import dress, number, panel
from cppilab.papers.pluzanski_prigent_2023.markets import SAMPLES, by_sample
from cppilab.papers.pluzanski_prigent_2023.settings import (
    CASES,
    MARGIN_MEASURES,
    MEASURES,
    PAPER,
    PRINTED_PATHS,
    TABLES,
    Case,
    first_columns,
    printed_measures,
)
from cppilab.papers.printed import Judge
from cppilab.papers.readings import READINGS, Reading
from cppilab.report.cells import SHOWN, estimate_cell, p_value_cell
from cppilab.report.figures import cdf
from cppilab.report.model import Cell, JointTest
from cppilab.report.style import Style, distinct_styles, line_style
from cppilab.strategies.presets import PRESETS
from cppilab.studies.results import Results, StudyResults

PARAMETERS = {
    "quantile": ("Quantile ε", ".0%"),
    "multiple": ("Multiple m", "g"),
    "threshold": ("Threshold β", ".0%"),
    "trigger": ("Trigger w", ".0%"),
}
_SHARED_ERROR = "Sampling error that correlated cells share: the joint test of their panel passes at 1%."


def heading(strategy: str) -> str:
    """The paper's own heading for a strategy."""
    return (
        "Standard" if strategy == "standard" else PRESETS[strategy].label if strategy in PRESETS else strategy
    )


def lines(strategies: list[str]) -> dict[str, Style]:
    """The style and label of each strategy."""
    styles = zip(strategies, distinct_styles(strategies), strict=True)
    return {name: {**style, "label": heading(name)} for name, style in styles}


def studies(results: Results, reading: Reading) -> dict[Case, StudyResults]:
    """Those that have data."""
    return {case: found for case in CASES if (found := results.study(f"{case.name}-{reading}"))}


@table("Table 1", "Baseline parameters", "The standard strategy has no margin.")
def baseline(results: Results) -> Body:
    fund = [*results.inputs.studies[f"{CASES[0].name}-published"].study.at({}).values()][-1]
    cells = {
        "Largest loss": number(1 - fund.guarantee, ".0%"),
        "Margin": number(fund.margin, ".1%"),
        **{label: number(getattr(fund, name), form) for name, (label, form) in PARAMETERS.items()},
        "Highest exposure": Cell(value=fund.max_exposure, format=".0%"),
    }
    return Body([panel(cells, [("Value", cells.values())])])


@table("Table 6", "The parameter grid", "One parameter moves at a time from the baseline.")
def grid(results: Results) -> Body:
    cells = {}
    for name, values in results.inputs.studies[f"{CASES[0].name}-published"].study.grid.items():
        label, form = PARAMETERS.get(name, (name, ""))
        cells[label] = Cell(text=", ".join(format(value, form) for value in values))
    return Body([panel(cells, [("Values", cells.values())])])


@figure(
    "Figure 2",
    "Quantiles of the total return",
    "Losses flatten at the guarantee; gains lag the index.",
    data=SAMPLES,
)
def quantiles(results: Results, reading: Reading) -> Body:
    def draw(axes: Axes, found: StudyResults) -> None:
        totals = (found.finals() - 1).quantile(np.linspace(0.002, 0.998, 250))
        axes.plot(totals[""], totals[""], label="Index", **line_style("asset"))
        for name, style in lines(list(found.study.strategies)).items():
            axes.plot(totals[""], totals[name], **style)
        axes.axhline(found.study.guarantee - 1, label="Guarantee", **line_style("floor"))
        dress(
            axes, x="Return of the index", y="Return of the fund", percent="xy", xlim=(-1, 1), ylim=(-0.4, 1)
        )

    return Body(by_sample(studies(results, reading), draw, "xy"))


@figure(
    "Figure 3",
    "Distribution of the total return",
    "A steep rise marks the paths that end on a floor.",
    data=SAMPLES,
)
def distributions(results: Results, reading: Reading) -> Body:
    def draw(axes: Axes, found: StudyResults) -> None:
        totals = found.finals() - 1
        for name, style in lines(list(found.study.strategies)).items():
            cdf(axes, totals[name], **style)
        axes.axvline(found.study.guarantee - 1, label="Guarantee", **line_style("floor"))
        dress(axes, x="Total return", y="Paths at or below", percent="xy", xlim=(-0.3, 1))

    return Body(by_sample(studies(results, reading), draw, "xy"))


def sensitivities(reading: Reading) -> list[Entry]:
    """Tables 7 to 10."""
    caption = "Each measure is taken on a path's weekly returns and averaged over paths."
    return [
        table(f"Table {index}", f"Sensitivity: {case.label}", caption, printed=reading == "published")(
            partial(_sensitivity, index=index)
        ).read(reading, f"{case.name}-{reading}")
        for index, case in TABLES.items()
    ]


@table("Readings", "What the conventions do to the mean total return", data=SAMPLES)
def readings(results: Results) -> Body:
    strategies = results.inputs.studies[f"{CASES[0].name}-published"].study.strategies
    rows = [
        (
            (case.label, f"As {reading}"),
            [estimate_cell(found.estimate(each, "total"), ".1%") for each in strategies],
        )
        for case in TABLES.values()
        for reading in READINGS
        if (found := results.study(f"{case.name}-{reading}"))
    ]
    caption = "The baseline of Tables 7 to 10. As described, returns are simple and the fund lives longer."
    return Body([panel(map(heading, strategies), rows)], caption=caption)


@table("Joint tests", "Tables 7 to 10, each as a whole", data=SAMPLES)
def joint(results: Results) -> Body:
    rows = [
        (label, [each for name in ("", *PARAMETERS) for each in _test_cells(tests.get(name))])
        for label, tests in joint_tests(results).items()
    ]
    groups = ["Whole table", *(label for label, _ in PARAMETERS.values())]
    caption = (
        "The cells of a table share their paths, so they miss together. This test allows for that: if the "
        "differences are only sampling error and rounding, χ² is near the number n of distinct quantities."
    )
    return Body(
        [panel([(group, each) for group in groups for each in ("n", "χ²", "p")], rows)], caption=caption
    )


def joint_tests(results: Results) -> dict[str, dict[str, JointTest]]:
    """By each table that has data, its test as a whole, under "", and that of each parameter's panel."""
    frames = results.experiment("joint_tests")
    return {
        f"Table {index}": {row[-1]: JointTest(*row[:-1]) for row in frames[case.name].itertuples(index=False)}
        for index, case in TABLES.items()
        if case.name in frames
    }


def _test_cells(test: JointTest | None) -> list[Cell]:
    if test is None:
        return [Cell()] * 3
    return [number(test.cells, ".0f"), number(test.statistic, ",.0f"), p_value_cell(test.p_value)]


def _sensitivity(results: Results, reading: Reading, index: int) -> Body:
    name = f"{TABLES[index].name}-{reading}"
    study, found = results.inputs.studies[name].study, results.study(name)
    judge, firsts = Judge(PAPER, f"table-{index}", scored=reading == "published"), first_columns(study)
    passing = {key for key, test in joint_tests(results).get(f"Table {index}", {}).items() if test.passes}

    def cell(parameter: str, value: float, strategy: str, measure: str) -> Cell:
        if measure not in printed_measures(strategy):
            return Cell()
        column, form = f"{parameter}={value}/{strategy}", SHOWN[measure].format
        key, quantity = f"{column}/{measure}", f"{judge.exhibit}/{firsts[column][0]}/{measure}"
        if found is None:
            return judge.no_data(key, form, results.missing(name), quantity=quantity)
        reason = results.reason(name, _SHARED_ERROR) if parameter in passing else results.reason(name)
        estimate = found.estimate(strategy, measure, {parameter: value})
        return judge.simulated(key, estimate, form, study.paths, PRINTED_PATHS, reason, quantity=quantity)

    panels = []
    for parameter, values in study.grid.items():
        title, form = PARAMETERS.get(parameter, (parameter, ""))
        pairs = [(value, strategy) for value in values for strategy in study.strategies]
        rows = [
            (SHOWN[measure].label, [cell(parameter, *pair, measure) for pair in pairs])
            for measure in MEASURES + MARGIN_MEASURES
        ]
        panels.append(
            panel([(f"{title} = {value:{form}}", heading(each)) for value, each in pairs], rows, title)
        )
    return Body(panels, found.notes(MEASURES) if found else [])
